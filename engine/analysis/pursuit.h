// Matching pursuit (Mallat and Zhang, 1993): takes from a sound, again and again, the atom that
// best fits what is left.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/analysis/atom.h"
#include "engine/base/audio.h"
#include "engine/base/progress.h"
#include "engine/base/result.h"

namespace quern {

inline constexpr double highest_srr_db = 80;
inline constexpr std::size_t most_atoms = 4'000'000;

struct PursuitOptions {
  double srr_db = 30;  ///< Stop at this signal-to-residual ratio: above 0, up to highest_srr_db.
  /// Stop at this count, up to most_atoms. 0: a budget by the sound's length, so that noise ends.
  std::size_t max_atoms = 0;
};

enum class Ending : std::uint8_t {
  reached_srr,
  reached_count,
  spent_budget,
  crowded,    ///< One more atom would pass the limit on grains at once.
  exhausted,  ///< No atom lowers the residual any further.
  cancelled,
};

struct Analysis {
  std::vector<Atom> atoms;       ///< As found, so the first n are the best sketch in n atoms.
  std::vector<float> srr_after;  ///< In dB, after each atom. It never falls.
  double seconds = 0;            ///< The sound's length.
  double rate = 48000;
  Ending ending = Ending::reached_srr;

  [[nodiscard]] double srr_db() const { return srr_after.empty() ? 0 : srr_after.back(); }
};

/// Hears of the atoms found since the last call, and of the SRR after each.
using AtomsFound = std::function<void(std::span<const Atom> atoms, std::span<const float> srr_db)>;

/// The atoms' render approaches a stereo sound channel by channel, and a mono sound on both
/// speakers. More channels are averaged. Cancelling keeps the atoms found so far. Silence is an
/// error.
Result<Analysis> analyse(const Audio& sound, const PursuitOptions& options = {},
                         const Progress& progress = {}, const AtomsFound& found = {});

/// One line, such as "1204 atoms, SRR 30.0 dB", with the reason if it stopped short.
std::string summary(const Analysis& analysis);

}  // namespace quern
