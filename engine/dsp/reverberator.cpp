#include "engine/dsp/reverberator.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

constexpr double shortest_line_seconds = 0.023;
constexpr double longest_line_seconds = 0.121;
constexpr double shortest_all_pass_seconds = 0.0047;
constexpr double longest_all_pass_seconds = 0.0193;
constexpr float diffusion = 0.6F;
constexpr double damping_hz = 4000;
/// Keeps the low-passes off denormals. It is flushed on its way into the lines.
constexpr float bias = 1e-18F;

bool is_prime(std::size_t number) {
  for (std::size_t divisor = 2; divisor * divisor <= number; ++divisor) {
    if (number % divisor == 0) {
      return false;
    }
  }
  return true;
}

/// Step `index` of 16 from `low` to `high`, in equal ratios.
double spread(double low, double high, int index) {
  return low * math::pow(high / low, (index % 16) / 15.0);
}

/// The pole of a one-pole low-pass whose gain at `turns` of the rate is `gain`.
double pole_for(double gain, double turns) {
  const double power = gain * gain;
  if (power > 0.999999) {
    return 0;
  }
  const double b = (1 - power * math::cos_turns(turns)) / (1 - power);
  return b - std::sqrt(b * b - 1);
}

/// Multiplies by a Hadamard matrix, which for 16 rows raises the level four times.
void mix(Bus rows) {
  for (std::size_t stride = 1; stride < rows.size(); stride *= 2) {
    for (std::size_t index = 0; index < rows.size(); ++index) {
      if ((index & stride) != 0) {
        continue;
      }
      Track& upper = rows[index];
      Track& lower = rows[index + stride];
      for (int frame = 0; frame < track_frames; ++frame) {
        const float difference = upper[frame] - lower[frame];
        upper[frame] += lower[frame];
        lower[frame] = difference;
      }
    }
  }
}

}  // namespace

void Reverberator::Delay::resize(double frames) {
  // Prime lengths share no factor, so echoes do not pile up on the same frames.
  std::size_t length = std::max<std::size_t>(static_cast<std::size_t>(frames), track_frames);
  while (!is_prime(length)) {
    ++length;
  }
  samples_.resize(length);
}

void Reverberator::Delay::read(Track& track) const {
  const std::size_t first = std::min(track.size(), samples_.size() - head_);
  std::copy_n(samples_.data() + head_, first, track.data());
  std::copy_n(samples_.data(), track.size() - first, track.data() + first);
}

void Reverberator::Delay::write(const Track& track) {
  const std::size_t first = std::min(track.size(), samples_.size() - head_);
  std::copy_n(track.data(), first, samples_.data() + head_);
  std::copy_n(track.data() + first, track.size() - first, samples_.data());
  head_ = (head_ + track.size()) % samples_.size();
}

void Reverberator::Delay::clear() { std::fill(samples_.begin(), samples_.end(), 0.0F); }

Reverberator::Reverberator(double rate) : rate_(rate) {
  // The strides deal long and short lines evenly among the speakers.
  for (int index = 0; index < line_count; ++index) {
    lines_[index].delay.resize(rate *
                               spread(shortest_line_seconds, longest_line_seconds, index * 7));
    lines_[index].all_pass.resize(
        rate * spread(shortest_all_pass_seconds, longest_all_pass_seconds, index * 5 + 3));
  }
}

void Reverberator::set(double decay_seconds, double damping) {
  const double turns = std::min(damping_hz / rate_, 0.4);
  const auto loss_db_in = [&](const Delay& delay) {
    return std::min(60 * static_cast<double>(delay.frames()) / (rate_ * decay_seconds), 60.0);
  };
  double kept_power = 0;
  for (int index = 0; index < line_count; ++index) {
    Line& line = lines_[index];
    // An all-pass holds some frequencies longer than others, so it takes its own share of the loss.
    const double all_pass_loss_db = loss_db_in(line.all_pass);
    const double loss_db = loss_db_in(line.delay) + all_pass_loss_db;
    const double gain = math::db_to_gain(-loss_db);
    line.all_pass_gain = static_cast<float>(math::db_to_gain(-all_pass_loss_db));
    line.delay_gain = static_cast<float>(math::db_to_gain(all_pass_loss_db - loss_db));
    const double pole = pole_for(math::db_to_gain(-std::min(5 * damping * loss_db, 24.0)), turns);
    poles_[index] = static_cast<float>(pole);
    feeds_[index] = static_cast<float>(1 - pole);
    kept_power += gain * gain / line_count;
  }
  input_gain_ = static_cast<float>(std::sqrt((1 - kept_power) / std::max(kept_power, 1e-3)));
}

void Reverberator::process(Bus bus, Ramp dry, Ramp wet) {
  empty_ = false;
  read_lines();
  std::array<Track, line_count> tails;
  std::copy_n(rows_.begin(), bus.size(), tails.begin());
  damp();
  write_lines(bus);

  const float share = std::sqrt(static_cast<float>(line_count) / static_cast<float>(bus.size()));
  dry.scale(bus);
  for (std::size_t speaker = 0; speaker < bus.size(); ++speaker) {
    Ramp{wet.from * share, wet.to * share}.add(tails[speaker], bus[speaker]);
  }
}

void Reverberator::read_lines() {
  for (int index = 0; index < line_count; ++index) {
    Line& line = lines_[index];
    Track arriving;
    Track held;
    line.delay.read(arriving);
    line.all_pass.read(held);
    const float delay_gain = line.delay_gain;
    const float all_pass_gain = line.all_pass_gain;
    for (int frame = 0; frame < track_frames; ++frame) {
      held[frame] *= all_pass_gain;
      arriving[frame] = flush_tiny(delay_gain * arriving[frame] + diffusion * held[frame]);
      // A quarter makes the Hadamard matrix orthonormal.
      rows_[index][frame] = 0.25F * (held[frame] - diffusion * arriving[frame]);
    }
    line.all_pass.write(arriving);
  }
  mix(rows_);
}

void Reverberator::damp() {
  // Lines are the inner loop, so that their recurrences overlap in the processor.
  std::array<float, line_count> states = states_;
  for (int frame = 0; frame < track_frames; ++frame) {
    for (int index = 0; index < line_count; ++index) {
      states[index] = (feeds_[index] * rows_[index][frame] + bias) + poles_[index] * states[index];
      rows_[index][frame] = states[index];
    }
  }
  states_ = states;
}

void Reverberator::write_lines(ConstBus input) {
  std::array<Track, line_count> spread_input{};
  std::copy(input.begin(), input.end(), spread_input.begin());
  mix(spread_input);
  const float gain = 0.25F * input_gain_;
  for (int index = 0; index < line_count; ++index) {
    // These signs match no row of the matrix, so the input spreads over all of them.
    const float signed_gain = ((0x7888 >> index) & 1) != 0 ? -gain : gain;
    const Track& source = spread_input[index];
    Track& row = rows_[index];
    for (int frame = 0; frame < track_frames; ++frame) {
      row[frame] = flush_tiny(row[frame] + signed_gain * source[frame]);
    }
    lines_[index].delay.write(row);
  }
}

void Reverberator::clear() {
  if (empty_) {
    return;
  }
  for (Line& line : lines_) {
    line.delay.clear();
    line.all_pass.clear();
  }
  states_ = {};
  empty_ = true;
}

}  // namespace quern
