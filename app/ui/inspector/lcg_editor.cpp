#include "app/ui/inspector/lcg_editor.h"

#include <array>
#include <numbers>

#include "app/ui/controls.h"
#include "app/ui/kit/popups.h"
#include "app/ui/values.h"
#include "engine/sequence/distribution.h"

namespace quern::ui {
namespace {

constexpr std::uint64_t longest_path = 192;
constexpr std::uint64_t most_labels = 32;
constexpr std::uint64_t most_followed = 256;

void draw_constants(Context& context, const Lcg& lcg, const std::string& address, Column& column) {
  static constexpr std::array<std::string_view, 4> keys{"a", "c", "m", "seed"};
  const int across = std::max({lcg.a, lcg.c, lcg.m}) > 999 ? 2 : 4;
  Box row;
  for (int i = 0; i < int{keys.size()}; ++i) {
    row = i % across == 0 ? column.row(size::control) : row;
    control(context, address + "/lcg/" + std::string(keys[i]), row.column(i % across, across),
            {.field = {.label = keys[i], .bar = false}});
  }
}

}  // namespace

void LcgEditor::study(const Draw& draw) {
  if (studied_ == draw) {
    return;
  }
  studied_ = draw;
  orbit_ = lcg_orbit(*draw.lcg);
  failures_ = full_period_failures(*draw.lcg);
  const auto length = static_cast<std::size_t>(std::min(orbit_.tail + orbit_.period, longest_path));
  path_ = lcg_values(*draw.lcg, length + 1);
  values_ = lcg_draw_values(draw, length);
  here_.reset();
}

// Events carry values and not the generator's state, so the walk is followed by matching them.
void LcgEditor::follow_grains(Context& context) {
  const GrainFeed& feed = context.studio.grains();
  if (feed.previewing() || orbit_.tail + orbit_.period > longest_path) {
    here_.reset();
    return;
  }
  const auto next = [&](std::size_t place) {
    return place + 1 < values_.size() ? place + 1 : static_cast<std::size_t>(orbit_.tail);
  };
  for (const GrainEvent& event : context.piece_grains().newest(most_followed)) {
    if (event.clock <= followed_until_ || event.clock > feed.now() ||
        !context.from_selected_step(event)) {
      continue;
    }
    const double value = context.lane_value(event, context.view.lane);
    std::size_t place = here_ ? next(*here_) : 0;
    for (std::size_t tried = 0; tried < values_.size(); ++tried) {
      if (std::abs(values_[place] - value) <= 1e-5 * std::abs(value) + 1e-9) {
        here_ = place;
        break;
      }
      place = next(place);
    }
  }
  followed_until_ = feed.now();
}

void LcgEditor::draw_orbit(Box box) const {
  const std::uint64_t m = studied_->lcg->m;
  const bool labelled = m <= most_labels && box.height >= static_cast<float>(m) * 6 + 30;
  const float radius = std::min(box.width, box.height) / 2 - (labelled ? 20 : 8);
  const auto place = [&](std::uint64_t value, float reach) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(value) / static_cast<double>(m);
    return box.centre() +
           ImVec2{static_cast<float>(std::sin(angle)), static_cast<float>(-std::cos(angle))} *
               reach;
  };
  ring(box.centre(), radius, colour::line);
  for (std::uint64_t value = 0; value < m && m <= 64; ++value) {
    dot(place(value, radius), 2, colour::faint);
    if (labelled) {
      const ImVec2 at = place(value, radius + 13);
      text({at.x - 12, at.y - 8, 24, 16}, std::to_string(value), caption(Align::centre));
    }
  }
  const float strength = std::clamp(3.F / std::sqrt(static_cast<float>(path_.size())), 0.25F, 0.7F);
  for (std::size_t i = 0; i + 1 < path_.size(); ++i) {
    const Colour tint = i < orbit_.tail ? colour::accent : colour::drawn;
    canvas().PathLineTo(place(path_[i], radius));
    canvas().PathLineTo(place(path_[i + 1], radius));
    canvas().PathStroke(faded(tint, strength));
    dot(place(path_[i], radius), path_.size() > 65 ? 2 : 3.5F, tint);
  }
  const std::size_t here = here_.value_or(0);
  if (here_ && here > 0) {
    line(place(path_[here - 1], radius), place(path_[here], radius), colour::text, 2);
  }
  disc(place(path_[here], radius), 5.5F, colour::text);
}

void LcgEditor::draw_verdict(Column& column) const {
  const std::uint64_t m = studied_->lcg->m;
  std::string words = "Period " + grouped(static_cast<double>(orbit_.period));
  if (orbit_.period == m) {
    words += ": visits every value";
  } else {
    words += " of " + grouped(static_cast<double>(m));
    if (orbit_.tail > 0) {
      words += ", after a tail of " + grouped(static_cast<double>(orbit_.tail));
    }
  }
  const auto note = [&](std::string_view line, TextStyle style) {
    Box row = column.row(paragraph_height(line, column.width() - 16, style.face), 3);
    const Box bullet = row.cut_left(16);
    paragraph(row, line, style);
    return bullet;
  };
  column.space(4);
  const Box bullet = note(words, {});
  disc({bullet.x + 5, bullet.y + 8}, 4, orbit_.period == m ? colour::good : colour::accent);
  for (const std::string& failure : failures_) {
    note(failure, caption());
  }
  column.space(5);
}

void LcgEditor::draw_finder(Context& context, Box box) {
  static constexpr Parameter period{"period",
                                    "Period",
                                    "",
                                    {1, largest_modulus},
                                    12,
                                    {1, 128},
                                    Taper::whole,
                                    1,
                                    "How many values come before they repeat"};
  if (button("lcg/find", box,
             {.label = "Find a period…", .help = "Get constants with the period you want"})) {
    open_popup("lcg/find");
  }
  Popup popup{"lcg/find", box, box.width, size::padding};
  if (!popup) {
    return;
  }
  const NumberEdit edit =
      number_field("lcg/period", labelled_row(popup, period.label), period, wanted_period_);
  wanted_period_ = std::round(edit.value.value_or(wanted_period_));
  popup.space(4);
  const bool has_it = static_cast<double>(orbit_.period) == wanted_period_;
  if (button("lcg/apply", popup.row(size::control, 0),
             {.label = has_it ? "Another with this period" : "Find constants",
              .look = Look::primary})) {
    if (const auto found = find_lcg(static_cast<std::uint64_t>(wanted_period_), variant_++)) {
      context.edit_lane("Find a period",
                        [&](Lane& lane) { lane.steps[context.view.step].draw->lcg = found; });
    }
  }
}

void LcgEditor::draw(Context& context, const Draw& draw, const std::string& address, Column& column,
                     float orbit_height) {
  study(draw);
  follow_grains(context);
  const Box picture = column.row(orbit_height, size::gap);
  if (visible(picture)) {
    draw_orbit(picture);
  }
  draw_constants(context, *draw.lcg, address, column);
  draw_verdict(column);
  draw_finder(context, column.row(28, size::padding));
}

}  // namespace quern::ui
