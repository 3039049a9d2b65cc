#include "engine/player/arena.h"

#include <catch2/catch_test_macros.hpp>

#include "tests/engine/player/booth.h"
#include "tests/support/random_patch.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

constexpr std::uint64_t mebibyte = 1 << 20;

/// Like a wasm module's memory: it grows in whole steps, or not at all.
class GrowingArena : public Arena {
 public:
  GrowingArena(std::uint64_t most, int& growths) : reserved_(most), growths_(growths) {}

  [[nodiscard]] std::span<std::byte> memory() const override {
    return reserved_.memory().first(size_);
  }
  void grow(std::uint64_t bytes) override {
    const std::uint64_t size = (bytes + mebibyte - 1) / mebibyte * mebibyte;
    if (size <= reserved_.memory().size()) {
      size_ = static_cast<std::size_t>(size);
      ++growths_;
    }
  }

 private:
  ReservedArena reserved_;
  std::size_t size_ = 0;
  int& growths_;
};

/// A frame of mono takes 8 bytes once it is prepared.
void load_sound_of(std::uint64_t bytes, Client& client) {
  const auto feed = std::make_shared<const SourceFeed>(
      SourceFeed{{SourceForm::recording, 1, bytes / 8, rate}, [](auto, auto) {}});
  client.load(piece_of(R"({"quern": 1, "sources": [{"file": "a.wav"}], "streams": [{}]})"),
              SourceFeeds{feed});
}

struct GrowingBooth {
  /// Gives the client's warnings.
  Warnings load_sound(std::uint64_t bytes) {
    load_sound_of(bytes, client);
    do {
      client.exchange(engine.connection());
      engine.obey_all();
      client.exchange(engine.connection());
      engine.obey_all();
    } while (client.busy());
    return client.take_warnings();
  }

  GrowingBooth() { client.connect(rate); }

  int growths = 0;
  Engine engine{rate, Engine::Output::file, std::make_unique<GrowingArena>(12 * mebibyte, growths)};
  Client client;
};

TEST_CASE_METHOD(GrowingBooth, "the arena grows once for a piece, and once for all of its sound") {
  CHECK(load_sound(10 * mebibyte).empty());
  CHECK(growths == 2);
}

TEST_CASE_METHOD(GrowingBooth, "a sound that is too large leaves room for a smaller one") {
  CHECK(load_sound(20 * mebibyte).size() == 1);
  CHECK(load_sound(mebibyte / 2).empty());
  CHECK(load_sound(8 * mebibyte).empty());
}

TEST_CASE("after many pieces and edits, all of the arena is free again") {
  Booth booth(Engine::Output::file, 2, 16 * mebibyte);
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const Piece piece{random_patch(seed, {.recordings = false})};
    seed % 3 == 0 ? booth.client.edit(piece, Sources{}) : booth.client.load(piece, Sources{});
    booth.client.play();
    booth.run(0.02);
  }
  // The first small piece may still lie in the middle. The second then goes to the start.
  for (const double tempo : {100, 110}) {
    Piece piece = piece_of(R"({"quern": 1, "sources": [{"wave": "sine"}], "streams": [{}]})");
    piece.patch.tempo = tempo;
    booth.client.load(piece, Sources{});
    booth.run(1);
  }
  (void)booth.client.take_warnings();
  load_sound_of(16 * mebibyte - 65536, booth.client);
  booth.run(0.1);
  CHECK(booth.client.take_warnings().empty());
}

}  // namespace
}  // namespace quern::test
