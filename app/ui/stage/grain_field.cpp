#include "app/ui/stage/grain_field.h"

#include <array>
#include <numbers>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/popups.h"
#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

constexpr float turn = 2 * std::numbers::pi_v<float>;
constexpr double linger_seconds = 2.5;
constexpr double still_seconds = 2;
constexpr double injection_seconds = 0.07;
constexpr float largest_dot = 4;
constexpr int most_circles = 220;

/// In the order of Axis, and then the ring.
constexpr std::array<Option, 8> axis_options{{{"time", "Time"},
                                              {"pan", "Pan"},
                                              {"pitch", "Pitch"},
                                              {"position", "Position"},
                                              {"duration", "Duration"},
                                              {"gain", "Gain"},
                                              {"source", "Source"},
                                              {"ring", "Ring of speakers"}}};
constexpr int ring_option = 7;

std::optional<int> axis_menu(std::string_view name, Box& row, std::string_view arrow,
                             Options options, int chosen) {
  const std::string label = std::string(arrow).append(options[chosen].label);
  const Button look{
      .label = label, .help = "What places a grain this way", .look = Look::quiet, .menu = true};
  const Box box = row.cut_right(button_width(look) - 8);
  if (button(name, box, look)) {
    open_popup(name);
  }
  return option_menu(name, box, options, chosen);
}

double share_of(Range span, double value) { return (value - span.low) / (span.high - span.low); }

float ring_radius(Box plot) { return std::min(plot.width, plot.height) / 2 - 8; }

/// Clockwise from the front.
ImVec2 on_ring(Box plot, float turns, float reach) {
  return plot.centre() + ImVec2{std::sin(turns * turn), -std::cos(turns * turn)} * reach;
}

void draw_ring(Context& context, Box plot) {
  const float radius = ring_radius(plot);
  ring(plot.centre(), radius, colour::line);
  ring(plot.centre(), radius / 2, colour::grid);
  const int speakers = context.patch().speakers;
  for (int k = 0; k < speakers && speakers >= 3; ++k) {
    const ImVec2 at =
        on_ring(plot, static_cast<float>(k) / static_cast<float>(speakers), radius + 16);
    const float peak = std::min(std::sqrt(context.studio.transport().meters().peak[k]), 1.F);
    disc(at, 9,
         mixed(colour::control, colour::good, context.view.reduced_motion ? 0 : peak * 0.8F));
    text({at.x - 10, at.y - 10, 20, 20}, std::to_string(k + 1),
         {Face::small, colour::text, Align::centre});
  }
}

/// The latest grain of the selected stream, or else one from the middle of its lanes.
Grain typical_grain(Context& context) {
  const auto& events = context.studio.grains().events();
  const Patch& patch = context.patch();
  Grain grain = default_grain();
  if (const Stream* stream = context.view.stream_in(patch)) {
    for (const LaneId lane : all_lanes) {
      const Range bounds = lane_bounds(*stream, lane);
      const bool whole = parameter(lane).taper == Taper::whole;
      grain[lane] = whole ? std::round(bounds.low) : (bounds.low + bounds.high) / 2;
    }
    grain.stream = static_cast<std::uint8_t>(context.view.stream);
  }
  const auto latest = std::find_if(events.rbegin(), events.rend(), [&](const GrainEvent& event) {
    return event.grain.stream == grain.stream;
  });
  if (latest != events.rend()) {
    grain[LaneId::position] = latest->grain[LaneId::position];
    grain[LaneId::frequency] = latest->grain[LaneId::frequency];
  }
  // One grain must be heard by itself.
  grain[LaneId::gain] = std::clamp(grain[LaneId::gain], -12.0, -6.0);
  grain[LaneId::delay] = 0;
  return grain;
}

}  // namespace

