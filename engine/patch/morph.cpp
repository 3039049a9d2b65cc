#include "engine/patch/morph.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/numbers.h"
#include "engine/dsp/math.h"
#include "engine/patch/validate.h"

// Each function here starts from the nearer end, which gives whatever cannot move, and goes
// `amount`, at most a half, of the way to the farther one.

namespace quern {
namespace {

/// A low-pass that is off stands for this one, and a high-pass for that, so that they open
/// smoothly.
constexpr double open_lowpass_hz = 20000;
constexpr double open_highpass_hz = 20;

/// To four digits, because the result goes into links.
double between(double nearer, double farther, double amount, Taper taper = Taper::linear) {
  if (nearer == farther) {
    return nearer;
  }
  const double value = taper == Taper::log && nearer > 0 && farther > 0
                           ? math::pow(nearer, 1 - amount) * math::pow(farther, amount)
                           : nearer + (farther - nearer) * amount;
  return std::clamp(taper == Taper::whole ? std::round(value) : round_to_digits(value, 4),
                    std::min(nearer, farther), std::max(nearer, farther));
}

double lane_between(LaneId lane, double nearer, double farther, double amount) {
  if ((lane == LaneId::lowpass || lane == LaneId::highpass) && nearer != farther) {
    const double open = lane == LaneId::lowpass ? open_lowpass_hz : open_highpass_hz;
    nearer = nearer == 0 ? open : nearer;
    farther = farther == 0 ? open : farther;
  }
  return between(nearer, farther, amount, parameter(lane).taper);
}

/// The share of a curve's weight that lies in slice `index` of `count`.
double share_of(const std::vector<double>& curve, double total, std::size_t index,
                std::size_t count) {
  return curve.empty() ? 1.0 / static_cast<double>(count)
                       : curve[index * curve.size() / count] / total *
                             static_cast<double>(curve.size()) / static_cast<double>(count);
}

std::vector<double> curve_between(const std::vector<double>& nearer,
                                  const std::vector<double>& farther, double amount) {
  if (nearer == farther) {
    return nearer;
  }
  const double near_total = std::accumulate(nearer.begin(), nearer.end(), 0.0);
  const double far_total = std::accumulate(farther.begin(), farther.end(), 0.0);
  std::vector<double> curve(std::max(nearer.size(), farther.size()));
  for (std::size_t i = 0; i < curve.size(); ++i) {
    curve[i] = round_to_digits((1 - amount) * share_of(nearer, near_total, i, curve.size()) +
                                   amount * share_of(farther, far_total, i, curve.size()),
                               3);
  }
  return curve;
}

Range range_between(LaneId lane, Range nearer, Range farther, double amount) {
  const double low = lane_between(lane, nearer.low, farther.low, amount);
  const double high = lane_between(lane, nearer.high, farther.high, amount);
  return {std::min(low, high), std::max(low, high)};
}

/// A number moves as a draw whose range has closed up.
Draw as_draw(const Step& step, const Step& other) {
  if (step.draw) {
    return *step.draw;
  }
  Draw draw = *other.draw;
  draw.range = {step.value, step.value};
  for (Keyframe& keyframe : draw.keyframes) {
    keyframe.range = draw.range;
  }
  return draw;
}

Step step_between(LaneId lane, const Step& nearer, const Step& farther, double amount) {
  if (!nearer.draw && !farther.draw) {
    return {.value = lane_between(lane, nearer.value, farther.value, amount)};
  }
  Draw draw = as_draw(nearer, farther);
  const Draw other = as_draw(farther, nearer);
  draw.range = range_between(lane, draw.range, other.range, amount);
  draw.curve = curve_between(draw.curve, other.curve, amount);
  draw.log = draw.log && draw.range.low > 0;
  for (std::size_t i = 0; i < draw.keyframes.size(); ++i) {
    Range& range = draw.keyframes[i].range;
    const bool paired = other.keyframes.size() == draw.keyframes.size();
    range = range_between(lane, range, paired ? other.keyframes[i].range : other.range, amount);
    draw.log = draw.log && range.low > 0;
  }
  return {.draw = draw};
}

Lane lane_between(LaneId id, Lane nearer, const Lane& farther, double amount) {
  for (std::size_t i = 0; i < nearer.steps.size(); ++i) {
    nearer.steps[i] =
        step_between(id, nearer.steps[i], farther.steps[i % farther.steps.size()], amount);
  }
  if (nearer.follow && farther.follow && nearer.follow->lane == farther.follow->lane &&
      nearer.follow->mapping == farther.follow->mapping &&
      nearer.follow->combine == farther.follow->combine) {
    nearer.follow->factor = between(nearer.follow->factor, farther.follow->factor, amount);
    nearer.follow->shift = between(nearer.follow->shift, farther.follow->shift, amount);
  }
  return nearer;
}

/// Whether a value between two of this lane's is a blend of them, and not some third thing.
bool can_move(LaneId lane) {
  return parameter(lane).taper != Taper::whole || lane == LaneId::ticks || lane == LaneId::copies;
}

double faded(double level, double share) {
  constexpr double silent_db = -200;
  return std::max(silent_db, round_to_digits(level + math::gain_to_db(share), 4));
}

/// An index that follows other lanes must not be carried past what either end reaches.
void hold_indices(Stream& blend, const Stream& nearer, const Stream& farther) {
  for (const LaneId index : {LaneId::source, LaneId::envelope}) {
    if (lane_bounds(blend, index).high >
        std::max(lane_bounds(nearer, index).high, lane_bounds(farther, index).high)) {
      for (auto id = leader_of(nearer, index); id; id = leader_of(nearer, *id)) {
        blend.lanes[*id] = nearer.lanes[*id];
      }
    }
  }
}

Stream stream_between(const Stream& nearer, const Stream& farther, double amount) {
  Stream blend = nearer;
  for (const LaneId id : all_lanes) {
    if (can_move(id) && nearer.lanes[id] != farther.lanes[id]) {
      const Lane unset = fixed_lane(parameter(id).default_value);
      blend.lanes[id] = lane_between(id, nearer.lanes[id].value_or(unset),
                                     farther.lanes[id].value_or(unset), amount);
    }
  }
  hold_indices(blend, nearer, farther);
  if (nearer.mute == farther.mute) {
    blend.level = between(nearer.level, farther.level, amount);
  } else {
    blend.level = nearer.mute ? faded(farther.level, amount) : faded(nearer.level, 1 - amount);
    blend.mute = false;
  }
  blend.scan = between(nearer.scan, farther.scan, amount);
  if (nearer.shaper && farther.shaper && nearer.shaper->form == farther.shaper->form) {
    std::vector<double>& terms = blend.shaper->terms;
    terms.resize(std::max(terms.size(), farther.shaper->terms.size()));
    for (std::size_t i = 0; i < terms.size(); ++i) {
      terms[i] = between(terms[i], i < farther.shaper->terms.size() ? farther.shaper->terms[i] : 0,
                         amount);
    }
  }
  return blend;
}

/// A stream that one scene lacks counts there as the other scene's, muted.
Stream stream_at(const std::vector<Stream>& streams, const std::vector<Stream>& others,
                 std::size_t index) {
  Stream stream = index < streams.size() ? streams[index] : others[index];
  stream.mute = stream.mute || index >= streams.size();
  return stream;
}

}  // namespace

std::vector<Stream> morph(const std::vector<Stream>& from, const std::vector<Stream>& to,
                          double amount) {
  if (!(amount > 0) || amount >= 1) {
    return amount >= 1 ? to : from;
  }
  const auto& nearer = amount < 0.5 ? from : to;
  const auto& farther = amount < 0.5 ? to : from;
  std::vector<Stream> streams;
  for (std::size_t i = 0; i < std::max(from.size(), to.size()); ++i) {
    streams.push_back(stream_between(stream_at(nearer, farther, i), stream_at(farther, nearer, i),
                                     std::min(amount, 1 - amount)));
  }
  return streams;
}

}  // namespace quern
