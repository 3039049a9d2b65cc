#include "engine/sequence/compile.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "engine/dsp/math.h"
#include "engine/dsp/random.h"
#include "engine/patch/scales.h"
#include "engine/sequence/block_writer.h"

namespace quern {
namespace {

using image::BlockWriter;
using image::Timing;

/// Keys come from names, so that adding a lane to the table moves no other lane's numbers.
std::uint64_t named_key(std::uint64_t key, std::string_view name) {
  for (const char letter : name) {
    key = random_bits(key, static_cast<unsigned char>(letter));
  }
  return key;
}

std::uint64_t fingerprint(const std::vector<std::byte>& bytes) {
  std::uint64_t hash = 0;
  for (std::size_t at = 0; at < bytes.size(); at += sizeof hash) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], sizeof word);
    hash = random_bits(hash, word);
  }
  return hash;
}

Range bounds_of(LaneId id, const Patch& patch) {
  Range bounds = parameter(id).allowed;
  if (id == LaneId::source || id == LaneId::envelope) {
    const std::size_t count = id == LaneId::source ? patch.sources.size() : patch.envelopes.size();
    bounds.high = image::hold(static_cast<double>(count) - 1, bounds);
  }
  return bounds;
}

image::Follow write_follow(BlockWriter& block, const Follow& follow) {
  return {.leader = follow.lane ? image::Leader::lane : image::Leader::lfo,
          .lane = follow.lane.value_or(LaneId{}),
          .lfo_shape = static_cast<std::uint16_t>(follow.lfo.shape),
          .mapping = static_cast<std::uint16_t>(follow.mapping),
          .combine = static_cast<std::uint16_t>(follow.combine),
          .lfo_hz = follow.lfo.hz,
          .lfo_beats = follow.lfo.beats,
          .lfo_turns = follow.lfo.phase / 360,
          .factor = follow.factor,
          .shift = follow.shift,
          .points = block.add(follow.points)};
}

image::Tuning write_tuning(BlockWriter& block, const Tuning& tuning) {
  const std::span<const double> cents = scale_cents(tuning);
  if (cents.empty() || !(cents.back() > 0)) {
    return {};
  }
  const double period = cents.back();
  std::vector<double> degrees{0};
  for (const double degree : cents.first(cents.size() - 1)) {
    const double folded = image::hold(degree - period * std::floor(degree / period), {0, period});
    degrees.insert(std::upper_bound(degrees.begin(), degrees.end(), folded / 100), folded / 100);
  }
  degrees.push_back(period / 100);
  return {tuning.root, block.add(degrees)};
}

image::Lane write_lane(BlockWriter& block, const Lane& lane, LaneId id, std::uint64_t stream_key) {
  const std::uint64_t lane_key = named_key(stream_key, parameter(id).name);
  std::vector<image::Step> steps;
  for (const Step& step : lane.steps) {
    image::Step compiled =
        step.draw ? image::write_draw(block, *step.draw) : image::Step{.spread{.low = step.value}};
    compiled.key = random_bits(lane_key, steps.size());
    steps.push_back(compiled);
  }
  return {.id = id,
          .per_trigger = image::is_per_trigger(id),
          .whole = parameter(id).taper == Taper::whole,
          .reshaped = lane.follow || lane.tuning,
          .steps = block.add(steps),
          .follow = lane.follow ? write_follow(block, *lane.follow) : image::Follow{},
          .tuning = lane.tuning ? write_tuning(block, *lane.tuning) : image::Tuning{}};
}

/// Every lane, each after the one that it follows.
std::vector<LaneId> leaders_first(const Stream& stream) {
  std::vector<LaneId> order;
  PerLane<bool> placed;
  for (const LaneId first : all_lanes) {
    const auto chain_start = static_cast<std::ptrdiff_t>(order.size());
    for (std::optional<LaneId> id = first; id && !placed[*id];) {
      placed[*id] = true;
      order.insert(order.begin() + chain_start, *id);
      const std::optional<Lane>& lane = stream.lanes[*id];
      id = lane && lane->follow ? lane->follow->lane : std::nullopt;
    }
  }
  return order;
}

void write_lanes(BlockWriter& block, const Patch& patch, const Stream& stream, std::uint64_t key,
                 image::Stream& head) {
  std::vector<image::Lane> varying;
  for (const LaneId id : leaders_first(stream)) {
    const Range bounds = bounds_of(id, patch);
    double value = parameter(id).default_value;
    if (const std::optional<Lane>& lane = stream.lanes[id]; lane && !lane->steps.empty()) {
      if (lane->steps.size() > 1 || lane->steps[0].draw || lane->follow || lane->tuning) {
        varying.push_back(write_lane(block, *lane, id, key));
        varying.back().bounds = bounds;
      } else {
        value = lane->steps[0].value;
      }
    }
    head.fixed[id] = image::settled(id, value, bounds);
  }
  head.lanes = block.add(varying);
}

