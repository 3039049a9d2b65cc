#include "engine/analysis/residual.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace quern {
namespace {

/// Sums run in single precision for this many vectors, and in double precision between runs.
constexpr std::size_t run = 16;
/// Neither axis of an atom counts as weaker than this share of both.
constexpr double weakest_axis = 0.01;

}  // namespace

Residual::Residual(const Audio& sound, int margin)
    : margin_(margin), samples_(sound.channels.size() == 2 ? 2 : 1) {
  for (std::vector<float>& channel : samples_) {
    channel.resize(sound.frames() + 2 * static_cast<std::size_t>(margin));
  }
  const float share =
      static_cast<float>(samples_.size()) / static_cast<float>(sound.channels.size());
  for (std::size_t c = 0; c < sound.channels.size(); ++c) {
    float* to = samples_[c % samples_.size()].data() + margin;
    for (const float sample : sound.channels[c]) {
      *to++ += sample * share;
    }
  }
}

const float* Residual::samples(int channel) const {
  return samples_[static_cast<std::size_t>(channel)].data() + margin_;
}

double Residual::measure_energy() const {
  double energy = 0;
  for (const std::vector<float>& channel : samples_) {
    for (const double sample : channel) {
      energy += sample * sample;
    }
  }
  return energy;
}

void Residual::draw_waveforms(const AtomShape& shape) {
  first_frame_ = std::max(0, static_cast<int>(std::ceil(shape.start())));
  const int frames = std::max(0, static_cast<int>(std::ceil(shape.end())) - first_frame_);
  waveforms_.resize(static_cast<std::size_t>(frames + 3) / 4);

  // One run of each rotation from 0, which every run then turns to its own place.
  std::array<Complex4, run> carriers;
  std::array<Complex4, run> windows;
  Phasor carrier_run{1, 0};
  Phasor window_run{1, 0};
  const Phasor carrier_step = Phasor::at(shape.turns_per_frame);
  const Phasor window_step = Phasor::at(1 / shape.length);
  for (std::size_t i = 0; i < std::min(run, waveforms_.size()); ++i) {
    carriers[i] = four_steps(carrier_run, carrier_step);
    windows[i] = four_steps(window_run, window_step);
  }

  const double lead = first_frame_ - shape.start();
  Phasor carrier = Phasor::at(lead * shape.turns_per_frame);
  Phasor window = Phasor::at(lead / shape.length);
  for (std::size_t from = 0; from < waveforms_.size(); from += run) {
    const std::size_t count = std::min(run, waveforms_.size() - from);
    for (std::size_t i = 0; i < count; ++i) {
      const Float4 hann = 0.5F - 0.5F * (windows[i] * window).re;
      const Complex4 wave = carriers[i] * carrier;
      waveforms_[from + i] = {hann * wave.re, hann * wave.im};
    }
    carrier = carrier * carrier_run;
    window = window * window_run;
  }
  for (int lane = frames % 4; lane % 4 != 0; ++lane) {
    waveforms_.back().re[lane] = 0;
    waveforms_.back().im[lane] = 0;
  }
}

void Residual::aim(const AtomShape& shape) {
  draw_waveforms(shape);
  sine_energy_ = cosine_energy_ = overlap_ = 0;
  correlations_ = {};
  for (std::size_t from = 0; from < waveforms_.size(); from += run) {
    const std::size_t to = std::min(from + run, waveforms_.size());
    Float4 sines = 0;
    Float4 cosines = 0;
    Float4 overlaps = 0;
    for (std::size_t i = from; i < to; ++i) {
      sines += waveforms_[i].im * waveforms_[i].im;
      cosines += waveforms_[i].re * waveforms_[i].re;
      overlaps += waveforms_[i].re * waveforms_[i].im;
    }
    sine_energy_ += sum_of(sines);
    cosine_energy_ += sum_of(cosines);
    overlap_ += sum_of(overlaps);

    for (std::size_t channel = 0; channel < samples_.size(); ++channel) {
      const float* residual = samples_[channel].data() + margin_ + first_frame_;
      sines = cosines = 0;
      for (std::size_t i = from; i < to; ++i) {
        const Float4 lanes = load4(residual + 4 * i);
        sines += lanes * waveforms_[i].im;
        cosines += lanes * waveforms_[i].re;
      }
      correlations_[channel] = correlations_[channel] + Quadrature{sum_of(sines), sum_of(cosines)};
    }
  }
}

Quadrature Residual::correlation(int channel) const {
  return correlations_[static_cast<std::size_t>(channel)];
}

Quadrature Residual::best_amounts(Quadrature correlation) const {
  const double both = sine_energy_ + cosine_energy_;
  if (both <= 0) {
    return {};
  }
  const double half_gap = (sine_energy_ - cosine_energy_) / 2;
  const double weaker = both / 2 - std::sqrt(half_gap * half_gap + overlap_ * overlap_);
  const double ridge = std::max(0.0, weakest_axis * both - weaker);
  const double sine = sine_energy_ + ridge;
  const double cosine = cosine_energy_ + ridge;
  const double determinant = sine * cosine - overlap_ * overlap_;
  return {(cosine * correlation.sine - overlap_ * correlation.cosine) / determinant,
          (sine * correlation.cosine - overlap_ * correlation.sine) / determinant};
}

double Residual::energy_drop(int channel, Quadrature amounts) const {
  const double own = sine_energy_ * amounts.sine * amounts.sine +
                     cosine_energy_ * amounts.cosine * amounts.cosine +
                     2 * overlap_ * amounts.sine * amounts.cosine;
  return 2 * amounts.dot(correlation(channel)) - own;
}

void Residual::subtract(int channel, Quadrature amounts) {
  const auto sine = static_cast<float>(amounts.sine);
  const auto cosine = static_cast<float>(amounts.cosine);
  float* residual = samples_[static_cast<std::size_t>(channel)].data() + margin_ + first_frame_;
  for (const Complex4& wave : waveforms_) {
    store4(residual, load4(residual) - (wave.im * sine + wave.re * cosine));
    residual += 4;
  }
}

}  // namespace quern
