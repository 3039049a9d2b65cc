#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "engine/audio_file/decode.h"
#include "engine/audio_file/wav_writer.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  (void)link_in_wav(bytes);
  Warnings warnings;
  int blocks_left = 100;
  const auto audio = decode_sound(bytes, warnings, [&](double) { return --blocks_left > 0; });
  if (!audio) {
    return 0;
  }
  for (const auto& channel : audio->channels) {
    float sum = 0;
    for (const float sample : channel) {
      sum += sample;
    }
    if (channel.empty() || channel.size() != audio->frames() || !std::isfinite(sum)) {
      std::abort();
    }
  }
  return 0;
}