void GrainField::Span::follow(Range needed, bool at_once) {
  const double now = ImGui::GetTime();
  const bool fresh = held_until < 0;
  if (fresh || at_once || now > held_until) {
    wanted = needed;
  }
  if (fresh || needed.low <= wanted.low || needed.high >= wanted.high) {
    held_until = now + 6;
  }
  wanted = {std::min(wanted.low, needed.low), std::max(wanted.high, needed.high)};
  const double gap = std::abs(wanted.low - shown.low) + std::abs(wanted.high - shown.high);
  if (fresh || at_once || gap < 0.02) {
    shown = wanted;
    return;
  }
  const double ease = std::min(ImGui::GetIO().DeltaTime * 6.0, 1.0);
  shown = {shown.low + (wanted.low - shown.low) * ease,
           shown.high + (wanted.high - shown.high) * ease};
  redraw_in();
}

void GrainField::draw_axis_menus(Box row) {
  const Axes before = axes_;
  if (!axes_.ring) {
    const Options upward = Options(axis_options).first(ring_option);
    if (const auto up = axis_menu("field/up", row, "↑ ", upward, static_cast<int>(axes_.up))) {
      axes_.up = static_cast<Axis>(*up);
    }
  }
  if (const auto across = axis_menu("field/across", row, axes_.ring ? "" : "→ ", axis_options,
                                    axes_.ring ? ring_option : static_cast<int>(axes_.across))) {
    axes_.ring = *across == ring_option;
    axes_.across = axes_.ring ? axes_.across : static_cast<Axis>(*across);
  }
  if (axes_ != before) {
    chosen_ = true;
    across_ = up_ = {};
  }
}

void GrainField::follow_piece(Context& context) {
  const Document& document = context.studio.document();
  const bool new_piece = identity_ != document.identity();
  if (new_piece || speakers_ != context.patch().speakers) {
    const Axes telling = document.score() ? Axes{} : telling_axes(context.patch());
    axes_ = new_piece && !chosen_ ? telling : Axes{axes_.across, axes_.up, telling.ring};
    identity_ = document.identity();
    speakers_ = context.patch().speakers;
    across_ = up_ = {};
  }
}

void GrainField::gather(Context& context) {
  const GrainFeed& feed = context.studio.grains();
  const bool timed = !axes_.ring && (axes_.across == Axis::time || axes_.up == Axis::time);
  // A still picture has no motion to catch the eye, so it fades less.
  const double linger = feed.previewing() ? 2 * field_seconds
                        : timed           ? field_seconds
                                          : linger_seconds;
  if (!context.view.reduced_motion || feed.previewing()) {
    choose_marks(feed.events(), feed.now(), linger, marks_);
    return;
  }
  if (std::abs(feed.now() - still_at_) > still_seconds) {
    still_ = feed.events();
    still_at_ = feed.now();
  }
  choose_marks(still_, still_at_, linger, marks_);
}

void GrainField::fit(Context& context) {
  const Patch& patch = context.patch();
  const bool at_once = context.view.reduced_motion || context.studio.grains().previewing();
  const auto fit_axis = [&](Axis axis, Span& span) {
    Range seen = marks_.empty() ? Range{0, 0} : Range{1e9, -1e9};
    for (const Mark& mark : marks_) {
      const double value = coordinate(axis, patch, *mark.grain, mark.age);
      seen = {std::min(seen.low, value), std::max(seen.high, value)};
    }
    if (!marks_.empty() || span.held_until < 0) {
      span.follow(axis_span(axis, patch, seen), at_once);
    }
  };
  fit_axis(axes_.across, across_);
  fit_axis(axes_.up, up_);
}

ImVec2 GrainField::place(const Patch& patch, const Mark& mark, Box plot) const {
  const Grain& grain = *mark.grain;
  if (axes_.ring) {
    return on_ring(plot, static_cast<float>(grain[LaneId::pan]) / 2,
                   ring_radius(plot) * static_cast<float>(grain[LaneId::distance]) * 0.92F);
  }
  return plot.at(share_of(across_.shown, coordinate(axes_.across, patch, grain, mark.age)),
                 share_of(up_.shown, coordinate(axes_.up, patch, grain, mark.age)));
}

