#include "engine/player/report_reader.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/grain/quantum.h"

namespace quern {
namespace {

/// For a user who never takes them.
constexpr std::size_t most_grains_kept = 16384;

/// Shares `bytes` equally among the channels.
void append_channels(Audio& audio, std::span<const std::byte> bytes) {
  const std::size_t frames = bytes.size() / sizeof(float) / audio.channels.size();
  for (std::vector<float>& channel : audio.channels) {
    channel.resize(channel.size() + frames);
    std::memcpy(channel.data() + channel.size() - frames, bytes.data(), frames * sizeof(float));
    bytes = bytes.subspan(frames * sizeof(float));
  }
}

/// The part of a live buffer that nothing has been recorded into yet.
void trim_leading_silence(Audio& audio) {
  auto silent = static_cast<std::ptrdiff_t>(audio.frames());
  for (const std::vector<float>& channel : audio.channels) {
    const auto sound = std::find_if(channel.begin(), channel.end(), [](float x) { return x != 0; });
    silent = std::min(silent, sound - channel.begin());
  }
  for (std::vector<float>& channel : audio.channels) {
    channel.erase(channel.begin(), channel.begin() + silent);
  }
}

}  // namespace

void ReportReader::read(protocol::Kind kind, std::span<const std::byte> body) {
  if (kind == protocol::Kind::status) {
    read_status(body);
  } else if (kind == protocol::Kind::grain) {
    read_grain(body);
  } else if (kind == protocol::Kind::recorded) {
    read_recorded(body);
  } else if (kind == protocol::Kind::recording_ended) {
    read_recording_ended(body);
  } else if (kind == protocol::Kind::live_frames) {
    read_live_frames(body);
  }
}

void ReportReader::read_status(std::span<const std::byte> body) {
  const auto status = protocol::take<protocol::Status>(body);
  if (!status || status->live_peak_count > status->live_peaks.size()) {
    return;
  }
  meters = status->meters;
  live_peaks.insert(live_peaks.end(), status->live_peaks.begin(),
                    status->live_peaks.begin() + static_cast<int>(status->live_peak_count));
  const auto kept = static_cast<std::ptrdiff_t>(limits::live_seconds * rate / quantum_frames);
  if (std::ssize(live_peaks) > kept + kept / 8) {
    live_peaks.erase(live_peaks.begin(), live_peaks.end() - kept);
  }
}

void ReportReader::read_grain(std::span<const std::byte> body) {
  const auto played = protocol::take<protocol::PlayedGrain>(body);
  if (!played) {
    return;
  }
  if (grains.size() == most_grains_kept) {
    grains.erase(grains.begin(), grains.begin() + most_grains_kept / 2);
  }
  GrainEvent event{played->clock, played->weight, {played->time, played->stream}, played->steps};
  std::copy(played->values.items.begin(), played->values.items.end(),
            event.grain.values.items.begin());
  grains.push_back(event);
}

void ReportReader::begin_take() {
  ++take;
  recording = true;
  recorded = {};
  frames_recorded = 0;
  frames_lost = 0;
}

void ReportReader::pad_recording_to(std::uint64_t frames) {
  const std::uint64_t gap = frames - std::min(frames, frames_recorded);
  for (std::vector<float>& channel : recorded.channels) {
    channel.resize(channel.size() + static_cast<std::size_t>(gap));
  }
  frames_recorded += gap;
  frames_lost += gap;
}

void ReportReader::read_recorded(std::span<const std::byte> body) {
  const auto message = protocol::take<protocol::Recorded>(body);
  if (!message || message->take != take || message->channels == 0 ||
      body.size() != std::uint64_t{message->channels} * quantum_frames * sizeof(float)) {
    return;
  }
  recorded.channels.resize(message->channels);
  pad_recording_to(message->first_frame);
  append_channels(recorded, body);
  frames_recorded += quantum_frames;
}

void ReportReader::read_recording_ended(std::span<const std::byte> body) {
  const auto message = protocol::take<protocol::RecordingEnded>(body);
  if (message && message->take == take) {
    pad_recording_to(message->frames);
    recording = false;
  }
}

void ReportReader::read_live_frames(std::span<const std::byte> body) {
  const auto message = protocol::take<protocol::LiveFrames>(body);
  if (!message) {
    return;
  }
  if (message->first_frame == 0 || live_copy_.channels.empty()) {
    live_copy_ = {rate, {{}, {}}};
  }
  if (body.empty()) {
    trim_leading_silence(live_copy_);
    live_buffer = std::exchange(live_copy_, {});
  } else {
    append_channels(live_copy_, body);
  }
}

}  // namespace quern
