#include "engine/patch/factory_sounds.h"

#include <vector>

#include "engine/base/embedded.h"
#include "engine/patch/json_tree.h"

namespace quern {

std::span<const EmbeddedFile> embedded_sound_list();

std::span<const FactorySound> factory_sounds() {
  static const auto sounds = [] {
    std::vector<FactorySound> list;
    const auto tree = JsonTree::parse(embedded_sound_list()[0].bytes);
    for (const Json& row : tree->root()) {
      list.push_back({row.text_at("name"), row.text_at("label"), row.text_at("sha256"),
                      row.number_at("seconds"), static_cast<int>(row.number_at("rate")),
                      static_cast<int>(row.number_at("channels")), row.text_at("credit")});
    }
    return list;
  }();
  return sounds;
}

const FactorySound* find_factory_sound(std::string_view name) {
  for (const FactorySound& sound : factory_sounds()) {
    if (sound.name == name) {
      return &sound;
    }
  }
  return nullptr;
}

// It is long, and has both attacks and sustained tone, so most patches make sense on it.
const FactorySound& stand_in_sound() { return *find_factory_sound("guit_em9"); }

}  // namespace quern
