#include "engine/analysis/pursuit.h"

#include <algorithm>
#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <limits>
#include <numbers>

#include "tests/support/atom_sounds.h"
#include "tests/support/likeness.h"
#include "tests/support/measure.h"

using namespace quern;
using namespace quern::test;

namespace {

constexpr double pi = std::numbers::pi;

/// The definition of an atom, written out.
Audio planted(const std::vector<Atom>& atoms, double seconds, double rate) {
  const std::vector<float> silence(static_cast<std::size_t>(seconds * rate));
  Audio sound{rate, {silence, silence}};
  for (const Atom& atom : atoms) {
    for (std::size_t n = 0; n < silence.size(); ++n) {
      const double t = static_cast<double>(n) / rate - atom.time;
      if (t >= 0 && t < atom.seconds()) {
        const double sample =
            std::pow(10, atom.gain_db / 20) * std::pow(std::sin(pi * t / atom.seconds()), 2) *
            std::sin(2 * pi * atom.frequency_hz * t + atom.phase_degrees * pi / 180);
        sound.channels[0][n] += static_cast<float>(sample * std::cos((atom.pan + 1) * pi / 4));
        sound.channels[1][n] += static_cast<float>(sample * std::sin((atom.pan + 1) * pi / 4));
      }
    }
  }
  return sound;
}

}  // namespace

TEST_CASE("Planted atoms are recovered, one for one") {
  const std::vector<Atom> atoms{{0.0513, 310, 441.3, 20, -10, -0.5},
                                {0.2, 47.3, 3217.7, -110, -8, 0.8},
                                {0.45171, 2.1, 9000, 75, -3, 0},
                                {0.5, 83, 61.5, 160, -14, 1},
                                {0.62, 11, 21500, 0, -12, -1}};
  const Result<Analysis> analysis = analyse(planted(atoms, 0.7, 44100), {.srr_db = 35});
  REQUIRE(analysis);
  REQUIRE(analysis->atoms.size() == atoms.size());
  for (const Atom& wanted : atoms) {
    const auto found =
        std::find_if(analysis->atoms.begin(), analysis->atoms.end(), [&](auto& atom) {
          return std::abs(atom.frequency_hz - wanted.frequency_hz) < 0.02 / wanted.seconds();
        });
    CAPTURE(wanted.frequency_hz);
    REQUIRE(found != analysis->atoms.end());
    CHECK(std::abs(found->centre() - wanted.centre()) < 0.005 * wanted.seconds());
    CHECK(std::abs(found->duration_ms / wanted.duration_ms - 1) < 0.02);
    CHECK(std::abs(found->gain_db - wanted.gain_db) < 0.1);
    CHECK(std::abs(found->pan - wanted.pan) < 0.01);
  }
}

TEST_CASE("The residual of the real render never rises, and is the one reported") {
  const Audio sound = factory_audio("loop_safari", 0.25);
  const Analysis analysis = *analyse(sound, {.srr_db = 25});
  CHECK(analysis.ending == Ending::reached_srr);
  CHECK(analysis.srr_db() >= 25);

  double last_db = 0;
  for (std::size_t count = 1; count <= analysis.atoms.size(); count += count < 12 ? 1 : count) {
    const double real_db = srr_db(sound, render_of(std::span(analysis.atoms).first(count), sound));
    CAPTURE(count);
    CHECK(real_db > last_db);
    CHECK(std::abs(real_db - analysis.srr_after[count - 1]) < 0.05);
    last_db = real_db;
  }
  CHECK(std::abs(srr_db(sound, render_of(analysis.atoms, sound)) - analysis.srr_db()) < 0.05);
}

TEST_CASE(
    "The reported SRR is true at other rates, for DC, near Nyquist and at the highest target") {
  struct Case {
    double hz;
    double rate;
    double srr_db;
  };
  for (const Case& tone : {Case{1000, 8000, highest_srr_db}, Case{0, 48000, 40},
                           Case{23990, 48000, 30}, Case{30000, 192000, 40}}) {
    Audio sound{tone.rate, {sine(tone.hz, tone.rate, 2000, 0.5)}};
    if (tone.hz == 0) {
      sound.channels[0].assign(2000, 0.25F);
    }
    const Analysis analysis = *analyse(sound, {.srr_db = tone.srr_db});
    CAPTURE(tone.hz, summary(analysis));
    CHECK(analysis.ending == Ending::reached_srr);
    CHECK(std::abs(srr_db(sound, render_of(analysis.atoms, sound)) - analysis.srr_db()) < 0.5);
  }
}

TEST_CASE("30 dB takes a fifth fewer atoms than libltfat") {
  CHECK(analyse(left_of(factory_audio("ambi_choir")))->atoms.size() <= 1299 * 8 / 10);
  CHECK(analyse(left_of(factory_audio("perc_bell")))->atoms.size() <= 352 * 8 / 10);
}

