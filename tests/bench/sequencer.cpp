// What the sequencer alone costs for each grain, with no sound rendered.
#include "engine/sequence/sequencer.h"

#include <algorithm>
#include <chrono>
#include <cstdio>

#include "engine/sequence/compile.h"

namespace quern {
namespace {

using enum LaneId;

Patch dense_cloud() {
  Stream stream;
  stream.lanes[density] = fixed_lane(48000);
  stream.lanes[duration] = fixed_lane(2);
  stream.lanes[position] = drawn_lane({.range = {0, 0.8}});
  stream.lanes[pitch] = drawn_lane({.range = {-12, 12}});
  stream.lanes[pan] = drawn_lane({.range = {-1, 1}});
  return {.sources = {Source{}}, .streams = {stream}};
}

/// The best of many short rounds, which a busy machine disturbs least.
void measure(const char* name, const Patch& patch) {
  const std::vector<std::byte> image = compile_image(patch);
  Sequencer sequencer;
  sequencer.start({image, {}});
  double best = 1e9;
  int quantum = 0;
  for (int round = 0; round < 100; ++round) {
    const auto start = std::chrono::steady_clock::now();
    int grains = 0;
    while (grains < 20000) {
      const double until = ++quantum * 128 / 48000.0;
      sequencer.group_changes(until);
      while (sequencer.next(until) != nullptr) {
        ++grains;
      }
    }
    const std::chrono::duration<double, std::nano> spent = std::chrono::steady_clock::now() - start;
    best = std::min(best, spent.count() / grains);
  }
  std::printf("%-28s %6.1f ns a grain\n", name, best);
}

template <typename Change>
void measure_with(const char* name, Change change) {
  Patch patch = dense_cloud();
  change(patch.streams[0]);
  measure(name, patch);
}

}  // namespace
}  // namespace quern

int main() {
  using namespace quern;
  measure("three drawn lanes", dense_cloud());
  measure_with("and the poisson trigger", [](Stream& s) { s.trigger = Trigger::poisson; });
  measure_with("and normalize", [](Stream& s) { s.normalize = true; });
  measure_with("and a quantised LCG", [](Stream& s) {
    s.lanes[gain] = drawn_lane({.range = {-12, 0}, .quantize = 1, .lcg = Lcg{}});
  });
  measure_with("and a curve of 64 weights", [](Stream& s) {
    s.lanes[gain] = drawn_lane({.range = {-12, 0}, .curve = std::vector<double>(64, 1)});
  });
  measure_with("and a drawn delay", [](Stream& s) { s.lanes[delay] = drawn_lane({{0, 100}}); });
  measure_with("with 8160 at once", [](Stream& s) { s.lanes[duration] = fixed_lane(170); });
}
