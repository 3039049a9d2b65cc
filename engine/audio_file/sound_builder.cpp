#include "engine/audio_file/sound_builder.h"

#include <algorithm>
#include <cmath>

#include "engine/base/limits.h"

namespace quern {
namespace {

/// 120 dB over full scale. Anything louder is not sound, and sums of it would overflow.
constexpr float loudest_sample = 1e6F;

/// Only near-silence packs tighter, so a small file that claims a great length reserves little.
constexpr std::uint64_t likely_samples_per_byte = 32;

constexpr std::size_t samples_in_piece = std::size_t{1} << 20;

}  // namespace

Status SoundBuilder::start(double rate, std::uint64_t channels, std::uint64_t frames) {
  if (channels < 1 || channels > limits::sound_channels) {
    return Error{"the sound has " + std::to_string(channels) + " channels, and the limit is 1 to " +
                 std::to_string(limits::sound_channels)};
  }
  if (!(rate >= limits::lowest_rate && rate <= limits::highest_rate)) {
    const auto shown = static_cast<std::uint64_t>(rate > 0 ? std::min(rate, 1e12) : 0);
    return Error{"the sample rate is " + std::to_string(shown) + " Hz, and the limit is " +
                 std::to_string(limits::lowest_rate) + " to " +
                 std::to_string(limits::highest_rate) + " Hz"};
  }
  claimed_samples_ = std::min(frames, UINT64_MAX / limits::sound_channels) * channels;
  QUERN_TRY(check_sound_length(claimed_samples_));
  claimed_frames_ = static_cast<std::size_t>(frames);
  audio_.rate = rate;
  audio_.channels.resize(static_cast<std::size_t>(channels));
  QUERN_TRY(report_progress());
  const std::uint64_t samples = sink_ ? samples_in_piece : file_bytes_ * likely_samples_per_byte;
  const std::uint64_t likely = std::min(frames, samples / channels);
  for (auto& channel : audio_.channels) {
    channel.reserve(static_cast<std::size_t>(likely));
  }
  return {};
}

void SoundBuilder::mark_cut_off(std::size_t uncounted_frames) {
  cut_off_ = true;
  const auto most = static_cast<std::size_t>(limits::samples_in_sound / audio_.channels.size());
  claimed_frames_ = std::min(claimed_frames_ + uncounted_frames, most);
}

Status SoundBuilder::report_progress() const {
  const double done =
      static_cast<double>(frames_) / std::max(1.0, static_cast<double>(claimed_frames_));
  if (!carry_on(progress_, done)) {
    return Error{"cancelled"};
  }
  return {};
}

Status SoundBuilder::append(std::span<const float> samples) {
  const std::size_t channels = audio_.channels.size();
  const std::size_t first = audio_.frames();
  const std::size_t frames = std::min(samples.size() / channels, claimed_frames_ - frames_);
  for (std::size_t c = 0; c < channels; ++c) {
    std::vector<float>& channel = audio_.channels[c];
    if (first + frames > channel.capacity()) {
      channel.reserve(std::min(claimed_frames_, 2 * (first + frames)));
    }
    channel.resize(first + frames);
    for (std::size_t i = 0; i < frames; ++i) {
      const float sample = samples[i * channels + c];
      const bool sound = std::abs(sample) <= loudest_sample;
      channel[first + i] = sound ? sample : 0.0F;
      silenced_samples_ += sound ? 0 : 1;
    }
  }
  frames_ += frames;
  if (sink_ && audio_.frames() * channels >= samples_in_piece) {
    sink_(audio_);
    for (std::vector<float>& channel : audio_.channels) {
      channel.clear();
    }
  }
  return report_progress();
}

Result<Audio> SoundBuilder::finish() {
  const bool cut_off = cut_off_ || !full();
  if (frames_ == 0) {
    return Error{cut_off ? "the file is cut off or damaged before its first sample"
                         : "the file holds no samples"};
  }
  if (cut_off) {
    warn("the file is cut off or damaged: loaded the " + std::to_string(frames_) +
         " samples that are there");
  }
  if (silenced_samples_ > 0) {
    warn("NaN or infinite samples became silence: " + std::to_string(silenced_samples_));
  }
  return std::move(audio_);
}

}  // namespace quern
