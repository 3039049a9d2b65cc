// Plays a piece on the engine, block by block as a device would, for the scripts beside it.
//
//   bench_render INPUT SECONDS [avx2]   prints the measurements as JSON
//   bench_render INPUT                  prints the commands that play it, for a browser's engine
#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "engine/player/client.h"
#include "engine/player/engine.h"
#include "engine/project/load.h"

namespace {

using namespace quern;

constexpr int rate = 48000;
constexpr int blocks_per_second = rate / quantum_frames;

void measure(std::span<const std::byte> commands, int speakers, double seconds) {
  Engine engine(rate, Engine::Output::file);
  while (!commands.empty()) {
    commands = commands.subspan(engine.connection().send(commands));
    engine.obey_all();
  }
  std::vector<std::array<float, quantum_frames>> blocks(speakers);
  std::vector<float*> outputs;
  for (auto& block : blocks) {
    outputs.push_back(block.data());
  }
  // The first second fills the cloud and the caches.
  for (int block = 0; block < blocks_per_second; ++block) {
    engine.process({}, outputs, quantum_frames);
  }
  std::vector<double> times(static_cast<std::size_t>(seconds * blocks_per_second));
  double total = 0;
  double sum = 0;
  double energy = 0;
  for (double& time : times) {
    const auto began = std::chrono::steady_clock::now();
    engine.process({}, outputs, quantum_frames);
    time = std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
    total += time;
    for (const double sample : blocks[0]) {
      sum += sample;
      energy += sample * sample;
    }
  }
  std::sort(times.begin(), times.end());
  const double frames = static_cast<double>(times.size()) * quantum_frames;
  std::printf(R"({"load": %g, "mean": %g, "rms": %g, "median": %g, "rare": %g, "target": "%s"})",
              total * rate / frames, sum / frames, std::sqrt(energy / frames),
              times[times.size() / 2], times[times.size() * 999 / 1000],
              hwy::TargetName(hwy::SupportedAndGeneratedTargets().front()));
}

Status run(std::span<char*> arguments) {
  Loader loader;
  auto loaded = loader.open(arguments[0]);
  QUERN_TRY(loaded);
  const auto sources = loader.prepare_sources(loaded->piece.patch, std::move(loaded->sounds));
  QUERN_TRY(sources);
  const auto commands = commands_to_play(loaded->piece, *sources, rate);
  if (arguments.size() == 1) {
    std::fwrite(commands.data(), 1, commands.size(), stdout);
    return {};
  }
  if (arguments.size() > 2) {
    hwy::DisableTargets(HWY_AVX2 - 1);
  }
  measure(commands, loaded->piece.patch.speakers, std::atof(arguments[1]));
  return {};
}

}  // namespace

int main(int argc, char** argv) {
  const Status status = argc < 2 ? Error{"no input"} : run({argv + 1, argv + argc});
  if (!status) {
    std::fprintf(stderr, "%s\n", status.error().message.c_str());
  }
  return status ? 0 : 1;
}
