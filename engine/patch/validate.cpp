#include "engine/patch/validate.h"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/scales.h"
#include "engine/patch/schema.h"

namespace quern {
namespace {

using namespace schema;

/// The quantiser finds a value's bin in 64-bit integers.
constexpr double most_quantized_values = 4294967296.0;

std::string shown(Range range) {
  return "[" + print_number(range.low) + ", " + print_number(range.high) + "]";
}

MaybeFault check_range(Range range, const std::vector<double>& curve, const Draw& draw) {
  if (range.low > range.high) {
    return Fault{"the range " + shown(range) + " runs backward; put its low end first"};
  }
  if (draw.log && range.low <= 0) {
    return Fault{"the range " + shown(range) + " must lie above 0 for a log scale"};
  }
  if (draw.log && !std::isfinite(range.high / range.low)) {
    return Fault{"the range " + shown(range) + " starts too near 0 for a log scale"};
  }
  const double width = std::max(range.high, draw.range.high) - std::min(range.low, draw.range.low);
  if (draw.quantize > 0 && width >= draw.quantize * most_quantized_values) {
    return Fault{"quantize is too fine for the range " + shown(range)};
  }
  if (!curve.empty() && *std::max_element(curve.begin(), curve.end()) == 0) {
    return Fault{"every weight is 0, so nothing can be drawn", "curve"};
  }
  return std::nullopt;
}

MaybeFault check_draw(const Draw& draw) {
  if (draw.lcg && draw.lcg->seed >= draw.lcg->m) {
    return Fault{"the seed " + std::to_string(draw.lcg->seed) + " must be below m, which is " +
                     std::to_string(draw.lcg->m),
                 "lcg"};
  }
  for (std::size_t i = 0; i < draw.keyframes.size(); ++i) {
    const Keyframe& keyframe = draw.keyframes[i];
    auto fault = check_range(keyframe.range, keyframe.curve, draw);
    if (i > 0 && keyframe.time < draw.keyframes[i - 1].time) {
      fault = Fault{"the keyframes must be in time order"};
    }
    if (fault) {
      return fault->under(i).under("keyframes");
    }
  }
  return check_range(draw.range, draw.curve, draw);
}

MaybeFault check_points(const std::vector<Point>& points) {
  if (points.empty()) {
    return Fault{"there must be at least one point", "points"};
  }
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (points[i].x < points[i - 1].x) {
      return Fault{"the points must be in rising order of x"}.under(i).under("points");
    }
  }
  return std::nullopt;
}

MaybeFault check_tuning(const Tuning& tuning, LaneId lane) {
  if (lane != LaneId::pitch && lane != LaneId::frequency) {
    return Fault{"only pitch and frequency can be tuned"};
  }
  const auto cents = scale_cents(tuning);
  if (cents.empty()) {
    return Fault{"unknown scale " + in_quotes(tuning.name) +
                 suggestion(tuning.name, scale_names())};
  }
  if (cents.back() < smallest_period_cents) {
    return Fault{"the last degree is the period, and must be at least 1 cent", "cents"};
  }
  return std::nullopt;
}

MaybeFault check_source(const Source& source) {
  if (source.kind == SourceKind::factory && find_factory_sound(source.name) == nullptr) {
    std::vector<std::string_view> names;
    for (const FactorySound& sound : factory_sounds()) {
      names.emplace_back(sound.name);
    }
    return Fault{"unknown factory sound " + in_quotes(source.name) +
                 suggestion(source.name, names)};
  }
  if (source.kind == SourceKind::file && source.name.empty()) {
    return Fault{"the file has no name"};
  }
  if (source.hash.find_first_not_of(hex_digits) != std::string::npos) {
    return Fault{"a hash is written in hex digits", "hash"};
  }
  if (source.kind == SourceKind::wave && source.wave == Wave::harmonics) {
    const auto partials = std::count_if(source.harmonics.begin(), source.harmonics.end(),
                                        [](double amplitude) { return amplitude != 0; });
    if (partials == 0 || partials > limits::wave_partials) {
      return Fault{
          "from 1 to " + std::to_string(limits::wave_partials) + " harmonics must be other than 0",
          "harmonics"};
    }
  }
  return std::nullopt;
}

MaybeFault check_shaper(const Shaper& shaper) {
  if (shaper.terms.empty()) {
    return Fault{"the shaper has no terms"};
  }
  if (shaper.form == ShaperForm::harmonics && shaper.terms.size() > limits::shaper_degree) {
    return Fault{"the limit is " + std::to_string(limits::shaper_degree) + " harmonics"};
  }
  return std::nullopt;
}

/// What must hold between the members of one record.
MaybeFault check_record(const Node& node) {
  switch (node.type().form) {
    case Form::draw:
      return check_draw(node.as<Draw>());
    case Form::lane:
      return node.as<Lane>().steps.empty() ? Fault{"a lane needs at least one step"} : MaybeFault();
    case Form::follow:
      return node.has(*node.find("points")) ? check_points(node.as<Follow>().points) : MaybeFault();
    case Form::envelope:
      return node.has(*node.find("points")) ? check_points(node.as<Envelope>().points)
                                            : MaybeFault();
    case Form::tuning:
      return check_tuning(node.as<Tuning>(), *node.lane());
    case Form::source:
      return check_source(node.as<Source>());
    case Form::shaper:
      return check_shaper(node.as<Shaper>());
    default:
      return std::nullopt;
  }
}

MaybeFault check(const Node& node) {
  if (node.is_scalar()) {
    return check_number(node, node.number());
  }
  if (node.kind() == Kind::text) {
    if (node.text().size() > node.field().most) {
      return Fault{"the text is longer than " + std::to_string(node.field().most) + " bytes"};
    }
    const bool plain = is_utf8(node.text()) && node.text().find('\0') == std::string::npos;
    return plain ? MaybeFault() : Fault{"the text holds a NUL, or is not valid UTF-8"};
  }
  if (node.kind() == Kind::record) {
    for (const Field& field : node.fields()) {
      if (const auto fault = node.has(field) ? check(node.member(field)) : std::nullopt) {
        return fault->under(field.key());
      }
    }
    return check_record(node);
  }
  for (std::size_t i = 0; i < node.size(); ++i) {
    if (const auto fault = check(node.item(i))) {
      return node.kind() == Kind::list ? fault->under(i) : fault;
    }
  }
  return check_size(node, node.size());
}

MaybeFault check_cycle(const Stream& stream, LaneId start) {
  std::optional<LaneId> lane = leader_of(stream, start);
  std::string chain;
  for (std::size_t i = 0; lane && i < lane_count; ++i, lane = leader_of(stream, *lane)) {
    chain.append(" follows ").append(name_of(*lane));
    if (lane == start) {
      return Fault{"the lanes form a cycle: " + std::string(name_of(start)) + chain};
    }
  }
  return std::nullopt;
}

MaybeFault check_index(double highest, std::size_t count, const std::string& what) {
  if (std::round(highest) < static_cast<double>(count)) {
    return std::nullopt;
  }
  return Fault{"it can reach " + what + " " + print_number(std::round(highest)) +
               ", but the last " + what + " is " + std::to_string(count - 1)};
}

MaybeFault check_stream(const Stream& stream, const Patch& patch) {
  for (const LaneId lane : all_lanes) {
    if (const auto fault = check_cycle(stream, lane)) {
      return fault->under(name_of(lane)).under("lanes");
    }
  }
  for (const LaneId lane : {LaneId::source, LaneId::envelope}) {
    const std::size_t count =
        lane == LaneId::source ? patch.sources.size() : patch.envelopes.size();
    const std::string name(name_of(lane));
    if (const auto fault = check_index(lane_bounds(stream, lane).high, count, name)) {
      return fault->under(name).under("lanes");
    }
  }
  if (const auto fault = check_index(stream.signal, patch.sources.size(), "source")) {
    return fault->under("signal");
  }
  const auto fault = check_index(stream.modulator.value_or(0), patch.sources.size(), "source");
  return fault ? fault->under("modulator") : fault;
}

MaybeFault check_streams(const std::vector<Stream>& streams, const Patch& patch) {
  for (std::size_t i = 0; i < streams.size(); ++i) {
    if (const auto fault = check_stream(streams[i], patch)) {
      return fault->under(i).under("streams");
    }
  }
  return std::nullopt;
}

MaybeFault check_patch(const Patch& patch) {
  if (auto fault = check(Node(patch))) {
    return fault;
  }
  if (patch.sources.empty() || patch.envelopes.empty()) {
    return Fault{"a patch needs at least one", patch.sources.empty() ? "sources" : "envelopes"};
  }
  for (std::size_t i = 0; i < patch.scenes.size(); ++i) {
    if (const auto fault = check_streams(patch.scenes[i].streams, patch)) {
      return fault->under(i).under("scenes");
    }
  }
  return check_streams(patch.streams, patch);
}

}  // namespace

Status validate(const Patch& patch) {
  const auto fault = check_patch(patch);
  return fault ? Error{fault->message()} : Status();
}

}  // namespace quern
