#include "engine/analysis/refinement.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/analysis/atom.h"

namespace quern {
namespace {

constexpr int most_rounds = 8;
/// A round that gains less than this share ends the search.
constexpr double settled = 2e-4;
constexpr double shortest_frames = 6;
constexpr double highest_turns_per_frame = 0.4999;
constexpr double weakest_axis = 0.02;

AtomShape moved(const AtomShape& shape, const AtomShape& step, double times) {
  return {shape.centre + times * step.centre, shape.length + times * step.length,
          shape.turns_per_frame + times * step.turns_per_frame};
}

}  // namespace

void Refinement::gather(const AtomShape& on_grid, int windows) {
  const int length = static_cast<int>(on_grid.length);
  origin_ = on_grid;
  first_frame_ = static_cast<int>(on_grid.centre) - length * windows / 2;
  block_frames_ = std::max(1, length / blocks_in_window);
  blocks_ = length * windows / block_frames_;

  const Phasor step = Phasor::at(-on_grid.turns_per_frame);
  Phasor block_step{1, 0};
  oscillator_.resize(static_cast<std::size_t>(block_frames_ / 4));
  for (Complex4& lanes : oscillator_) {
    lanes = four_steps(block_step, step);
  }
  if (oscillator_.empty()) {
    block_step = block_frames_ == 1 ? step : step * step;
  }

  for (int channel = 0; channel < residual_.channels(); ++channel) {
    const float* from = residual_.samples(channel) + first_frame_;
    Phasor turn{1, 0};
    for (int block = 0; block < blocks_; ++block, from += block_frames_) {
      Phasor sum{from[0], 0};
      if (block_frames_ == 2) {
        sum = {from[0] + from[1] * step.re, from[1] * step.im};
      } else if (block_frames_ > 2) {
        Complex4 lanes{};
        for (std::size_t i = 0; i < oscillator_.size(); ++i) {
          const Float4 samples = load4(from + 4 * i);
          lanes.re += samples * oscillator_[i].re;
          lanes.im += samples * oscillator_[i].im;
        }
        sum = {sum_of(lanes.re), sum_of(lanes.im)};
      }
      sum = sum * turn;
      turn = turn * block_step;
      Complex4& to = sums_[static_cast<std::size_t>(channel)][static_cast<std::size_t>(block / 4)];
      to.re[block % 4] = static_cast<float>(sum.re);
      to.im[block % 4] = static_cast<float>(sum.im);
    }
  }
}

double Refinement::energy_at(const AtomShape& shape) const {
  const double block = block_frames_;
  const double first_middle = first_frame_ + (block - 1) / 2;
  const int from = std::max(0, static_cast<int>((shape.start() - first_middle) / block) / 4);
  const int to =
      std::min(blocks_ / 4, static_cast<int>((shape.end() - first_middle) / block) / 4 + 1);
  const double offset = first_middle + 4 * from * block - shape.centre;
  const double detune = shape.turns_per_frame - origin_.turns_per_frame;

  // Phases count from the atom's centre, where its cosine and sine are at right angles.
  // Close to Nyquist that holds for the beat against Nyquist instead.
  const bool high = shape.turns_per_frame > 0.25;
  const double turns = origin_.turns_per_frame * (shape.centre - first_frame_) - detune * offset -
                       (high ? shape.centre / 2 : 0);
  Phasor carrier_stride{1, 0};
  Phasor window_stride{1, 0};
  Complex4 carrier = four_steps(carrier_stride, Phasor::at(-detune * block)) * Phasor::at(turns);
  Complex4 window = four_steps(window_stride, Phasor::at(block / shape.length)) *
                    Phasor::at(offset / shape.length);
  const auto spacing = static_cast<float>(block / shape.length);
  Float4 place = static_cast<float>(offset / shape.length) + Float4{0, 1, 2, 3} * spacing;

  std::array<Complex4, 2> totals{};
  const auto channels = static_cast<std::size_t>(residual_.channels());
  for (int i = from; i < to; ++i) {
    const Float4 hann = place * place < 0.25F ? 0.5F + 0.5F * window.re : Float4(0);
    const Complex4 wave{hann * carrier.re, hann * carrier.im};
    for (std::size_t channel = 0; channel < channels; ++channel) {
      const Complex4& sum = sums_[channel][static_cast<std::size_t>(i)];
      totals[channel].re += sum.re * wave.re - sum.im * wave.im;
      totals[channel].im += sum.re * wave.im + sum.im * wave.re;
    }
    carrier = carrier * carrier_stride;
    window = window * window_stride;
    place += 4 * spacing;
  }

  const double edge = high ? 0.5 - shape.turns_per_frame : shape.turns_per_frame;
  const double imbalance = cosine_excess(std::abs(edge) * shape.length);
  double energy = 0;
  for (const Complex4& total : totals) {
    const double cosine = sum_of(total.re);
    const double sine = sum_of(total.im);
    energy +=
        cosine * cosine / (1 + imbalance) + sine * sine / std::max(weakest_axis, 1 - imbalance);
  }
  return energy * 16 / (3 * shape.length);
}

AtomShape Refinement::confined(AtomShape shape) const {
  const double span = reach * origin_.length;
  const double detune = 3 / origin_.length;
  shape.length = std::clamp(shape.length, std::max(shortest_frames, origin_.length / 4), span - 2);
  const double play = (span - shape.length) / 2;
  shape.centre =
      std::clamp(shape.centre, std::max(0.0, origin_.centre - play), origin_.centre + play);
  shape.turns_per_frame = std::clamp(shape.turns_per_frame, origin_.turns_per_frame - detune,
                                     origin_.turns_per_frame + detune);
  shape.turns_per_frame = std::clamp(shape.turns_per_frame, 0.0, highest_turns_per_frame);
  return shape;
}

/// Tries a step each way, and then the top of the parabola through the three.
void Refinement::climb(AtomShape& shape, double& energy, const AtomShape& step) const {
  const AtomShape start = shape;
  const double middle = energy;
  const auto attempt = [&](double times) {
    const AtomShape tried = confined(moved(start, step, times));
    const double taken = energy_at(tried);
    if (taken > energy) {
      shape = tried;
      energy = taken;
    }
    return taken;
  };
  constexpr double furthest = 4;
  const double before = attempt(-1);
  const double after = attempt(1);
  const double bend = 2 * middle - before - after;
  attempt(bend > 0 ? std::clamp((after - before) / (2 * bend), -furthest, furthest)
                   : std::copysign(furthest, after - before));
}

double Refinement::energy_of(const AtomShape& on_grid) {
  gather(on_grid, 1);
  return energy_at(on_grid);
}

AtomShape Refinement::refined(const AtomShape& on_grid) {
  gather(on_grid, reach);
  AtomShape shape = confined(on_grid);
  double energy = energy_at(shape);
  for (int round = 0; round < most_rounds; ++round) {
    const double before = energy;
    const double size = round == 0 ? 1 : 0.5;
    climb(shape, energy, {.centre = size * shape.length / 16});
    climb(shape, energy, {.turns_per_frame = size * 0.2 / shape.length});
    climb(shape, energy, {.length = size * shape.length / 8});
    if (energy <= before * (1 + settled)) {
      break;
    }
  }
  return shape;
}

}  // namespace quern
