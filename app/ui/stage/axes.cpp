#include "app/ui/stage/axes.h"

#include <algorithm>
#include <cmath>

#include "app/ui/values.h"
#include "engine/dsp/math.h"
#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

bool varies(const Patch& patch, LaneId lane) {
  Range all{1e300, -1e300};
  for (const Stream& stream : patch.streams) {
    const Range bounds = lane_bounds(stream, lane);
    all = {std::min(all.low, bounds.low), std::max(all.high, bounds.high)};
  }
  return all.high > all.low;
}

bool is_pitched_wave(const Patch& patch, const Grain& grain) {
  const auto index = static_cast<std::size_t>(grain[LaneId::source]);
  return index < patch.sources.size() && patch.sources[index].kind == SourceKind::wave &&
         patch.sources[index].wave != Wave::noise;
}

double wave_semitones(const Grain& grain) {
  return math::ratio_to_semitones(std::max(grain[LaneId::frequency], 16.0) / math::middle_c_hz);
}

Range outward(Range seen, double step, double margin) {
  return {std::floor(seen.low / step) * step - margin, std::ceil(seen.high / step) * step + margin};
}

std::string tick_label(Axis axis, double at) {
  switch (axis) {
    case Axis::time:
      return at == 0 ? "now" : "−" + grouped(-at) + " s";
    case Axis::pan:
      return at == -1 ? "L" : at == 1 ? "R" : "";
    case Axis::pitch:
      return at == 0 ? "0" : (at > 0 ? "+" : "−") + grouped(std::abs(at));
    case Axis::position:
      return grouped(at * 100) + "%";
    case Axis::duration:
      return shown_value(parameter(LaneId::duration),
                         std::pow(10.0, std::round(at / std::log2(10))));
    case Axis::gain:
      return shown_value(parameter(LaneId::gain), at);
    case Axis::source:
      break;
  }
  return grouped(at);
}

}  // namespace

Axes telling_axes(const Patch& patch) {
  const bool pitched = varies(patch, LaneId::pitch) || varies(patch, LaneId::frequency);
  const bool scans = std::any_of(patch.streams.begin(), patch.streams.end(),
                                 [](const Stream& stream) { return stream.scan != 0; });
  const Axis up = pitched                                    ? Axis::pitch
                  : varies(patch, LaneId::position) || scans ? Axis::position
                  : varies(patch, LaneId::duration)          ? Axis::duration
                                                             : Axis::pitch;
  const bool spread =
      std::any_of(patch.streams.begin(), patch.streams.end(), [](const Stream& stream) {
        const Range pan = lane_bounds(stream, LaneId::pan);
        return pan.high - pan.low >= 0.8;
      });
  return {spread ? Axis::pan : Axis::time, up, patch.speakers >= 3};
}

double coordinate(Axis axis, const Patch& patch, const Grain& grain, double age) {
  switch (axis) {
    case Axis::time:
      return -age;
    case Axis::pan:
      return grain[LaneId::pan] * (patch.speakers == 2 ? grain[LaneId::distance] : 1);
    case Axis::pitch:
      return grain[LaneId::pitch] + (is_pitched_wave(patch, grain) ? wave_semitones(grain) : 0);
    case Axis::position:
      return grain[LaneId::position];
    case Axis::duration:
      return std::log2(grain[LaneId::duration]);
    case Axis::gain:
      return std::max(grain[LaneId::gain], -72.0);
    case Axis::source:
      break;
  }
  return grain[LaneId::source];
}

void move_grain(Axis axis, const Patch& patch, Grain& grain, double to) {
  const auto set = [&](LaneId lane, double value) {
    grain[lane] = std::clamp(value, parameter(lane).allowed.low, parameter(lane).allowed.high);
  };
  switch (axis) {
    case Axis::time:
      break;
    case Axis::pan:
      set(LaneId::pan, to);
      set(LaneId::distance, 1);
      break;
    case Axis::pitch:
      set(LaneId::pitch, to - (is_pitched_wave(patch, grain) ? wave_semitones(grain) : 0));
      break;
    case Axis::position:
      set(LaneId::position, to);
      break;
    case Axis::duration:
      set(LaneId::duration, std::exp2(to));
      break;
    case Axis::gain:
      set(LaneId::gain, std::min(to, 0.0));
      break;
    case Axis::source:
      set(LaneId::source, std::min(std::round(to), static_cast<double>(patch.sources.size()) - 1));
      break;
  }
}

Range axis_span(Axis axis, const Patch& patch, Range seen) {
  switch (axis) {
    case Axis::time:
      return {-field_seconds, 0};
    case Axis::pan:
      return {-1, 1};
    case Axis::pitch:
      return outward(seen.high - seen.low < 12 ? Range{seen.low - 6, seen.high + 6} : seen, 6, 1);
    case Axis::position:
      return {0, 1};
    case Axis::duration:
      return outward(seen, std::log2(10), 0.3);
    case Axis::gain:
      return outward(seen, 12, 2);
    case Axis::source:
      break;
  }
  return {-0.5, static_cast<double>(patch.sources.size()) - 0.5};
}

std::vector<Tick> axis_ticks(Axis axis, Range span, int most) {
  double step = axis == Axis::pitch || axis == Axis::gain ? 12
                : axis == Axis::position                  ? 0.25
                : axis == Axis::duration                  ? std::log2(10)
                                                          : 1;
  while ((span.high - span.low) / step + 1 > std::max(most, 3)) {
    step *= 2;
  }
  std::vector<Tick> ticks;
  for (int k = static_cast<int>(std::ceil(span.low / step)); k * step <= span.high; ++k) {
    ticks.push_back({k * step, tick_label(axis, k * step)});
  }
  return ticks;
}

}  // namespace quern::ui
