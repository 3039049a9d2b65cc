#include "app/ui/analyse/edit_bar.h"

#include <algorithm>
#include <string>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/fields.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/values.h"
#include "engine/dsp/math.h"

namespace quern::ui {
namespace {

struct AmountEdit {
  AtomAction action;
  std::string_view name;
  Parameter amount;
};

// clang-format off
constexpr std::array<AmountEdit, 3> amount_edits{{
  {AtomAction::stretch, "analyse/stretch", {"stretch", "Stretch", "×", {0.0625, 16}, 2, {0.25, 8}, Taper::log, 0,
   "Make the selected atoms longer and further apart, at the same pitch"}},
  {AtomAction::transpose, "analyse/transpose", {"transpose", "Transpose", "st", {-48, 48}, 12, {-24, 24}, Taper::linear, 0.1,
   "Move the selected atoms in pitch, at the same times"}},
  {AtomAction::thin, "analyse/thin", {"thin", "Thin", "", {0, 1}, 0.5, {0, 1}, Taper::linear, 0.01,
   "Keep only this share of the selected atoms"}},
}};
constexpr Parameter time_limit{"time", "Time", "s", {0, 86400}, 0, {0, 20}, Taper::linear, 0.01,
  "The time of an atom's middle"};
constexpr Parameter level_limit{"level", "Level", "dB", {-200, 48}, 0, {-90, 6}, Taper::linear, 1,
  "An atom's gain"};
// clang-format on

/// Two fields for the ends of a range. An end that is open shows as "any".
void limits_row(Popup& menu, std::string_view label, Parameter limit, Range& range) {
  const Box row = labelled_row(menu, label);
  for (const bool upper : {false, true}) {
    double& end = upper ? range.high : range.low;
    limit.default_value = upper ? limit.allowed.high : limit.allowed.low;
    const bool open = upper ? end >= limit.default_value : end <= limit.default_value;
    const std::string name = "analyse/select/" + std::string(limit.name) + (upper ? "/1" : "/0");
    const double value = !open ? end : upper ? limit.usual.high : limit.usual.low;
    if (const auto edit = number_field(name, row.column(upper ? 1 : 0, 2), limit, value,
                                       {.shown = open ? "any" : "", .bar = false})
                              .value) {
      end = *edit;
      range = upper ? Range{std::min(range.low, end), end} : Range{end, std::max(range.high, end)};
    }
  }
}

/// The selection goes with its atoms, so that the next edit finds them.
void follow(const AtomEdit& edit, Region& selection) {
  if (edit.action == AtomAction::stretch) {
    const double origin = std::max(0.0, selection.time.low);
    selection.time.high = origin + (selection.time.high - origin) * edit.amount;
    selection.duration_ms = {selection.duration_ms.low * edit.amount,
                             selection.duration_ms.high * edit.amount};
  } else if (edit.action == AtomAction::transpose) {
    const double ratio = math::semitones_to_ratio(edit.amount);
    selection.frequency_hz = {selection.frequency_hz.low * ratio,
                              selection.frequency_hz.high * ratio};
  } else if (edit.action != AtomAction::thin) {
    selection = {};
  }
}

}  // namespace

void EditBar::draw_selection(Box box, Analyser& analyser, Region& selection) {
  if (button("analyse/undo", box.cut_right(size::control, 4),
             {.icon = icon::undo,
              .help = "Take back the last edit of the atoms",
              .enabled = !analyser.edits().empty()})) {
    analyser.undo_edit();
  }
  const std::string label =
      selection == Region{}
          ? "All selected"
          : grouped(static_cast<double>(count_in(analyser.atoms(), selection))) + " selected";
  if (button("analyse/select", box,
             {.label = label,
              .help = "Select by time, frequency, length and level",
              .enabled = !analyser.atoms().empty(),
              .menu = true,
              .align = Align::left})) {
    open_popup("analyse/select");
  }
  if (Popup menu{"analyse/select", box, 330, size::padding}) {
    Parameter time = time_limit;
    time.usual.high = std::max(analyser.seconds(), 0.01);
    limits_row(menu, "Time", time, selection.time);
    limits_row(menu, "Frequency", parameter(LaneId::frequency), selection.frequency_hz);
    limits_row(menu, "Length", parameter(LaneId::duration), selection.duration_ms);
    limits_row(menu, "Level", level_limit, selection.gain_db);
    if (button("analyse/select/all", menu.row(size::control, 0), {.label = "Select all"})) {
      selection = {};
      menu.close();
    }
  }
}

void EditBar::draw_actions(Box box, Analyser& analyser, Region& selection) {
  const bool enabled = !analyser.atoms().empty();
  const auto apply = [&](AtomAction action, double amount) {
    const AtomEdit edit{action, selection, amount};
    analyser.edit(edit);
    follow(edit, selection);
  };
  // Each button's width goes with its word's.
  const float unit = (box.width - 16) / 29;
  const bool some = enabled && selection != Region{};
  if (button("analyse/mute", box.cut_left(std::floor(5 * unit), 4),
             {.label = "Mute", .help = "Take out the selected atoms", .enabled = some})) {
    apply(AtomAction::mute, 0);
  }
  if (button("analyse/solo", box.cut_left(std::floor(5 * unit), 4),
             {.label = "Solo", .help = "Keep only the selected atoms", .enabled = some})) {
    apply(AtomAction::solo, 0);
  }
  const std::array<float, 3> widths{std::floor(6 * unit), std::floor(8 * unit), 1e6F};
  for (std::size_t i = 0; i < amount_edits.size(); ++i) {
    const AmountEdit& edit = amount_edits[i];
    const Box place = box.cut_left(std::min(widths[i], box.width), 4);
    if (button(edit.name, place,
               {.label = edit.amount.label, .help = edit.amount.help, .enabled = enabled})) {
      open_popup(edit.name);
    }
    if (Popup menu{edit.name, place, 240, size::padding}) {
      const std::string name(edit.name);
      paragraph(menu, edit.amount.help);
      Box row = menu.row(size::control, 0);
      if (button(name + "/apply", row.cut_right(72, 4),
                 {.label = "Apply", .look = Look::primary})) {
        apply(edit.action, amounts_[i]);
        menu.close();
      }
      amounts_[i] =
          number_field(name + "/amount", row, edit.amount, amounts_[i]).value.value_or(amounts_[i]);
    }
  }
}

}  // namespace quern::ui
