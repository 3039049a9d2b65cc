#include "engine/player/ring.h"

#include <atomic>
#include <catch2/catch_test_macros.hpp>
#include <thread>

#include "engine/dsp/random.h"
#include "engine/player/free_list.h"
#include "tests/engine/player/booth.h"
#include "tests/support/rig.h"

namespace quern::test {
namespace {

std::byte byte_number(std::size_t index) { return static_cast<std::byte>(random_bits(1, index)); }

TEST_CASE("a ring takes what fits, and gives it back in order round its end") {
  Ring ring(8);
  std::array<std::byte, 12> in{};
  for (std::size_t index = 0; index < in.size(); ++index) {
    in[index] = byte_number(index);
  }
  std::array<std::byte, 12> out{};
  CHECK(ring.write(in) == 8);
  CHECK(ring.room() == 0);
  CHECK(ring.read(std::span(out).first(5)) == 5);
  CHECK(ring.write(std::span(in).subspan(8)) == 4);
  CHECK(ring.waiting() == 7);
  CHECK(ring.read(std::span(out).subspan(5)) == 7);
  CHECK(out == in);
  CHECK(ring.read(out) == 0);
}

TEST_CASE("the free list joins neighbours, and reuses the lowest gap that fits") {
  FreeList list;
  const auto a = *list.allocate(100);
  const auto b = *list.allocate(64);
  const auto c = *list.allocate(64);
  CHECK(a == protocol::Block{0, 128});
  CHECK(c == protocol::Block{192, 64});
  list.release(a);
  CHECK(list.allocate(192)->offset == 256);
  list.release(c);
  list.release(b);
  CHECK(list.allocate(256)->offset == 0);
  list.limit_to(512);
  CHECK_FALSE(list.allocate(65));
  CHECK(list.allocate(64));
}

#ifndef __EMSCRIPTEN__

TEST_CASE("a ring carries every byte from one thread to another", "[threads]") {
  constexpr std::size_t total = 300'000;
  Ring ring(4096);
  std::thread writer([&] {
    Random random(2);
    std::array<std::byte, 300> piece{};
    for (std::size_t sent = 0; sent < total;) {
      const std::size_t size = std::min<std::size_t>(1 + random.below(300), total - sent);
      for (std::size_t index = 0; index < size; ++index) {
        piece[index] = byte_number(sent + index);
      }
      const std::size_t taken = ring.write(std::span(piece).first(size));
      sent += taken;
      if (taken == 0) {
        std::this_thread::yield();
      }
    }
  });
  Random random(3);
  std::array<std::byte, 300> piece{};
  std::size_t wrong = 0;
  for (std::size_t received = 0; received < total;) {
    const std::size_t count = ring.read(std::span(piece).first(1 + random.below(300)));
    for (std::size_t index = 0; index < count; ++index) {
      wrong += piece[index] != byte_number(received++) ? 1 : 0;
    }
    if (count == 0) {
      std::this_thread::yield();
    }
  }
  writer.join();
  CHECK(wrong == 0);
  CHECK(ring.waiting() == 0);
}

TEST_CASE("a client and an engine on two threads lose no command", "[threads]") {
  Piece piece = piece_of(R"({"quern": 1, "sources": [{"wave": "saw"}],
                             "streams": [{"trigger": "manual"}]})");
  Booth booth(Engine::Output::device);
  std::atomic<bool> running{true};
  std::thread audio([&] {
    Audio out = silence(2, quantum_frames);
    while (running) {
      booth.engine.process({}, pointers(out), quantum_frames);
    }
  });
  constexpr std::uint64_t grains = 500;
  booth.client.load(piece, Sources{});
  for (std::uint64_t grain = 0; grain < grains; ++grain) {
    piece.patch.streams[0].level = -static_cast<double>(grain % 40);
    booth.client.edit(piece, Sources{});
    booth.client.inject(default_grain());
    booth.exchange();
  }
  // The engine's own clock bounds the wait, from when it has been sent everything.
  double deadline = 0;
  do {
    deadline = booth.client.busy() || deadline == 0 ? booth.client.meters().clock + 3600 : deadline;
    booth.exchange();
  } while (booth.client.meters().started < grains && booth.client.meters().clock < deadline);
  running = false;
  audio.join();
  CHECK(booth.client.meters().started == grains);
  CHECK(booth.client.take_warnings().empty());
}

#endif

}  // namespace
}  // namespace quern::test
