#include "engine/player/midi.h"

#include <cmath>
#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const auto events = quern::parse_midi_file({data, size});
  if (!events) {
    return 0;
  }
  double last = 0;
  for (const auto& [time, message] : *events) {
    if (!std::isfinite(time) || time < last || message.number > 127 || message.channel > 16 ||
        !(std::abs(message.value) <= 1)) {
      std::abort();
    }
    last = time;
  }
  return 0;
}
