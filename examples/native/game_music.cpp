// A game whose danger raises its music by a fifth, on the beat. It prints what it plays.
//
// One loop stands for two threads here: the game's, which has the Client, and the audio callback,
// which has the Engine.

#include <array>
#include <cstdio>

#include "engine/link/open.h"
#include "engine/player/client.h"
#include "engine/player/engine.h"

// A link copied from Quern works in place of this text.
constexpr const char* music = R"({
  "quern": 1,
  "sources": [{"wave": "triangle"}],
  "envelopes": ["expodec"],
  "streams": [{"trigger": "ticks", "lanes": {"ticks": 16, "duration": 300, "gain": -12}}]
})";

int main() {
  constexpr int rate = 48000;
  constexpr int block_frames = 480;

  quern::Result<quern::Piece> piece = quern::open_text(music);
  if (!piece) {
    std::fprintf(stderr, "%s\n", piece.error().message.c_str());
    return 1;
  }
  const quern::Sources recordings;  // quern::Loader::prepare_sources reads them from the disk.

  quern::Engine engine(rate);
  quern::Client client;
  client.connect(rate);
  client.load(*piece, recordings);
  client.play();

  std::array<float, block_frames> left{};
  std::array<float, block_frames> right{};
  const std::array<float*, 2> outputs{left.data(), right.data()};
  for (int block = 0; block < 190; ++block) {
    // The game's thread, once a frame.
    if (block == 70) {
      piece->patch.streams[0].lanes[quern::LaneId::pitch] = quern::fixed_lane(7);
      client.edit(*piece, recordings, quern::When::beat);
    }
    client.exchange(engine.connection());
    for (const quern::GrainEvent& event : client.take_grains()) {
      std::printf("%.2f s: pitch %g\n", event.grain.time, event.grain[quern::LaneId::pitch]);
    }

    // The audio callback.
    engine.process({}, outputs, block_frames);
  }
  std::printf("peak %.2f\n", client.meters().peak[0]);
  return client.meters().peak[0] > 0 ? 0 : 1;
}
