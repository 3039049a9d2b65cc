#include "engine/compose/presets.h"

#include <algorithm>
#include <vector>

#include "engine/base/embedded.h"
#include "engine/base/text.h"
#include "engine/patch/json_tree.h"

namespace quern {

std::span<const EmbeddedFile> embedded_presets();

std::span<const Preset> presets() {
  static const auto all = [] {
    std::vector<Preset> list;
    const auto index = JsonTree::parse(embedded_file(embedded_presets(), "index"));
    for (const Json& row : index->root()) {
      const std::string name = row.text_at("name");
      list.push_back({name, row.text_at("title"), row.text_at("category"),
                      row.text_at("description"), embedded_file(embedded_presets(), name)});
    }
    return list;
  }();
  return all;
}

Result<const Preset*> find_preset(std::string_view name) {
  std::string wanted = lower_case(trim(name));
  std::replace_if(
      wanted.begin(), wanted.end(), [](char c) { return c == ' ' || c == '_'; }, '-');
  std::vector<std::string_view> names;
  for (const Preset& preset : presets()) {
    if (preset.name == wanted) {
      return &preset;
    }
    names.emplace_back(preset.name);
  }
  return Error{"there is no preset " + in_quotes(name) + suggestion(wanted, names)};
}

}  // namespace quern