void GrainField::draw_grid(Box box, Box plot) const {
  const TextStyle label{Face::small, colour::faint, Align::centre};
  for (const Tick& tick : axis_ticks(axes_.up, up_.shown, static_cast<int>(plot.height / 30))) {
    const float y = plot.at(0, share_of(up_.shown, tick.at)).y;
    line({plot.x, y}, {plot.right(), y}, colour::grid);
    text({box.x, y - 8, plot.x - box.x - 6, 16}, tick.label,
         {Face::small, colour::faint, Align::right});
  }
  for (const Tick& tick :
       axis_ticks(axes_.across, across_.shown, static_cast<int>(plot.width / 56))) {
    const float x = plot.at(share_of(across_.shown, tick.at), 0).x;
    if (axes_.across != Axis::pan || tick.at == 0) {
      line({x, plot.y}, {x, plot.bottom()}, colour::grid);
    }
    text({x - 28, box.bottom() - 20, 56, 16}, tick.label, label);
  }
}

void GrainField::inject(Context& context, Box plot, ImVec2 at) const {
  const Patch& patch = context.patch();
  Grain grain = typical_grain(context);
  if (axes_.ring) {
    const ImVec2 from_centre = at - plot.centre();
    grain[LaneId::pan] =
        std::clamp(2 * std::atan2(from_centre.x, -from_centre.y) / turn, -1.F, 1.F);
    grain[LaneId::distance] =
        std::min(std::hypot(from_centre.x, from_centre.y) / (ring_radius(plot) * 0.92F), 1.F);
  } else {
    const auto value = [](Range span, double share) {
      return span.low + share * (span.high - span.low);
    };
    move_grain(axes_.across, patch, grain, value(across_.shown, plot.across(at)));
    move_grain(axes_.up, patch, grain, value(up_.shown, plot.up(at)));
  }
  context.studio.transport().inject(grain);
}

void GrainField::draw(Context& context, Box box, bool playable) {
  follow_piece(context);
  gather(context);
  fit(context);
  const Patch& patch = context.patch();
  Box plot = box.inset(24, axes_.ring ? 24 : 28);
  if (!axes_.ring) {
    plot.cut_left(axes_.up == Axis::pitch || axes_.up == Axis::pan ? 14 : 28);
  }
  if (playable) {
    const Press touch =
        press("field", box, "Click or drag to play grains of the selected stream", Grab::all);
    const bool due = ImGui::GetTime() - injected_at_ > injection_seconds;
    if (touch.started || touch.entered || (touch.dragging && due)) {
      inject(context, plot, touch.entered ? plot.centre() : touch.at);
      injected_at_ = ImGui::GetTime();
    }
  }

  fill(box, colour::well);
  const Clip clip(box);
  if (axes_.ring) {
    draw_ring(context, plot);
  } else {
    draw_grid(box, plot);
  }
  const float largest = std::clamp(std::sqrt(plot.width * plot.height) / 12, 16.F, 48.F);
  ImDrawList& list = canvas();
  int circles = 0;
  for (const Mark& mark : marks_) {
    const Colour tint = source_colour(static_cast<int>((*mark.grain)[LaneId::source]));
    const ImVec2 at = place(patch, mark, plot);
    const float radius = 1.2F + largest * mark.size;
    if (radius <= largest_dot || ++circles > most_circles) {
      dot(at, std::min(radius, largest_dot),
          faded(tint, mark.glow * (mark.sounding ? 0.9F : 0.65F)));
      continue;
    }
    list.PathArcToFast(at, radius, 0, 12);
    list._Path.pop_back();
    list.AddConvexPolyFilled(list._Path.Data, list._Path.Size,
                             faded(tint, mark.glow * (mark.sounding ? 0.42F : 0.2F)));
    list.PathStroke(faded(tint, mark.glow * (mark.sounding ? 1 : 0.8F)), ImDrawFlags_Closed, 1.25F);
  }
}

}  // namespace quern::ui
