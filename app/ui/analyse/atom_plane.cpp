#include "app/ui/analyse/atom_plane.h"

#include <algorithm>
#include <cmath>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/plots.h"
#include "app/ui/timeline/axis.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"

namespace quern::ui {
namespace {

constexpr double lowest_hz = 25;
constexpr float gutter_width = 52;
constexpr std::size_t most_drawn = 16000;
/// Colours span this many decibels below the strongest atom.
constexpr double shown_db = 48;

bool has_area(const Region& region) {
  return region.time != unbounded || region.frequency_hz != unbounded;
}

Colour heat(float level) {
  if (level < 0.6F) {
    return faded(mixed(colour::drawn, colour::accent, std::max(0.F, level - 0.3F) / 0.3F),
                 0.1F + 2.5F * level * level);
  }
  return mixed(colour::accent, colour::text, (level - 0.6F) / 0.4F);
}

/// A diamond that fades from its middle, as a Hann atom does in time and in frequency.
void glow(ImDrawList& list, ImVec2 middle, ImVec2 reach, Colour colour) {
  const ImVec2 uv = ImGui::GetFontTexUvWhitePixel();
  list.PrimReserve(12, 5);
  const unsigned first = list._VtxCurrentIdx;
  list.PrimWriteVtx(middle, uv, colour);
  for (const ImVec2 way : {ImVec2{1, 0}, ImVec2{0, 1}, ImVec2{-1, 0}, ImVec2{0, -1}}) {
    list.PrimWriteVtx(middle + way * reach, uv, colour & ~IM_COL32_A_MASK);
  }
  for (unsigned side = 0; side < 4; ++side) {
    list.PrimWriteIdx(first);
    list.PrimWriteIdx(first + 1 + side);
    list.PrimWriteIdx(first + 1 + (side + 1) % 4);
  }
}

}  // namespace

void AtomPlane::frame(const Analyser& analyser, const Region& selection) {
  if (analyser.analysis().atoms.empty() && !has_area(selection)) {
    zoom_.reset();
  }
  const Region view = zoom_.value_or(Region{});
  seconds_ = {std::max(view.time.low, 0.0), std::min(view.time.high, analyser.seconds())};
  seconds_.high = std::max(seconds_.high, seconds_.low + 0.001);
  octaves_ = {
      std::log2(std::max(view.frequency_hz.low, lowest_hz)),
      std::log2(std::clamp(view.frequency_hz.high, lowest_hz, analyser.analysis().rate / 2))};
  octaves_.high = std::max(octaves_.high, octaves_.low + 0.01);
}

ImVec2 AtomPlane::point(double seconds, double hz) const {
  const double octave = std::log2(std::max(hz, lowest_hz));
  return plane_.at((seconds - seconds_.low) / (seconds_.high - seconds_.low),
                   (octave - octaves_.low) / (octaves_.high - octaves_.low));
}

double AtomPlane::seconds_at(ImVec2 point) const {
  return std::lerp(seconds_.low, seconds_.high, static_cast<double>(plane_.across(point)));
}

double AtomPlane::hz_at(ImVec2 point) const {
  return std::exp2(std::lerp(octaves_.low, octaves_.high, static_cast<double>(plane_.up(point))));
}

void AtomPlane::select(const Press& press, Region& selection) const {
  if (press.clicked) {
    selection.time = selection.frequency_hz = unbounded;
  }
  const ImVec2 first{std::min(press.at.x, press.origin.x), std::max(press.at.y, press.origin.y)};
  const ImVec2 last{std::max(press.at.x, press.origin.x), std::min(press.at.y, press.origin.y)};
  if (!press.dragging || seconds_at(first) == seconds_at(last)) {
    return;
  }
  selection.time = {seconds_at(first), seconds_at(last)};
  selection.frequency_hz = {hz_at(first), hz_at(last)};
  // A level drag takes every frequency, and the plane's edges take what lies beyond them.
  const bool level = first.y - last.y < 6;
  if (level || (first.y >= plane_.bottom() && !zoom_)) {
    selection.frequency_hz.low = 0;
  }
  if (level || (last.y <= plane_.y && !zoom_)) {
    selection.frequency_hz.high = unbounded.high;
  }
}

void AtomPlane::zoom_button(Box box, const Region& selection) {
  const bool inward = !zoom_ || (has_area(selection) && zoom_ != selection);
  if (button("analyse/zoom", box,
             {.icon = inward ? icon::zoom_in : icon::fit,
              .help = inward ? "Zoom to the selection" : "Show the whole sound",
              .look = Look::quiet,
              .enabled = zoom_ || has_area(selection)})) {
    zoom_ = inward ? std::optional(selection) : std::nullopt;
  }
}

void AtomPlane::paint_grid(Box ruler) const {
  float last_y = plane_.bottom() + 20;
  for (const double hz : {50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000, 50000}) {
    const float y = std::round(point(0, hz).y);
    if (y > plane_.y + 16 && y < std::min(plane_.bottom(), last_y - 28)) {
      fill({plane_.x, y, plane_.width, 1}, colour::grid, 0);
      text({plane_.x - gutter_width, y - 8, gutter_width - 6, 16},
           shown_value(parameter(LaneId::frequency), hz),
           {Face::small, colour::faint, Align::right});
      last_y = y;
    }
  }

  const double step = round_step((seconds_.high - seconds_.low) * 72 / std::max(plane_.width, 1.F));
  for (int tick = 0; tick * step < seconds_.high - seconds_.low; ++tick) {
    const double seconds = (std::ceil(seconds_.low / step) + tick) * step;
    const float x = std::round(point(seconds, 1).x);
    if (x < plane_.right() - 40) {
      fill({x, plane_.y, x > plane_.x ? 1.F : 0.F, plane_.height}, colour::grid, 0);
      text({x + 5, ruler.y, 68, ruler.height}, print_number(round_to_digits(seconds, 9)) + " s",
           {Face::small, colour::faint});
    }
  }
}

void AtomPlane::paint_atoms(std::span<const Atom> atoms, const Region& selection) const {
  const auto in_view = [&](const Atom& atom) {
    return atom.end() > seconds_.low && atom.time < seconds_.high;
  };
  // Between level and energy, so that neither clicks nor long tones take all the light.
  const auto weight_db = [](const Atom& atom) {
    return atom.gain_db + 5 * std::log10(atom.duration_ms);
  };
  double strongest_db = -400;
  for (const Atom& atom : atoms.first(std::min<std::size_t>(atoms.size(), 200))) {
    strongest_db = std::max(strongest_db, weight_db(atom));
  }
  const auto seen = static_cast<std::size_t>(std::count_if(atoms.begin(), atoms.end(), in_view));
  // Past the limit, the first atoms are all drawn, and a fair sample of the rest.
  const std::size_t stride = 1 + seen / most_drawn;
  const float per_second = plane_.width / static_cast<float>(seconds_.high - seconds_.low);
  const float least_reach = std::max(2.2F, plane_.height / 220);

  ImDrawList& list = canvas();
  for (std::size_t i = atoms.size(); i-- > 0;) {
    const Atom& atom = atoms[i];
    if ((i >= most_drawn / 2 && i % stride != 0) || !in_view(atom)) {
      continue;
    }
    const ImVec2 middle = point(atom.centre(), atom.frequency_hz);
    const float top = point(0, std::max(atom.frequency_hz, lowest_hz) + 1 / atom.seconds()).y;
    const ImVec2 reach{
        std::max(least_reach, static_cast<float>(atom.seconds()) * per_second / 2),
        std::clamp(middle.y - top, least_reach, std::max(least_reach, plane_.height / 6))};
    const auto level = static_cast<float>(1 + (weight_db(atom) - strongest_db) / shown_db);
    const Colour ink = heat(std::clamp(level, 0.F, 1.F));
    glow(list, middle, reach, selection.holds(atom) ? ink : faded(ink, 0.25F));
  }
}

void AtomPlane::paint_selection(const Region& selection) const {
  if (!has_area(selection)) {
    return;
  }
  const ImVec2 from =
      point(std::max(selection.time.low, 0.0), std::min(selection.frequency_hz.high, 1e6));
  const ImVec2 to = point(std::min(selection.time.high, seconds_.high), selection.frequency_hz.low);
  const Box area = Box{from.x, from.y, to.x - from.x, to.y - from.y}.within(plane_);
  fill(area, faded(colour::text, 0.05F), 2);
  outline(area, faded(colour::text, 0.7F), 2);
}

void AtomPlane::waveform(Box strip, Analyser& analyser) const {
  const Press seek = press("analyse/seek", strip, "Click to listen from here", Grab::sideways);
  if (seek.started || (seek.dragging && seek.moved.x != 0)) {
    analyser.player().seek(seconds_at(seek.at));
  }
  const std::span<const Peak> peaks = analyser.waveform();
  const double length = analyser.analysis().seconds;
  if (peaks.empty() || seconds_.low >= length) {
    return;
  }
  const auto count = static_cast<double>(peaks.size());
  const double end = std::min(seconds_.high, length);
  const auto first = static_cast<std::size_t>(seconds_.low / length * count);
  const auto last = static_cast<std::size_t>(std::min(count, std::ceil(end / length * count)));
  strip.width = point(end, 1).x - strip.x;
  plot_waveform(strip.inset(0, 4), peaks.subspan(first, last - first), colour::faint);
}

void AtomPlane::draw(Box box, Analyser& analyser, Region& selection,
                     std::span<const Partial> partials) {
  fill(box, colour::well);
  const Clip clip(box);
  plane_ = box;
  Box gutter = plane_.cut_left(gutter_width);
  const Box strip = plane_.cut_bottom(box.height > 600 ? 64 : 36);
  const Box ruler = plane_.cut_bottom(18);
  frame(analyser, selection);
  paint_grid(ruler);
  {
    const Clip inner(plane_);
    paint_atoms(analyser.atoms(), selection);
    paint_selection(selection);
    for (const Partial& partial : partials) {
      fill({plane_.x, point(0, partial.frequency_hz).y, plane_.width, 1}, faded(colour::good, 0.8F),
           0);
    }
  }
  waveform(strip, analyser);
  if (analyser.player().hearing() != Hearing::nothing || analyser.player().position() > 0) {
    if (const float x = point(analyser.player().position(), 1).x; x >= plane_.x) {
      fill({x, box.y, 1.5F, box.height}, colour::text, 0);
    }
  }
  zoom_button(gutter.cut_bottom(strip.height).centred(size::control, size::control), selection);
  select(press("analyse/plane", plane_, "Drag to select atoms, and click to select all", Grab::all),
         selection);
}

}  // namespace quern::ui
