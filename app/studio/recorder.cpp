#include "app/studio/recorder.h"

#include "engine/base/numbers.h"

namespace quern {
namespace {

/// The recording leaves the program's own memory in pieces of this size.
constexpr std::size_t piece_bytes = std::size_t{4} << 20;

}  // namespace

Recorder::Recorder(Platform& platform, const Document& document, Transport& transport,
                   const Sharing& sharing, Files& files, Messages& messages)
    : platform_(platform),
      document_(document),
      transport_(transport),
      sharing_(sharing),
      files_(files),
      messages_(messages) {}

void Recorder::start() {
  if (busy()) {
    return;
  }
  recording_ = true;
  transport_.wake([this](const Status& status) {
    recording_ = recording_ && status;
    if (recording_) {
      transport_.client().start_recording();
      transport_.play();
    }
  });
}

void Recorder::stop() {
  if (std::exchange(recording_, false)) {
    stopping_ = true;
    transport_.client().stop_recording();
  }
}

void Recorder::toggle() {
  if (recording_) {
    stop();
  } else {
    start();
  }
}

double Recorder::seconds() const {
  return writer_ ? static_cast<double>(writer_->frames_written()) / rate_ : 0;
}

void Recorder::update() {
  if (!busy()) {
    return;
  }
  Client& client = transport_.client();
  if (const Audio audio = client.take_recorded(); audio.frames() > 0) {
    write(audio);
  }
  // A device that has gone sends no last frames, and what came before must still be saved.
  const bool device_gone = platform_.audio().state().suspended;
  if (!client.recording() || (stopping_ && device_gone)) {
    if (stopping_ || writer_) {
      finish();
    }
  }
}

void Recorder::write(const Audio& audio) {
  if (!writer_) {
    rate_ = audio.rate;
    const auto link = sharing_.link();
    const WavSpec spec{.rate = static_cast<int>(audio.rate),
                       .channels = static_cast<int>(audio.channels.size()),
                       .format = SampleFormat::f32,
                       .link = link ? *link : std::string()};
    writer_.emplace(spec, std::nullopt, [this](std::string_view bytes) {
      buffer_.append(bytes);
      return Status{};
    });
  }
  std::vector<const float*> channels;
  for (const std::vector<float>& channel : audio.channels) {
    channels.push_back(channel.data());
  }
  messages_.check(writer_->write(channels, audio.frames()));
  if (buffer_.size() >= piece_bytes) {
    set_aside();
  }
}

void Recorder::set_aside() {
  if (first_piece_.empty()) {
    first_piece_ = std::exchange(buffer_, {});
  } else {
    pieces_.push_back(platform_.set_aside(Blob::of(std::exchange(buffer_, {}))));
  }
}

void Recorder::finish() {
  recording_ = false;
  stopping_ = false;
  if (!writer_) {
    messages_.note("Nothing was recorded.");
    return;
  }
  messages_.check(writer_->finish());
  set_aside();
  const std::string header = writer_->header();
  first_piece_.replace(0, header.size(), header);
  pieces_.insert(pieces_.begin(), Blob::of(std::exchange(first_piece_, {})));
  writer_.reset();
  if (const std::uint64_t lost = transport_.client().frames_lost(); lost > 0) {
    messages_.warn("The machine stalled, so " + print_fixed(static_cast<double>(lost) / rate_, 2) +
                   " s of the recording are silent.");
  }
  files_.save(file_name_for(document_.piece(), " recording.wav"), std::exchange(pieces_, {}), true);
}

}  // namespace quern
