#include "engine/score/image.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace quern::score_image {
namespace {

bool is_length(double seconds) { return seconds >= 0 && seconds <= 2 * furthest_seconds; }

template <typename T>
bool take(std::span<const std::byte>& rest, std::uint64_t count, Table<T>& table) {
  if (count > rest.size() / sizeof(T)) {
    return false;
  }
  table = {rest.data(), static_cast<std::size_t>(count)};
  rest = rest.subspan(table.size * sizeof(T));
  return true;
}

}  // namespace

std::optional<View> open(std::span<const std::byte> image) {
  Table<Header> headers;
  if (!take(image, 1, headers)) {
    return std::nullopt;
  }
  View view{.header = headers[0]};
  const Header& header = view.header;
  bool sound = is_length(header.seconds) && is_length(header.longest_grain_seconds) &&
               header.columns >> lane_count == 0;
  if (header.kind == ScoreKind::chart) {
    sound = sound && take(image, header.instruments, view.instruments) &&
            take(image, header.instrument_grains, view.grains) &&
            take(image, header.entries, view.notes);
  } else {
    view.row_width = row_lead + static_cast<std::size_t>(std::popcount(header.columns));
    sound = sound && header.kind == ScoreKind::list &&
            take(image, std::uint64_t{header.entries} * view.row_width, view.cells);
  }
  if (!sound || !image.empty()) {
    return std::nullopt;
  }
  return view;
}

double allowed_value(LaneId lane, double value) {
  const Parameter& rule = parameter(lane);
  if (std::isnan(value)) {
    return rule.default_value;
  }
  value = std::clamp(value, rule.allowed.low, rule.allowed.high);
  return rule.taper == Taper::whole ? std::round(value) : value;
}

bool voice(const Header& header, const Note& note, const InstrumentGrain& written, Grain& grain) {
  const double hertz = note.hertz * written.frequency_ratio;
  if (hertz > parameter(LaneId::frequency).allowed.high) {
    return false;
  }
  const bool inverted = note.inverted != written.inverted;
  double phase = written.phase_degrees;
  if (inverted && header.inverted_source == 0) {
    phase += phase > 0 ? -180 : 180;
  }
  const auto set = [&grain](LaneId lane, double value) {
    grain[lane] = allowed_value(lane, value);
  };
  set(LaneId::source, inverted ? header.inverted_source : 0);
  set(LaneId::frequency, hertz);
  set(LaneId::phase, phase);
  set(LaneId::gain, note.gain_db + written.gain_db);
  set(LaneId::duration, written.duration_ms);
  set(LaneId::pan, written.pan);
  return true;
}

}  // namespace quern::score_image
