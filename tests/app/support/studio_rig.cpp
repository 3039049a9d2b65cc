#include "tests/app/support/studio_rig.h"

#include "engine/audio_file/wav_writer.h"
#include "tests/support/measure.h"

namespace quern::test {

StudioRig::StudioRig(const std::string& text, std::map<std::string, std::string> stored) {
  platform.stored = std::move(stored);
  studio.start(text);
  settle();
}

void StudioRig::step() {
  platform.step();
  studio.update();
}

void StudioRig::run(double seconds) {
  for (const double end = platform.seconds + seconds; platform.seconds < end;) {
    step();
  }
}

void StudioRig::settle() {
  // Bounded, so that a fault fails the test's next check rather than hanging it.
  for (int left = 500; left > 0; --left) {
    step();
    if (platform.idle() && !studio.sounds().loading() && !studio.files().busy() &&
        !studio.transport().starting() && !studio.exporter().running()) {
      break;
    }
  }
  step();
}

void StudioRig::drop(const std::string& name, std::string bytes, SoundUse use) {
  studio.files().open({{name, Blob::of(std::move(bytes))}}, use);
  settle();
}

int StudioRig::message(std::string_view words) {
  int id = 0;
  for (const Message& message : studio.messages().list()) {
    id = message.text.find(words) == std::string::npos ? id : message.id;
  }
  return id;
}

std::vector<float> StudioRig::listen(double seconds) {
  const auto first = static_cast<std::ptrdiff_t>(platform.output.frames());
  run(seconds);
  const std::vector<float>& left = platform.output.channels[0];
  return {left.begin() + first, left.end()};
}

std::string sine_wav(double hz, double seconds) {
  constexpr double rate = 48000;
  return encode_wav({rate, {sine(hz, rate, static_cast<int>(seconds * rate), 0.5)}},
                    SampleFormat::f32);
}

}  // namespace quern::test