/// The shares of a cycle between the upward zero crossings of a sum of sines.
std::vector<double> crossing_gaps(const std::vector<double>& harmonics) {
  const auto wave = [&](double turns) {
    double sum = 0;
    for (std::size_t k = 0; k < harmonics.size(); ++k) {
      if (harmonics[k] != 0) {
        sum += harmonics[k] * math::sin_turns(turns * static_cast<double>(k + 1));
      }
    }
    return sum;
  };
  // Samples fall between the simple fractions of a cycle, where such a wave is often exactly 0.
  const int points = 256 + 8 * static_cast<int>(harmonics.size());
  std::vector<double> gaps;
  double before = wave(-0.5 / points);
  for (int i = 0; i < points; ++i) {
    const double after = wave((i + 0.5) / points);
    if (before <= 0 && after > 0) {
      gaps.push_back((i - 0.5 + before / (before - after)) / points);
    }
    before = after;
  }
  if (gaps.size() < 2) {
    return {};
  }
  const double wrapped = gaps.front() + 1;
  for (std::size_t k = 0; k < gaps.size(); ++k) {
    gaps[k] = (k + 1 < gaps.size() ? gaps[k + 1] : wrapped) - gaps[k];
  }
  return gaps;
}

Timing crossing_timing(const Source& signal) {
  switch (signal.kind) {
    case SourceKind::wave:
      return signal.wave == Wave::noise ? Timing::poisson : Timing::periodic;
    case SourceKind::live:
      return Timing::live_crossings;
    default:
      return Timing::recorded_crossings;
  }
}

void write_timing(BlockWriter& block, const Patch& patch, const Stream& stream,
                  image::Stream& head) {
  constexpr std::array by_trigger{Timing::periodic, Timing::ticks, Timing::poisson,
                                  Timing::manual,   Timing::pitch, Timing::manual};
  head.timing = by_trigger[static_cast<std::size_t>(stream.trigger)];
  const auto index = static_cast<std::uint32_t>(stream.signal);
  if (stream.trigger == Trigger::crossings && index < patch.sources.size()) {
    const Source& signal = patch.sources[index];
    head.signal = index;
    head.timing = crossing_timing(signal);
    if (signal.kind == SourceKind::wave && signal.wave == Wave::harmonics) {
      head.gaps = block.add(crossing_gaps(signal.harmonics));
    }
  }
}

image::Notes compile_notes(const Notes& notes) {
  return {.on = 1,
          .channel = notes.channel,
          .root = notes.root,
          .attack_seconds = notes.attack_ms / 1000,
          .decay_seconds = notes.decay_ms / 1000,
          .sustain = notes.sustain,
          .release_seconds = notes.release_ms / 1000,
          .bend = notes.bend};
}

std::vector<std::byte> compile_stream(const Patch& patch, std::size_t index) {
  const Stream& stream = patch.streams[index];
  const std::uint64_t key = random_bits(scramble(patch.seed), index);
  image::Stream head{.chance_key = named_key(key, "#chance"),
                     .wait_key = named_key(key, "#wait"),
                     .jitter_key = named_key(key, "#jitter"),
                     .order_key = named_key(key, "#order"),
                     .audible = is_audible(stream, patch.streams),
                     .normalize = stream.normalize,
                     .max_grains = static_cast<std::uint32_t>(
                         std::clamp(stream.max_grains, 0, limits::grains_at_once)),
                     .order = static_cast<std::uint32_t>(stream.order),
                     .slices = static_cast<double>(std::max(stream.slices, 1)),
                     .scan = stream.scan,
                     .level = stream.level,
                     .start = stream.start,
                     .length = stream.length,
                     .notes = stream.notes ? compile_notes(*stream.notes) : image::Notes{}};
  BlockWriter block(sizeof head);
  write_timing(block, patch, stream, head);
  write_lanes(block, patch, stream, key, head);
  block.set_head(head);
  head.fingerprint = fingerprint(block.bytes());
  block.set_head(head);
  return std::move(block.bytes());
}

}  // namespace

std::vector<std::byte> compile_image(const Patch& patch) {
  image::Header header{.stream_count = static_cast<std::uint32_t>(
                           std::min<std::size_t>(patch.streams.size(), limits::streams)),
                       .envelope_count = static_cast<std::uint32_t>(patch.envelopes.size()),
                       .max_grains = static_cast<std::uint32_t>(
                           std::clamp(patch.master.max_grains, 1, limits::grains_at_once)),
                       .tempo = patch.tempo,
                       .timeline_length = patch.timeline.length,
                       .timeline_speed = patch.timeline.speed,
                       .timeline_loops = patch.timeline.loop};
  BlockWriter block(sizeof header);
  std::vector<image::Source> sources;
  for (const Source& source : patch.sources) {
    sources.push_back({static_cast<std::uint64_t>(source.kind), source.live_seconds});
  }
  header.sources = block.add(sources);
  for (std::size_t index = 0; index < header.stream_count; ++index) {
    header.streams[index] = block.add(compile_stream(patch, index));
  }
  block.set_head(header);
  return std::move(block.bytes());
}

}  // namespace quern
