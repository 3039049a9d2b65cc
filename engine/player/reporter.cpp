#include "engine/player/reporter.h"

#include <algorithm>

#include "engine/dsp/math.h"
#include "engine/grain/live_buffer.h"

namespace quern {
namespace {

// How full the ring may be for each kind of report.
constexpr std::size_t most_before_grain = std::size_t{256} << 10;
constexpr std::size_t most_before_status = std::size_t{512} << 10;
constexpr std::size_t most_before_live_frames = std::size_t{2} << 20;

constexpr double sampled_grains_per_second = 600;  // of each stream
constexpr int quanta_per_adjustment = 16;
/// Bounds the work while a sampler catches up with a sudden rise in density.
constexpr std::uint32_t most_sent_per_adjustment = 256;
constexpr double load_smoothing_seconds = 0.5;
constexpr float quietest_peak = 1e-5F;

void follow_peak(float& meter, const Track& track, float fall) {
  meter = std::max(meter < quietest_peak ? 0 : meter * fall, peak_of(track));
}

LiveBuffer buffer_of(const SourceView& live) {
  return {live.shape, const_cast<float*>(live.block)};
}

}  // namespace

Reporter::Reporter(double rate)
    : rate_(rate), peak_fall_(static_cast<float>(math::db_to_gain(-20 * quantum_frames / rate))) {}

void Reporter::on_grain(const Grain& grain, const PerLane<std::uint8_t>* steps, double onset) {
  Sampler& sampler = samplers_[grain.stream];
  ++sampler.seen;
  if (random_.bits() > sampler.threshold || sampler.sent == most_sent_per_adjustment) {
    return;
  }
  ++sampler.sent;
  protocol::PlayedGrain played{
      // The master holds the sound back by a quantum.
      .clock = (static_cast<double>(quanta_ + 1) * quantum_frames + onset) / rate_,
      .time = grain.time,
      .weight = sampler.weight,
      .steps = steps ? *steps : PerLane<std::uint8_t>{},
      .stream = grain.stream,
  };
  std::copy(grain.values.items.begin(), grain.values.items.end(), played.values.items.begin());
  send(played, most_before_grain);
}

void Reporter::adjust_samplers() {
  const double wanted =
      std::clamp(sampled_grains_per_second * quanta_per_adjustment * quantum_frames / rate_, 16.0,
                 most_sent_per_adjustment / 2.0);
  for (Sampler& sampler : samplers_) {
    const double weight = sampler.seen / wanted;
    sampler = {};
    if (weight > 1) {
      sampler.weight = static_cast<float>(weight);
      sampler.threshold = static_cast<std::uint64_t>(0x1p63 / weight) * 2;
    }
  }
}

void Reporter::on_quantum(const Performer& performer, ConstBus speakers, const StereoTrack& input) {
  ++quanta_;
  if (recording_.sounding) {
    send_recorded(speakers);
  }
  // What the performer made just now leaves the master in the next quantum.
  recording_.sounding |= recording_.take != 0 && performer.active();
  if (live_copy_) {
    send_live_frames(performer.setup());
  }
  meter(performer, speakers, input);
  if (quanta_ % quanta_per_adjustment == 0) {
    adjust_samplers();
  }
}

void Reporter::meter(const Performer& performer, ConstBus speakers, const StereoTrack& input) {
  Meters& meters = status_.meters;
  for (std::size_t speaker = 0; speaker < speakers.size(); ++speaker) {
    follow_peak(meters.peak[speaker], speakers[speaker], peak_fall_);
  }
  std::fill(meters.peak.begin() + static_cast<int>(speakers.size()), meters.peak.end(), 0.0F);
  follow_peak(meters.input_peak[0], input[0], peak_fall_);
  follow_peak(meters.input_peak[1], input[1], peak_fall_);
  meters.limiter_gain = std::min(meters.limiter_gain, performer.limiter_gain());
  if (performer.recording_input()) {
    status_.live_peaks[static_cast<std::size_t>(status_.live_peak_count++)] = peak_of(input);
  }

  if (quanta_ % protocol::quanta_per_status == 0) {
    performer.describe(meters);
    meters.clock = static_cast<double>(quanta_) * quantum_frames / rate_;
    send(status_, most_before_status);
    meters.limiter_gain = 1;
    status_.live_peak_count = 0;
  }
}

void Reporter::note_time_spent(double seconds, std::size_t frames) {
  const double played = static_cast<double>(frames) / rate_;
  float& load = status_.meters.load;
  load = flush_tiny(static_cast<float>((load * load_smoothing_seconds + std::max(0.0, seconds)) /
                                       (load_smoothing_seconds + played)));
}

void Reporter::record(std::uint32_t take) {
  if (recording_.take != 0) {
    answer(protocol::RecordingEnded{recording_.frames, recording_.take});
  }
  recording_ = {.take = take};
}

void Reporter::send_recorded(ConstBus speakers) {
  static constexpr std::array<Track, limits::speakers> silence{};
  if (recording_.channels == 0) {
    recording_.channels = static_cast<std::uint32_t>(speakers.size());
  }
  const std::size_t shared = std::min<std::size_t>(recording_.channels, speakers.size());
  send(protocol::Recorded{recording_.frames, recording_.take, recording_.channels},
       ring_bytes - 16 * room_for_answer,
       {std::as_bytes(speakers.first(shared)),
        std::as_bytes(std::span(silence).first(recording_.channels - shared))});
  recording_.frames += quantum_frames;
}

void Reporter::fetch_live(const Setup& setup, std::uint32_t source) {
  live_copy_ = LiveCopy{};
  if (source < setup.sources().size() && setup.sources()[source].shape.form == SourceForm::live) {
    live_copy_->source = setup.sources()[source];
  }
}

// The copy starts at the oldest frame and runs 64 times as fast as the record head behind it.
void Reporter::send_live_frames(const Setup& setup) {
  auto& [source, oldest, frames_sent] = *live_copy_;
  const SourceView wanted = source;
  const bool bound =
      wanted.block && std::any_of(setup.sources().begin(), setup.sources().end(), [&](auto& other) {
        return other.block == wanted.block && other.shape == wanted.shape;
      });
  std::span<const float> left;
  std::span<const float> right;
  if (bound) {
    const LiveBuffer buffer = buffer_of(source);
    const std::size_t frames = buffer.samples(0).size();
    if (frames_sent == 0) {
      oldest = buffer.head();
    }
    const std::size_t start = (oldest + frames_sent) % frames;
    const std::size_t count = std::min(
        {frames - frames_sent, frames - start, protocol::piece_bytes / (2 * sizeof(float))});
    left = buffer.samples(0).subspan(start, count);
    right = buffer.samples(1).subspan(start, count);
  }
  if (send(protocol::LiveFrames{frames_sent}, most_before_live_frames,
           {std::as_bytes(left), std::as_bytes(right)})) {
    frames_sent += left.size();
    if (left.empty()) {
      live_copy_.reset();
    }
  }
}

}  // namespace quern
