// A chart's memory follows its size and not its grains, and its time follows its notes.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <new>
#include <string>

#include "engine/player/offline.h"
#include "engine/score/chart_reader.h"

namespace {

constexpr std::size_t size_field = alignof(std::max_align_t);
std::size_t heap_bytes = 0;
std::size_t peak_heap_bytes = 0;

struct Cost {
  double seconds = 0;
  double megabytes = 0;
};

/// Notes of 1000 grains, ten at a time.
std::string chart_of(int notes) {
  const std::string end = std::to_string(notes / 10);
  std::string text = "(VAL 0 " + end + " 48000)\n(INS CLOUD\n";
  for (int grain = 0; grain < 1000; ++grain) {
    text +=
        "(1 " + std::to_string(1 + grain % 7) + " 10 5 0 0." + std::to_string(grain % 10) + ")\n";
  }
  text += ")\n(EXE 0 " + end + ")\n";
  for (int note = 0; note < notes; ++note) {
    text +=
        "(CLOUD " + std::to_string(note) + "e-1 2 " + std::to_string(200 + note % 97) + " 50)\n";
  }
  return text + "(STP)\n(FIM)\n";
}

Cost measure(int notes) {
  const std::string text = chart_of(notes);
  const std::size_t bytes_before = peak_heap_bytes = heap_bytes;
  const std::clock_t start = std::clock();
  const auto piece = quern::piece_from_chart(text);
  quern::OfflineRenderer renderer(*piece, {});
  std::array<std::array<float, 1024>, 2> block{};
  const std::array<float*, 2> speakers{block[0].data(), block[1].data()};
  for (double frame = 0; frame < piece->score->seconds * 48000; frame += block[0].size()) {
    renderer.render(speakers, block[0].size());
  }
  const Cost cost{static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC,
                  static_cast<double>(peak_heap_bytes - bytes_before) / 1e6};
  std::printf("%6d notes %9llu grains %5zu kB of text %8.3f s %8.2f MB of heap\n", notes,
              static_cast<unsigned long long>(renderer.started()), text.size() / 1000, cost.seconds,
              cost.megabytes);
  return cost;
}

}  // namespace

void* operator new(std::size_t size) {
  auto* block = static_cast<char*>(std::malloc(size + size_field));
  if (block == nullptr) {
    std::abort();
  }
  new (block) std::size_t(size);
  heap_bytes += size;
  peak_heap_bytes = std::max(peak_heap_bytes, heap_bytes);
  return block + size_field;
}

void operator delete(void* memory) noexcept {
  if (memory != nullptr) {
    void* block = static_cast<char*>(memory) - size_field;
    heap_bytes -= *static_cast<std::size_t*>(block);
    std::free(block);
  }
}

int main() {
  const Cost tenth = measure(100);
  const Cost million = measure(1000);
  const Cost tenfold = measure(10000);
  std::printf("ten times the notes: %.1f and %.1f times the time\n",
              million.seconds / tenth.seconds, tenfold.seconds / million.seconds);
  std::printf("each further grain: %.2f bytes\n", (tenfold.megabytes - million.megabytes) / 9);
}
