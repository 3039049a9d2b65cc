#include "engine/patch/address.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "engine/base/text.h"
#include "engine/patch/schema.h"

namespace quern {
namespace {

using namespace schema;

/// A node, with the nearest draw and record above it, which an edit may have to keep in order.
struct Place {
  Node node;
  Node record;
  std::optional<Node> draw;
  Step* step = nullptr;  ///< Where the address ends at a step.
};

const Lane& default_lane(LaneId id) {
  static const auto lanes = [] {
    PerLane<Lane> list;
    for (const LaneId lane : all_lanes) {
      list[lane] = fixed_lane(parameter(lane).default_value);
    }
    return list;
  }();
  return lanes[id];
}

/// Goes into an optional, if it holds something. A lane always does, if only its default.
bool enter(Node& node, bool add_lane) {
  if (node.kind() != Kind::optional) {
    return true;
  }
  if (node.size() == 0 && node.field().lane) {
    if (!add_lane) {
      node = Node(default_lane(*node.lane()), *node.lane());
      return true;
    }
    node.as<std::optional<Lane>>() = default_lane(*node.lane());
  }
  if (node.size() == 0) {
    return false;
  }
  node = node.item(0);
  return true;
}

bool descend(Place& place, std::string_view key, bool add_lane) {
  Node& node = place.node;
  if (node.type().form == Form::step) {
    node = node.member(node.fields()[0]);
  }
  if (!enter(node, add_lane)) {
    return false;
  }
  if (node.kind() == Kind::list) {
    std::size_t index = 0;
    const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), index);
    if (error != std::errc() || end != key.data() + key.size() || index >= node.size()) {
      return false;
    }
    node = node.item(index);
    return true;
  }
  const Field* field = node.find(key);
  if (field == nullptr || !node.has(*field) || field->presence == Presence::implied) {
    return false;
  }
  place.record = node;
  place.draw = node.type().form == Form::draw ? node : place.draw;
  node = node.member(*field);
  return true;
}

std::optional<Place> locate(const Patch& patch, std::string_view address, bool add_lane) {
  Place place{Node(patch), Node(patch)};
  for (std::size_t start = 0; start <= address.size();) {
    const std::size_t end = std::min(address.find('/', start), address.size());
    if (!descend(place, address.substr(start, end - start), add_lane)) {
      return std::nullopt;
    }
    start = end + 1;
  }
  Node& node = place.node;
  if (node.field().lane && !(descend(place, "steps", add_lane) && descend(place, "0", add_lane))) {
    return std::nullopt;
  }
  if (node.type().form == Form::step) {
    place.step = &node.as<Step>();
    node = node.member(node.fields()[1]);
  }
  return node.is_scalar() || node.kind() == Kind::optional ? std::optional(place) : std::nullopt;
}

/// How many things the index at this node can choose from, or 0 where it is no index.
std::size_t indexed_count(const Patch& patch, const Node& node) {
  const bool in_lane = node.field().units == Units::lane_value;
  if (in_lane && node.lane() == LaneId::envelope) {
    return patch.envelopes.size();
  }
  const std::string_view key = node.field().key();
  return (in_lane && node.lane() == LaneId::source) || key == "signal" || key == "modulator"
             ? patch.sources.size()
             : 0;
}

Control control_at(const Patch& patch, const Place& place) {
  const Node& node = place.node;
  Control control{.parameter = node.describe()};
  if (node.kind() == Kind::optional) {
    control.kind = ControlKind::toggle;
    control.parameter.allowed = control.parameter.usual = {0, 1};
    control.value = static_cast<double>(node.size());
    return control;
  }
  control.value = node.number();
  if (node.kind() == Kind::toggle) {
    control.kind = ControlKind::toggle;
  } else if (node.kind() == Kind::choice) {
    control.kind = ControlKind::choice;
    control.choices = node.type().choices();
  } else if (const std::size_t count = indexed_count(patch, node); count > 0) {
    control.parameter.allowed.high = static_cast<double>(count) - 1;
    control.parameter.usual = control.parameter.allowed;
  }
  if (place.step != nullptr && place.step->draw) {
    const Range range = place.step->draw->range;
    control.value =
        place.step->draw->log ? std::sqrt(range.low * range.high) : (range.low + range.high) / 2;
  }
  return control;
}

