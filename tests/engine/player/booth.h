// A client and an engine on one thread.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <vector>

#include "engine/player/client.h"
#include "engine/player/engine.h"

namespace quern::test {

inline constexpr double rate = 48000;

inline Audio silence(std::size_t channels, std::size_t frames) {
  return {rate, std::vector(channels, std::vector<float>(frames))};
}

inline std::vector<float*> pointers(Audio& audio, std::size_t first_frame = 0) {
  std::vector<float*> list;
  for (std::vector<float>& channel : audio.channels) {
    list.push_back(channel.data() + first_frame);
  }
  return list;
}

struct Booth {
  explicit Booth(Engine::Output output = Engine::Output::file, std::size_t output_count = 2,
                 std::uint64_t arena_bytes = 8 << 20)
      : engine(rate, output, std::make_unique<ReservedArena>(arena_bytes)), outputs(output_count) {
    client.connect(rate);
  }

  void exchange() { client.exchange(engine.connection()); }

  /// Without this, a sound takes some quanta to arrive.
  void deliver() {
    exchange();
    engine.obey_all();
  }

  /// The next whole quanta of at least `seconds`, with an exchange after every 8.
  Audio run(double seconds) {
    const auto quanta = static_cast<std::size_t>(std::ceil(seconds * rate / quantum_frames));
    Audio audio = silence(outputs, quanta * quantum_frames);
    for (std::size_t quantum = 0; quantum < quanta; ++quantum) {
      if (quantum % 8 == 0 && exchanging) {
        exchange();
      }
      const bool fed = input_frame + quantum_frames <= input.size();
      const std::array<const float*, 1> inputs{fed ? input.data() + input_frame : nullptr};
      engine.process(std::span(inputs).first(fed ? 1 : 0),
                     pointers(audio, quantum * quantum_frames), quantum_frames);
      input_frame += quantum_frames;
    }
    if (exchanging) {
      exchange();
    }
    return audio;
  }

  Engine engine;
  Client client;
  std::size_t outputs;
  bool exchanging = true;
  std::vector<float> input;
  std::size_t input_frame = 0;
};

/// A stretch of one channel, by seconds.
inline std::span<const float> during(const Audio& audio, double from, double to, int channel = 0) {
  return std::span(audio.channels[channel])
      .subspan(static_cast<std::size_t>(std::lround(from * audio.rate)),
               static_cast<std::size_t>(std::lround((to - from) * audio.rate)));
}

/// The index of the first sample that is not silent, or the length.
inline std::size_t first_sound(std::span<const float> samples) {
  return std::find_if(samples.begin(), samples.end(), [](float x) { return x != 0; }) -
         samples.begin();
}

}  // namespace quern::test
