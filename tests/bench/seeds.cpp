// Renders 20 s of each seed and checks that it sounds at once, is neither faint nor loud, does not
// clip and is light.
//
//   bench_seeds [COUNT [FIRST]]          a table by family; the status is 1 if any seed fails
//   bench_seeds COUNT FIRST --parts      the level of each kind of stream alone
//   bench_seeds COUNT FIRST --raw DIR    also writes DIR/SEED.f32: 48 kHz, the left speaker
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <map>
#include <string>

#include "engine/compose/generator.h"
#include "engine/sequence/compile.h"
#include "engine/sequence/sequencer.h"
#include "tests/support/listening.h"

namespace quern::test {
namespace {

constexpr double seconds = 20;

struct Extent {
  double low = 1e9;
  double high = -1e9;

  void add(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
};

struct Figures {
  Extent first_second, rms, peak, grains, core_percent;
  int limited = 0;
};

int most_grains_at_once(const Patch& patch) {
  const std::vector<std::byte> image = compile_image(patch);
  Sequencer sequencer;
  sequencer.start({image, {}});
  int most = 0;
  for (int step = 1; step <= 20 * seconds; ++step) {
    while (sequencer.next(step / 20.0) != nullptr) {
    }
    most = std::max(most, sequencer.sounding());
  }
  return most;
}

void write_raw(const std::string& path, const std::vector<float>& samples) {
  if (std::FILE* file = std::fopen(path.c_str(), "wb")) {
    std::fwrite(samples.data(), sizeof(float), samples.size(), file);
    std::fclose(file);
  } else {
    std::perror(path.c_str());
  }
}

int check_seeds(std::uint32_t first, std::uint32_t count, const std::string& raw_folder) {
  std::map<std::string, Figures> families;
  int failures = 0;
  for (std::uint32_t seed = first; seed - first < count; ++seed) {
    const Patch patch = generate(seed);
    const Sources sources = factory_sources(patch);
    const std::clock_t start = std::clock();
    const Audio audio = render_audio({patch}, sources, seconds);
    const double percent =
        100.0 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / seconds;
    const Levels levels = levels_of(audio);
    const int grains = most_grains_at_once(patch);
    if (!(levels.first_second > -40 && levels.rms > -30 && levels.rms < -10 && levels.peak < 0 &&
          grains <= 300)) {
      ++failures;
      std::printf("FAILED seed %u (%s): first second %.1f, RMS %.1f, peak %.1f, %d grains\n", seed,
                  patch.name.c_str(), levels.first_second, levels.rms, levels.peak, grains);
    }
    for (const std::string& row : {std::string(family_name(seed)), std::string("all")}) {
      Figures& figures = families[row];
      figures.first_second.add(levels.first_second);
      figures.rms.add(levels.rms);
      figures.peak.add(levels.peak);
      figures.grains.add(grains);
      figures.core_percent.add(percent);
      figures.limited += levels.peak > -1.5 ? 1 : 0;
    }
    if (!raw_folder.empty()) {
      write_raw(raw_folder + "/" + std::to_string(seed) + ".f32", audio.channels[0]);
    }
  }
  std::puts("family      first second   RMS dBFS       peak  over -1.5  grains  % of a core");
  for (const auto& [name, f] : families) {
    std::printf("%-10s %6.1f %15.1f %5.1f %8.1f %7d %8.0f %8.1f\n", name.c_str(),
                f.first_second.low, f.rms.low, f.rms.high, f.peak.high, f.limited, f.grains.high,
                f.core_percent.high);
  }
  return failures > 0 ? 1 : 0;
}

void measure_parts(std::uint32_t first, std::uint32_t count) {
  std::map<std::string, Figures> parts;
  for (std::uint32_t seed = first; seed - first < count; ++seed) {
    Patch patch = generate(seed);
    patch.master = {.limiter = false};
    for (Stream& stream : patch.streams) {
      const std::optional<Lane>& lane = stream.lanes[LaneId::source];
      const Source& source = patch.sources[lane ? static_cast<int>(lane->steps[0].value) : 0];
      stream.solo = true;
      const Levels levels = levels_of(render_audio({patch}, factory_sources(patch), seconds));
      stream.solo = false;
      const std::string sound = source.name.empty()
                                    ? "wave " + std::to_string(static_cast<int>(source.wave))
                                    : source.name;
      Figures& figures = parts[std::string(family_name(seed)) + ", " + stream.name + ", " + sound];
      figures.rms.add(levels.rms);
      figures.peak.add(levels.peak);
    }
  }
  for (const auto& [name, f] : parts) {
    std::printf("%-44s RMS %5.1f %5.1f  peak %5.1f\n", name.c_str(), f.rms.low, f.rms.high,
                f.peak.high);
  }
}

}  // namespace
}  // namespace quern::test

int main(int argc, char** argv) {
  const auto number = [&](int index, std::uint32_t otherwise) {
    return index < argc ? static_cast<std::uint32_t>(std::strtoul(argv[index], nullptr, 10))
                        : otherwise;
  };
  const std::string option = argc > 3 ? argv[3] : "";
  if (option == "--parts") {
    quern::test::measure_parts(number(2, 1), number(1, 500));
    return 0;
  }
  return quern::test::check_seeds(number(2, 1), number(1, 500),
                                  option == "--raw" && argc > 4 ? argv[4] : "");
}
