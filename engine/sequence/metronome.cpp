#include "engine/sequence/metronome.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/dsp/random.h"
#include "engine/sequence/beat.h"

namespace quern {
namespace {

using image::Timing;

/// How soon a stream looks again for a recording that has not arrived.
constexpr double seconds_between_looks = 0.01;

double rate_of_ticks(const Clock& clock, double ticks) {
  return clock.tempo() * ticks_per_beat / (60 * ticks);
}

}  // namespace

void Metronome::set_stream(image::Block block, std::uint64_t salt) {
  const auto& stream = block.head<image::Stream>();
  block_ = block;
  salt_ = salt;
  steady_ = stream.timing == Timing::periodic && stream.gaps.count == 0;
}

void Metronome::begin(const Context& context, double time, double tick) {
  onset_ = origin_ = last_onset_ = time;
  triggers_ = true;
  tick_ = tick;
  count_ = tick_shift_ = tick_wait_ = rate_ = frame_rate_ = 0;
  const Timing timing = block_.head<image::Stream>().timing;
  if (timing == Timing::manual) {
    onset_ = never;
  } else if (timing == Timing::recorded_crossings) {
    triggers_ = false;
  }
  listen(context, time);
}

void Metronome::listen(const Context& context, double time) {
  if (block_.head<image::Stream>().timing == Timing::live_crossings) {
    const double from = std::max(time, origin_);
    onset_ = std::max(from, context.live.first_after(from - instant));
  }
}

void Metronome::search(const Context& context) {
  const SourceView* signal = context.recording(block_.head<image::Stream>().signal);
  triggers_ = false;
  if (signal == nullptr || signal->block == nullptr) {
    onset_ += seconds_between_looks;
    frame_rate_ = 0;
    return;
  }
  if (signal->shape.rate != frame_rate_) {
    frame_rate_ = signal->shape.rate;
    frame_ = static_cast<std::uint64_t>(
        image::hold(std::ceil((onset_ - origin_) * frame_rate_), {0, 0x1p62}));
  }
  const Crossing crossing = next_crossing(*signal, frame_);
  triggers_ = crossing.found;
  onset_ = std::max(onset_, origin_ + crossing.frame / frame_rate_);
}

double Metronome::deviation(const Grain& grain, std::uint64_t index) const {
  const std::uint64_t key = block_.head<image::Stream>().jitter_key + salt_;
  return grain[LaneId::jitter] * (2 * unit_interval(random_bits(key, index)) - 1);
}

double Metronome::cycles(const Grain& grain, std::uint64_t index) const {
  const auto& stream = block_.head<image::Stream>();
  double wait = 1;
  if (stream.timing == Timing::poisson) {
    wait = -math::log(1 - unit_interval(random_bits(stream.wait_key + salt_, index)));
  } else if (stream.gaps.count > 0) {
    wait = block_[stream.gaps][static_cast<std::size_t>(index % stream.gaps.count)];
  }
  return std::max(wait, 0.0) * (1 + deviation(grain, index));
}

void Metronome::schedule(const Context& context, const Grain& grain, double rate,
                         std::uint64_t index) {
  switch (block_.head<image::Stream>().timing) {
    case Timing::ticks:
      // Jitter moves each onset round its own tick, so the stream never leaves the beat.
      tick_wait_ = grain[LaneId::ticks];
      tick_ += tick_wait_;
      tick_shift_ = tick_wait_ * deviation(grain, index) / 2;
      rate_ = rate_of_ticks(context.clock, tick_wait_);
      onset_ = std::max(onset_, context.clock.time_of_tick(tick_ + tick_shift_));
      break;
    case Timing::recorded_crossings:
      rate_ = rate;
      search(context);
      break;
    case Timing::live_crossings:
      rate_ = rate;
      onset_ = context.live.first_after(onset_);
      break;
    default:
      if (rate != rate_) {
        rate_ = rate;
        origin_ = onset_;
        count_ = 0;
      }
      count_ += cycles(grain, index);
      onset_ = origin_ + count_ / rate;
  }
}

void Metronome::retime(const Context& context, const Grain& grain, std::uint64_t index,
                       double now) {
  const Timing timing = block_.head<image::Stream>().timing;
  if (timing == Timing::ticks) {
    if (const double wait = grain[LaneId::ticks]; tick_wait_ > 0 && wait != tick_wait_) {
      const double last_tick = tick_ - tick_wait_;
      const double waits = std::ceil((context.clock.tick_at(now - instant) - last_tick) / wait);
      tick_ = last_tick + wait * std::max(waits, 1.0);
      tick_wait_ = wait;
      tick_shift_ = 0;
    }
  } else if (timing == Timing::periodic || timing == Timing::poisson) {
    if (const double rate = grain[LaneId::density]; rate_ > 0 && rate != rate_) {
      rate_ = rate;
      origin_ = onset_ = std::max(now, last_onset_ + cycles(grain, index) / rate);
      count_ = 0;
    }
  }
}

void Metronome::follow_tempo(const Clock& clock, double now) {
  if (block_.head<image::Stream>().timing == Timing::ticks) {
    onset_ = std::max(now, clock.time_of_tick(tick_ + tick_shift_));
  }
}

}  // namespace quern