/// A part that is switched on starts as something valid.
void switch_part(const Node& optional, bool on) {
  const bool was_on = optional.size() > 0;
  optional.resize(on ? 1 : 0);
  if (on && !was_on) {
    const Node part = optional.item(0);
    if (part.type().form == Form::tuning) {
      part.as<Tuning>().name = "major";
    } else if (part.type().form == Form::shaper) {
      part.as<Shaper>().terms = {1, 0, 0.3};
    } else if (part.type().form == Form::follow) {
      // An LFO that sways the lane a little about its own steps. An index has no room to sway.
      const Parameter& row = parameter(*part.lane());
      const bool by_ratio = row.taper == Taper::log;
      auto& follow = part.as<Follow>();
      follow.combine = by_ratio ? Combine::multiply : Combine::add;
      follow.shift = by_ratio ? 1 : 0;
      follow.factor = by_ratio                    ? 0.25
                      : row.taper == Taper::whole ? 0
                                                  : (row.usual.high - row.usual.low) / 8;
    }
  }
}

void keep_draw_valid(Draw& draw, const Parameter& lane) {
  if (draw.lcg) {
    draw.lcg->seed %= draw.lcg->m;
  }
  const auto lift = [&](Range& range) {
    if (draw.log && range.low <= 0) {
      range.high = range.high > 0 ? range.high : lane.usual.high;
      range.low = std::min(range.high, lane.usual.low > 0 ? lane.usual.low : lane.snap);
    }
  };
  lift(draw.range);
  for (Keyframe& keyframe : draw.keyframes) {
    lift(keyframe.range);
  }
}

/// Gives a record whatever a new choice needs, and keeps a range running upward.
void keep_record_valid(const Place& place, double value) {
  const Node& record = place.record;
  const Form form = record.type().form;
  if (form == Form::pair && place.draw) {
    auto& range = record.as<Range>();
    range = range.low > range.high ? Range{value, value} : range;
  } else if (form == Form::source) {
    auto& source = record.as<Source>();
    if (source.wave != Wave::harmonics) {
      source.harmonics.clear();
    } else if (source.harmonics.empty()) {
      source.harmonics = {1, 0.5, 0.33, 0.25};
    }
  } else if (form == Form::envelope) {
    auto& envelope = record.as<Envelope>();
    if (envelope.shape.kind == EnvelopeKind::points && envelope.points.empty()) {
      envelope.points = {{0, 0}, {0.2, 1}, {1, 0}};
    }
  } else if (form == Form::follow) {
    auto& follow = record.as<Follow>();
    if (follow.mapping == Mapping::points && follow.points.empty()) {
      const Range x = follow.lane ? parameter(*follow.lane).usual : Range{-1, 1};
      follow.points = {{x.low, follow.factor * x.low + follow.shift},
                       {x.high, follow.factor * x.high + follow.shift}};
    }
  }
}

}  // namespace

std::optional<Control> describe(const Patch& patch, std::string_view address) {
  const auto place = locate(patch, address, false);
  return place ? std::optional(control_at(patch, *place)) : std::nullopt;
}

std::optional<double> get_value(const Patch& patch, std::string_view address) {
  const auto control = describe(patch, address);
  return control ? std::optional(control->value) : std::nullopt;
}

Status set_value(Patch& patch, std::string_view address, double value) {
  const auto control = describe(patch, address);
  if (!control) {
    return Error{"the patch has no control at " + in_quotes(address)};
  }
  if (std::isnan(value)) {
    return Error{"the value is not a number"}.in(std::string(address));
  }
  value = std::clamp(value, control->parameter.allowed.low, control->parameter.allowed.high);
  const Place place = *locate(patch, address, true);
  if (place.node.kind() == Kind::optional) {
    switch_part(place.node, value >= 0.5);
    return {};
  }
  if (place.step != nullptr) {
    place.step->draw.reset();
  }
  place.node.set_number(place.node.type().whole ? std::round(value) : value);
  keep_record_valid(place, value);
  if (place.draw) {
    keep_draw_valid(place.draw->as<Draw>(), parameter(*place.draw->lane()));
  }
  return {};
}

std::string stream_address(int stream) { return "streams/" + std::to_string(stream); }

std::string lane_address(int stream, LaneId lane) {
  return stream_address(stream).append("/lanes/").append(name_of(lane));
}

std::string step_address(int stream, LaneId lane, int step) {
  return lane_address(stream, lane) + "/steps/" + std::to_string(step);
}

}  // namespace quern