TEST_CASE("Stereo keeps its image, even with one channel in opposite phase") {
  const Audio sound{16000, {sine(500, 16000, 4000, 0.5), sine(500, 16000, 4000, -0.125)}};
  const Audio render = render_of(analyse(sound, {.srr_db = 40})->atoms, sound);
  CHECK(error_db(std::span(render.channels[0]).first(4000), sound.channels[0]) < -35);
  CHECK(error_db(std::span(render.channels[1]).first(4000), sound.channels[1]) < -25);
}

TEST_CASE("More than two channels are averaged") {
  const std::vector<float> silence(2000);
  const Audio sound{16000, {silence, sine(500, 16000, 2000, 0.9), silence}};
  const Audio mean{16000, {sine(500, 16000, 2000, 0.3)}};
  CHECK(srr_db(mean, render_of(analyse(sound)->atoms, mean)) >= 29.9);
}

TEST_CASE("Atoms and progress are reported on the way, and a count ends the pursuit") {
  std::vector<Atom> heard;
  std::vector<double> shares;
  const Analysis analysis = *analyse(
      white_noise(0.25, 16000), {.max_atoms = 300},
      [&](double done) {
        shares.push_back(done);
        return true;
      },
      [&](std::span<const Atom> atoms, std::span<const float>) {
        heard.insert(heard.end(), atoms.begin(), atoms.end());
      });
  CHECK(analysis.ending == Ending::reached_count);
  CHECK(analysis.atoms.size() == 300);
  CHECK(heard == analysis.atoms);
  CHECK(shares.size() > 3);
  CHECK(std::is_sorted(shares.begin(), shares.end()));
  CHECK(shares.back() == 1);
}

TEST_CASE("Cancelling keeps the atoms found so far") {
  const Audio sound = white_noise(0.25, 16000);
  const Analysis whole = *analyse(sound, {.max_atoms = 400});
  const Analysis part = *analyse(sound, {.max_atoms = 400}, [](double done) { return done < 0.3; });
  CHECK(part.ending == Ending::cancelled);
  REQUIRE(part.atoms.size() < whole.atoms.size());
  CHECK(!part.atoms.empty());
  CHECK(std::equal(part.atoms.begin(), part.atoms.end(), whole.atoms.begin()));
}

TEST_CASE("White noise stops at its budget and says so") {
  const Audio sound = white_noise(1.4, 44100);
  const Analysis analysis = *analyse(sound);
  CHECK(analysis.ending == Ending::spent_budget);
  CHECK(summary(analysis).find("noisy") != std::string::npos);
  CHECK(std::abs(srr_db(sound, render_of(analysis.atoms, sound)) - analysis.srr_db()) < 0.05);
}

TEST_CASE("One sample becomes a few atoms") {
  const Audio sound{48000, {{0.5F}}};
  const Analysis analysis = *analyse(sound);
  CHECK(analysis.ending == Ending::reached_srr);
  CHECK(analysis.atoms.size() < 20);
  CHECK(std::abs(srr_db(sound, render_of(analysis.atoms, sound)) - analysis.srr_db()) < 0.5);
}

TEST_CASE("What cannot be analysed is refused with its reason") {
  const auto refusal = [](const Audio& sound, const PursuitOptions& options = {}) {
    return analyse(sound, options).error().message;
  };
  const Audio tone{48000, {sine(440, 48000, 100)}};
  CHECK(refusal({48000, {std::vector<float>(48000)}}) == "the sound is silent, so it has no atoms");
  CHECK(refusal({}) == "the sound is silent, so it has no atoms");
  CHECK(refusal({48000, {{1}, {-1}, {0}}}).find("average to silence") != std::string::npos);
  CHECK(refusal({48000, {{std::numeric_limits<float>::quiet_NaN()}}}).find("not numbers") !=
        std::string::npos);
  CHECK(refusal(tone, {.srr_db = 0}).find("SRR") != std::string::npos);
  CHECK(refusal(tone, {.srr_db = 200}).find("80 dB") != std::string::npos);
  CHECK(refusal(tone, {.max_atoms = most_atoms + 1}).find("at most") != std::string::npos);
}

TEST_CASE("An atom's energy is that of its samples, even with less than a cycle") {
  for (const Atom& atom :
       {Atom{0, 50, 440, 0, -6, 0.3}, Atom{0, 20, 10, -36, 0, 0}, Atom{0, 20, 25, 10, 0, -1}}) {
    const Audio sound = planted({atom}, 0.1, 48000);
    const double energy =
        0.1 * (std::pow(rms(sound.channels[0]), 2) + std::pow(rms(sound.channels[1]), 2));
    CHECK(std::abs(atom.energy() / energy - 1) < 0.01);
  }
}
