// Commands of any content must leave the engine's output finite and within full scale.
//
// Random bytes would never get past the checks on a bind. So the input first changes bytes in a
// real client's commands, and what is left of it follows them as further commands: raw, or each in
// a valid frame.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "engine/dsp/bus.h"
#include "engine/player/client.h"
#include "engine/player/engine.h"
#include "engine/player/protocol.h"
#include "engine/score/chart_reader.h"
#include "tests/fuzz/large_blocks.h"
#include "tests/support/rig.h"

namespace {

using namespace quern;

constexpr double rate = 8000;

std::vector<std::byte> commands_for_patch() {
  const Piece piece = test::piece_of(R"({"quern": 1, "master": {"reverb": {"mix": 0.2}},
    "sources": [{"file": "a.wav"}, {"wave": "sine"}, {"live": 0.1}],
    "envelopes": ["fof", {"points": [[0, 0], [0.5, 1], [1, 0]]}],
    "streams": [
      {"modulation": "fm", "modulator": 0, "shaper": {"harmonics": [1, 1]}, "lanes": {
        "density": 200, "source": {"steps": [0, 1, 2]}, "envelope": {"steps": [0, 1]},
        "pitch": {"range": [-9, 9], "curve": [1, 2], "lcg": {"a": 5, "c": 3, "m": 16, "seed": 1}},
        "lowpass": 900, "mod_amount": 50}},
      {"trigger": "ticks", "notes": {}}]})");
  const Audio sound{rate, {std::vector<float>(64, 0.5F)}};
  return commands_to_play(piece, Sources{share(prepare_recording(sound))}, rate);
}

std::vector<std::byte> commands_for_chart() {
  const auto piece = piece_from_chart(
      "(VAL 0 1 8000) (INS a (0 1 1 20 0 0) (5 2 1 20 0 1)) (EXE 0 1) (a 0 1 440 9000) (STP) "
      "(FIM)");
  return commands_to_play(*piece, Sources{}, rate);
}

/// Each command is a kind, a length and that many bytes, with zeros up to the size of most.
std::vector<std::byte> framed(std::span<const std::byte> input) {
  std::vector<std::byte> commands;
  while (input.size() >= 2) {
    const auto kind = static_cast<protocol::Kind>(input[0] & std::byte{15});
    const auto body =
        input.subspan(2, std::min(std::to_integer<std::size_t>(input[1]), input.size() - 2));
    const protocol::Header header{kind, sizeof(protocol::Inject)};
    protocol::append_bytes(commands, protocol::bytes_of(header));
    protocol::append_bytes(commands, body);
    commands.resize(commands.size() + header.size - body.size());
    input = input.subspan(2 + body.size());
  }
  return commands;
}

/// On the heap, where the sanitizer sees a read past either end.
class HeapArena : public Arena {
 public:
  [[nodiscard]] std::span<std::byte> memory() const override { return bytes_; }
  void grow(std::uint64_t) override {}

 private:
  mutable std::vector<std::byte> bytes_ = std::vector<std::byte>(64 << 10);
};

void play(Engine& engine, std::span<const std::byte> commands) {
  engine.connection().send(commands);
  std::array<Track, 2> tracks{};
  const std::array<float*, 2> outputs{tracks[0].data(), tracks[1].data()};
  for (int quantum = 0; quantum < 7; ++quantum) {
    engine.process({}, outputs, track_frames);
    if (!std::all_of(tracks[0].begin(), tracks[0].end(),
                     [](float x) { return std::abs(x) <= 1; })) {
      std::abort();
    }
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::array openings{commands_for_patch(), commands_for_chart()};
  if (size == 0) {
    return 0;
  }
  std::vector<std::byte> opening = openings[data[0] % 2];
  std::span input(data + 1, size - 1);
  for (int changes = data[0] / 16; changes > 0 && input.size() >= 3; --changes) {
    opening[(input[0] * 256 + input[1]) % opening.size()] = std::byte{input[2]};
    input = input.subspan(3);
  }
  Engine engine(rate, Engine::Output::device, std::make_unique<HeapArena>());
  play(engine, opening);
  const auto rest = std::as_bytes(input);
  play(engine, (data[0] & 6) == 0 ? rest : framed(rest));
  return 0;
}
