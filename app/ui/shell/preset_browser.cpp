#include <algorithm>

#include "app/ui/kit/fields.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/kit/scroll.h"
#include "app/ui/shell/dialogs.h"
#include "app/ui/values.h"
#include "engine/base/text.h"
#include "engine/compose/presets.h"

namespace quern::ui {
namespace {

constexpr std::string_view shelf_category = "Your shelf";

bool mentions(std::string_view words, std::string_view wanted) {
  return lower_case(words).find(lower_case(trim(wanted))) != std::string::npos;
}

std::vector<Option> categories() {
  std::vector<Option> options{{"all", "All"}};
  for (const Preset& preset : presets()) {
    if (options.back().label != preset.category) {
      options.push_back({preset.category, preset.category});
    }
  }
  options.push_back({"shelf", shelf_category});
  return options;
}

void choose_category(Box box, bool as_list, std::string& category) {
  const std::vector<Option> options = categories();
  int chosen = 0;
  for (int i = 0; i < static_cast<int>(options.size()); ++i) {
    chosen = options[i].label == category ? i : chosen;
  }
  if (as_list) {
    Scroll list("categories", box.inset(-size::padding, 0));
    for (int i = 0; i < static_cast<int>(options.size()); ++i) {
      if (button("presets/category/" + std::string(options[i].name), list.row(size::control, 2),
                 {.label = options[i].label,
                  .look = Look::quiet,
                  .on = i == chosen,
                  .align = Align::left})) {
        chosen = i;
      }
    }
  } else {
    chosen = dropdown("presets/category", box, options, chosen).value_or(chosen);
  }
  category = chosen == 0 ? "" : options[chosen].label;
}

/// Whether it was clicked.
bool card(Column& list, const std::string& name, std::string_view title, std::string_view about,
          bool current, Box* corner = nullptr) {
  const float words = list.width() - 24 - (corner ? 36 : 0);
  Box box = list.row(paragraph_height(about, words) + 38);
  const Box whole = box;
  if (corner) {
    *corner = box.cut_right(40).centred(size::control, size::control);
  }
  const Press result = press(name, box);
  fill(whole, result.hovered ? colour::hover : colour::control);
  box = box.inset(12, 8);
  text(box.cut_top(18, 2), title, {Face::strong, current ? colour::accent : colour::text});
  paragraph({box.x, box.y, words, 0}, about);
  return result.clicked;
}

bool list_presets(Context& context, Column& list, const std::string& category,
                  const std::string& search) {
  std::string_view shown_category;
  for (const Preset& preset : presets()) {
    const bool found = mentions(preset.title, search) || mentions(preset.description, search) ||
                       mentions(preset.category, search);
    if (!found || (search.empty() && !category.empty() && preset.category != category)) {
      continue;
    }
    if (preset.category != shown_category) {
      list.space(shown_category.empty() ? 0 : size::gap);
      shown_category = preset.category;
      heading(list.row(22), shown_category);
    }
    if (card(list, "preset/" + preset.name, preset.title, preset.description,
             preset.title == context.patch().name)) {
      context.studio.pieces().open_preset(preset.name);
      return true;
    }
  }
  if (shown_category.empty()) {
    paragraph(list, "No preset mentions that. Press Enter on any word to hear it as a seed.");
  }
  return false;
}

bool list_shelf(Context& context, Column& list, std::string& name) {
  Shelf& shelf = context.studio.shelf();
  Box row = list.row(size::control, size::padding);
  const Box save = row.cut_right(72, 4);
  name = text_field("shelf/name", row, name, {.hint = "A name for this piece", .live = true})
             .value_or(name);
  if (button("shelf/save", save,
             {.label = "Save", .look = Look::primary, .enabled = !name.empty()})) {
    shelf.save(name);
  }
  if (shelf.entries().empty()) {
    paragraph(list,
              "Pieces that you save are kept here, with a draft of each piece that you edit.");
  }
  const double now = context.studio.platform().calendar_time();
  int index = 0;
  for (const Shelf::Entry& entry : shelf.entries()) {
    const std::string widget = "shelf/" + std::to_string(index++);
    const double age = now - entry.work.time;
    const std::string about = (entry.draft ? "Draft, " : "Saved ") +
                              (age < 120 ? "just now" : shown_seconds(age) + " ago");
    Box corner;
    if (card(list, widget, entry.work.name, about, false, &corner)) {
      shelf.open(entry.key);
      return true;
    }
    if (button(widget + "/remove", corner,
               {.icon = icon::trash, .help = "Remove it from the shelf", .look = Look::quiet})) {
      shelf.remove(entry.key);
    }
  }
  return false;
}

}  // namespace

void PresetBrowser::draw(Context& context, Dialog& dialog) {
  if (dialog.appearing()) {
    search_.clear();
    name_ = context.studio.pieces().title();
  }
  Box body = dialog.row(std::clamp(screen().height - 120, 160.F, 560.F), 0);
  const bool wide = body.width > 520;
  if (wide) {
    choose_category(body.cut_left(160, size::padding), true, category_);
  }
  Box top = body.cut_top(size::control, size::gap);
  if (!wide) {
    choose_category(top.cut_left(128, 4), false, category_);
  }
  Box seed;
  if (!search_.empty()) {
    seed = top.cut_right(wide ? 120 : 36, 4);
  }
  search_ = text_field("presets/search", top, search_,
                       {.hint = wide ? "Search, or type any word as a seed" : "Search, or a seed",
                        .live = true})
                .value_or(search_);
  const bool entered = ImGui::IsItemDeactivated() && ImGui::IsKeyPressed(ImGuiKey_Enter);
  bool opened = false;
  if (!seed.empty() &&
      (button("presets/seed", seed, {.label = wide ? "Use as seed" : "", .icon = icon::dice}) ||
       entered)) {
    context.studio.pieces().open_seed(search_);
    opened = true;
  }
  {
    Scroll list("presets/" + category_, body.inset(-size::padding, 0));
    opened |= category_ == shelf_category && search_.empty()
                  ? list_shelf(context, list, name_)
                  : list_presets(context, list, category_, search_);
  }
  if (opened) {
    dialog.close();
  }
}

}  // namespace quern::ui
