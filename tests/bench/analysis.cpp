// Matching pursuit to 30 dB: atoms against libltfat's counts, CPU time against the sound's length,
// growth with length, and the textures' likeness. With names as arguments it makes only the
// textures of those factory sounds. It exits with 1 if a goal is missed.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <new>

#ifdef __EMSCRIPTEN__
#include <emscripten.h>
#endif

#include "engine/analysis/pursuit.h"
#include "engine/analysis/texture.h"
#include "engine/link/link.h"
#include "tests/support/atom_sounds.h"
#include "tests/support/likeness.h"

namespace {

std::size_t bytes_held = 0;
std::size_t most_bytes_held = 0;
/// Each block starts with its size.
constexpr std::size_t header_bytes = 16;

}  // namespace

void* operator new(std::size_t bytes) {
  auto* block = static_cast<std::size_t*>(std::malloc(bytes + header_bytes));
  if (block == nullptr) {
    std::abort();
  }
  *block = bytes;
  bytes_held += bytes;
  most_bytes_held = std::max(most_bytes_held, bytes_held);
  return block + header_bytes / sizeof(std::size_t);
}

void operator delete(void* memory) noexcept {
  if (memory != nullptr) {
    std::size_t* block = static_cast<std::size_t*>(memory) - header_bytes / sizeof(std::size_t);
    bytes_held -= *block;
    std::free(block);
  }
}

namespace {

using namespace quern;
using namespace quern::test;

struct Reference {
  const char* name;
  double libltfat_atoms;
};
constexpr std::array<Reference, 5> references{{{"loop_tabla", 10037},
                                               {"guit_em9", 4006},
                                               {"loop_safari", 11259},
                                               {"ambi_choir", 1299},
                                               {"perc_bell", 352}}};

struct Run {
  Analysis analysis;
  double cpu_seconds = 0;
  double megabytes = 0;
};

double cpu_seconds() {
#ifdef __EMSCRIPTEN__
  // Emscripten's clock() is the time on the wall.
  return emscripten_run_script_int("(process.cpuUsage().user + process.cpuUsage().system) / 1000") /
         1e3;
#else
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
#endif
}

Run measure(const Audio& sound) {
  const std::size_t before = most_bytes_held = bytes_held;
  const double start = cpu_seconds();
  Run run{*analyse(sound)};
  run.cpu_seconds = cpu_seconds() - start;
  run.megabytes = static_cast<double>(most_bytes_held - before) / 1e6;
  return run;
}

bool report_texture(const char* name, const Audio& sound, const Analysis& analysis) {
  const Result<Patch> texture = make_texture(analysis.atoms, analysis.seconds);
  if (!texture) {
    std::printf("%-18s texture: %s\n", name, texture.error().message.c_str());
    return false;
  }
  const double distance =
      third_octave_distance_db(sound, render_audio({*texture}, {}, 30, {.rate = sound.rate}));
  std::printf("%-18s texture: %.1f dB from the original, link of %zu characters\n", name, distance,
              make_link(*texture)->size());
  return distance <= 4;
}

bool report_sound(const Reference& reference) {
  const Audio sound = factory_audio(reference.name);
  const Run left = measure(left_of(sound));
  const Run whole = measure(sound);
  const double share = static_cast<double>(left.analysis.atoms.size()) / reference.libltfat_atoms;
  const double real_db = srr_db(sound, render_of(whole.analysis.atoms, sound));
  std::printf("%-18s left: %zu atoms (%.0f %% of libltfat) in %.2f s of %.2f s\n", reference.name,
              left.analysis.atoms.size(), 100 * share, left.cpu_seconds, sound.seconds());
  std::printf("%-18s all channels: %zu atoms in %.2f s, SRR %.2f dB, rendered %.2f dB\n",
              reference.name, whole.analysis.atoms.size(), whole.cpu_seconds,
              whole.analysis.srr_db(), real_db);
  return report_texture(reference.name, sound, whole.analysis) && share <= 0.8 &&
         whole.cpu_seconds < sound.seconds() && std::abs(real_db - whole.analysis.srr_db()) <= 0.5;
}

bool report_growth() {
  const Audio once = left_of(factory_audio("loop_safari"));
  Audio tenfold{once.rate, {{}}};
  for (int i = 0; i < 10; ++i) {
    tenfold.channels[0].insert(tenfold.channels[0].end(), once.channels[0].begin(),
                               once.channels[0].end());
  }
  const Run small = measure(once);
  const Run large = measure(tenfold);
  const double time = large.cpu_seconds / small.cpu_seconds;
  const double memory = large.megabytes / small.megabytes;
  std::printf("ten times as long: %.1f times the time, %.1f times the memory (%.0f MB)\n", time,
              memory, large.megabytes);
  const Run noise = measure(white_noise(10, 44100));
  std::printf("10 s of white noise in %.2f s: %s\n", noise.cpu_seconds,
              summary(noise.analysis).c_str());
  return time <= 12 && memory <= 12;
}

}  // namespace

int main(int argc, char** argv) {
  bool met = true;
  for (const char* name : std::span(argv + 1, argv + argc)) {
    const Audio sound = factory_audio(name);
    met = report_texture(name, sound, *analyse(sound)) && met;
  }
  if (argc == 1) {
    for (const Reference& reference : references) {
      met = report_sound(reference) && met;
    }
    met = report_growth() && met;
  }
  return met ? 0 : 1;
}
