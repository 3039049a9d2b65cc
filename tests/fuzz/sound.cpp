#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "engine/audio_file/decode.h"
#include "engine/audio_file/wav_writer.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  const FileView bytes(size, [data](std::size_t offset, std::span<char> out) {
    std::memcpy(out.data(), data + offset, out.size());
  });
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
