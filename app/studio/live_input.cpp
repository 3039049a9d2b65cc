#include "app/studio/live_input.h"

#include <algorithm>

#include "app/document/edits.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/compose/starting_points.h"
#include "engine/grain/quantum.h"

namespace quern {
namespace {

constexpr double capture_patience_seconds = 30;

Status add_live_effect(Patch& patch) {
  for (const StartingPoint& point : starting_points()) {
    if (point.group == "Live") {
      QUERN_TRY(add_starting_point(patch, point.name));
      break;
    }
  }
  return {};
}

}  // namespace

LiveInput::LiveInput(Platform& platform, Document& document, Sounds& sounds, Transport& transport,
                     Messages& messages)
    : platform_(platform),
      document_(document),
      sounds_(sounds),
      transport_(transport),
      messages_(messages) {}

void LiveInput::start(const std::string& device) {
  state_ = MicrophoneState::opening;
  device_ = device;
  transport_.wake([this](const Status& status) {
    if (!status) {
      state_ = MicrophoneState::off;
    } else if (state_ == MicrophoneState::opening) {
      platform_.audio().open_input(device_, [this](const Status& input) { opened(input); });
    }
  });
}

void LiveInput::opened(const Status& status) {
  if (state_ != MicrophoneState::opening) {
    return;
  }
  if (!messages_.check(status)) {
    state_ = MicrophoneState::off;
    return;
  }
  if (!platform_.audio().state().input_open) {
    return;  // This answers a request that a later one has replaced.
  }
  state_ = MicrophoneState::on;
  if (!source() && document_.score() != nullptr) {
    document_.close_score();
  }
  if (!source() && !messages_.check(document_.try_edit("Live input", add_live_effect))) {
    stop();
    return;
  }
  transport_.play();
}

void LiveInput::stop() {
  if (std::exchange(state_, MicrophoneState::off) != MicrophoneState::off) {
    platform_.audio().close_input();
  }
}

std::optional<int> LiveInput::source() const {
  const std::vector<Source>& sources = document_.patch().sources;
  const auto live = std::find_if(sources.begin(), sources.end(),
                                 [](const Source& one) { return one.kind == SourceKind::live; });
  return live == sources.end() ? std::nullopt : std::optional<int>(live - sources.begin());
}

double LiveInput::peaks_per_second() const { return transport_.client().rate() / quantum_frames; }

void LiveInput::freeze(bool frozen) {
  if (std::exchange(frozen_, frozen) != frozen) {
    transport_.client().freeze(frozen);
  }
}

void LiveInput::keep() {
  capture([this](const Result<Blob>& wav) {
    if (!messages_.check(wav)) {
      return;
    }
    const std::string name = "Live " + std::to_string(++kept_) + ".wav";
    sounds_.import({name, platform_.set_aside(*wav)}, [this](const Result<Source>& kept) {
      const auto add = [&](Patch& patch) -> Status {
        QUERN_TRY(add_source(patch, *kept));
        return {};
      };
      if (messages_.check(kept) && messages_.check(document_.try_edit("Keep the buffer", add))) {
        messages_.note("The buffer is now the source " + kept->name + ".");
      }
    });
  });
}

void LiveInput::capture(Callback<Result<Blob>> done) {
  const auto live = source();
  if (!live || transport_.client().rate() == 0) {
    done(Error{"The live buffer is empty. Start the microphone first."});
    return;
  }
  if (capturing_.empty()) {
    transport_.sync();
    transport_.client().fetch_live_buffer(*live);
    capture_began_ = platform_.now();
  }
  capturing_.push_back(std::move(done));
}

void LiveInput::update() {
  if (state_ == MicrophoneState::on && !platform_.audio().state().input_open) {
    stop();
    messages_.warn("The microphone is gone. The rest plays on.",
                   {"Start it again", [this] { start(); }});
  } else if (state_ == MicrophoneState::on && !source()) {
    stop();
    messages_.note("The microphone is off, because this piece has no live source.");
  }
  if (!source()) {
    freeze(false);
  }

  const std::optional<Audio> audio = transport_.client().take_live_buffer();
  if (!capturing_.empty() &&
      (audio || platform_.now() - capture_began_ > capture_patience_seconds)) {
    Result<Blob> wav = Error{"The live buffer did not arrive. Check that the sound is running."};
    if (audio) {
      wav = Blob::of(encode_wav(*audio, SampleFormat::f32));
    }
    for (const auto& done : std::exchange(capturing_, {})) {
      done(wav);
    }
  }
}

}  // namespace quern
