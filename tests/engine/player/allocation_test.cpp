// ThreadSanitizer brings an operator new of its own, which cannot be replaced.
#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define __SANITIZE_THREAD__
#endif
#endif
#ifndef __SANITIZE_THREAD__

#include <atomic>
#include <catch2/catch_test_macros.hpp>
#include <cstdlib>
#include <new>

#include "engine/score/chart_reader.h"
#include "engine/score/examples.h"
#include "tests/engine/player/booth.h"
#include "tests/engine/player/everything.h"

namespace {

std::atomic<long> heap_calls{0};

void* counted_malloc(std::size_t size) {
  ++heap_calls;
  return std::malloc(size == 0 ? 1 : size);
}

void counted_free(void* memory) {
  ++heap_calls;
  std::free(memory);
}

}  // namespace

void* operator new(std::size_t size) { return counted_malloc(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept {
  return counted_malloc(size);
}
void* operator new[](std::size_t size) { return counted_malloc(size); }
void operator delete(void* memory) noexcept { counted_free(memory); }
void operator delete(void* memory, std::size_t) noexcept { counted_free(memory); }
void operator delete[](void* memory) noexcept { counted_free(memory); }
void operator delete[](void* memory, std::size_t) noexcept { counted_free(memory); }

namespace quern::test {
namespace {

TEST_CASE("the engine neither allocates nor frees, whatever it is told") {
  Everything all;
  Booth booth(Engine::Output::device);
  Audio out = silence(2, 4000);
  const std::vector<float*> outputs = pointers(out);
  const std::vector<float*> inputs = pointers(all.input);
  const auto heap_calls_while_playing = [&] {
    booth.exchange();
    const long before = heap_calls;
    booth.engine.process({inputs.data(), inputs.size()}, outputs, out.frames());
    return heap_calls - before;
  };
  Client& client = booth.client;

  const long before_load = heap_calls;
  client.load(all.piece, all.sources);
  REQUIRE(heap_calls > before_load);  // The counter works.
  client.start_recording();
  client.play();
  CHECK(heap_calls_while_playing() == 0);

  all.piece.patch.speakers = 8;
  all.piece.patch.streams.push_back(all.piece.patch.streams[0]);
  client.edit(all.piece, all.sources, When::beat);
  client.midi({MidiKind::note_on, 1, 60, 1});
  client.inject(default_grain());
  client.audition(0);
  client.freeze(true);
  client.fetch_live_buffer(5);
  CHECK(heap_calls_while_playing() == 0);
  CHECK(heap_calls_while_playing() == 0);
  CHECK(heap_calls_while_playing() == 0);

  client.seek(3);
  client.panic();
  CHECK(heap_calls_while_playing() == 0);

  client.load(*piece_from_chart(example_charts().back().text), Sources{});
  client.loop(0, 0.05);
  client.midi({MidiKind::note_on, 1, 60, 1});
  CHECK(heap_calls_while_playing() == 0);
  client.stop();
  CHECK(heap_calls_while_playing() == 0);
  CHECK(client.meters().started > 100);
  CHECK(client.take_warnings().empty());
}

TEST_CASE("an offline render does not allocate as it goes") {
  const Everything all;
  OfflineRenderer renderer(all.piece, all.sources, {.input = &all.input});
  Audio out = silence(2, 10000);
  const std::vector<float*> outputs = pointers(out);
  const long before = heap_calls;
  renderer.render(outputs, out.frames());
  const long after = heap_calls;
  CHECK(after == before);
}

}  // namespace
}  // namespace quern::test

#endif
