// The pursuit works in sweeps. Each collects the grid's peaks above a floor, and takes them
// strongest first, looking at each again just before, because a stronger atom may have explained
// it. Then the floor drops. The number of sweeps depends on the sound's range of levels and not on
// its length, so the time grows in proportion to the length.
#include "engine/analysis/pursuit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

#include "engine/analysis/dictionary.h"
#include "engine/analysis/refinement.h"
#include "engine/analysis/residual.h"
#include "engine/base/limits.h"

namespace quern {
namespace {

/// Each sweep's floor is this share of the last.
constexpr float floor_step = 0.6F;
/// A peak that has shrunk below this share of the next one waits its turn again.
constexpr float still_best = 0.9F;
/// Where one panned atom would leave more than this share of what two could take, two are taken.
constexpr double worth_a_pair = 0.1;

constexpr double budget_per_second = 3000;  // for each channel
constexpr double smallest_budget = 4000;
/// White noise is at 5 dB when its budget is spent. A sound that is doing better gets a larger one.
constexpr double promising_srr_db = 8;
constexpr std::size_t promising_budgets = 5;
constexpr std::size_t atoms_between_reports = 64;
/// Sweeps in a row that may find nothing.
constexpr int patience = 24;
/// Sounding atoms are counted in spans of this many frames.
constexpr int crowd_frames = 256;
constexpr float loudest_sample = 64;
/// The quietest sound whose residual stays above the `gain` lane's lower limit.
constexpr float faintest_peak = 1e-7F;

/// To so many parts of a unit, so that a grain list reads well. The rounded atom is what is
/// subtracted.
double rounded(double value, double parts) { return std::round(value * parts) / parts + 0.0; }

class Pursuit {
 public:
  Pursuit(const Audio& sound, const PursuitOptions& options, const Progress& progress,
          const AtomsFound& found)
      : options_(options),
        progress_(progress),
        found_(found),
        longest_(Dictionary::longest_window(sound.frames(), sound.rate)),
        residual_(sound, longest_ * Dictionary::margin_in_windows),
        dictionary_(sound.frames(), longest_),
        refinement_(residual_),
        sound_energy_(residual_.measure_energy()),
        energy_(sound_energy_),
        crowd_(
            (sound.frames() + static_cast<std::size_t>(longest_) * Dictionary::margin_in_windows) /
                crowd_frames +
            1),
        analysis_{.seconds = sound.seconds(), .rate = sound.rate} {
    const double budget = budget_per_second * sound.seconds() * residual_.channels();
    budget_ = static_cast<std::size_t>(std::max(smallest_budget, budget));
  }

  Analysis run() && {
    // The first sweep takes nothing, and only learns how strong each tile is.
    float floor = std::numeric_limits<float>::infinity();
    for (int idle = 0; !ending_;) {
      const std::size_t before = analysis_.atoms.size();
      sweep(floor);
      floor = std::min(floor, dictionary_.ceiling()) * floor_step;
      idle = analysis_.atoms.size() == before ? idle + 1 : 0;
      if (!ending_ && (idle > patience || floor <= 0)) {
        ending_ = Ending::exhausted;
      }
    }
    analysis_.ending = *ending_;
    hand_over_atoms();
    if (ending_ != Ending::cancelled) {
      carry_on(progress_, 1);
    }
    return std::move(analysis_);
  }

 private:
  void sweep(float& floor) {
    candidates_.clear();
    if (!dictionary_.search(residual_, floor, candidates_, [this] { return report(); })) {
      return;
    }
    std::make_heap(candidates_.begin(), candidates_.end());
    while (!candidates_.empty() && !ending_) {
      std::pop_heap(candidates_.begin(), candidates_.end());
      Candidate candidate = candidates_.back();
      candidates_.pop_back();
      candidate.energy = static_cast<float>(refinement_.energy_of(candidate.shape()));
      if (candidate.energy < floor) {
        continue;
      }
      if (!candidates_.empty() && candidate.energy < still_best * candidates_.front().energy) {
        candidates_.push_back(candidate);
        std::push_heap(candidates_.begin(), candidates_.end());
      } else {
        take(refinement_.refined(candidate.shape()));
      }
    }
    // The running total loses precision as it falls.
    energy_ = residual_.measure_energy();
  }

  void take(const AtomShape& best) {
    const double rate = analysis_.rate;
    const Atom atom{.time = rounded(best.start() / rate, 1e7),
                    .duration_ms = rounded(1000 * best.length / rate, 1e4),
                    .frequency_hz = rounded(best.turns_per_frame * rate, 1e3)};
    const AtomShape shape{atom.centre() * rate, atom.seconds() * rate, atom.frequency_hz / rate};
    residual_.aim(shape);

    const Quadrature left = residual_.best_amounts(residual_.correlation(0));
    if (residual_.channels() == 1) {
      // A grain in the middle reaches each speaker 3 dB down.
      subtract(atom, shape, left * std::numbers::sqrt2, 0);
      return;
    }
    const Quadrature right = residual_.best_amounts(residual_.correlation(1));
    const double left_energy = left.dot(residual_.correlation(0));
    const double right_energy = right.dot(residual_.correlation(1));
    // Panning cannot turn one channel's phase against the other's.
    const double shared = std::max(0.0, left.dot(residual_.correlation(1)));
    const double half_gap = (left_energy - right_energy) / 2;
    const double both = left_energy + right_energy;
    const double panned = both / 2 + std::sqrt(half_gap * half_gap + shared * shared);
    if (both - panned > worth_a_pair * both) {
      subtract(atom, shape, left, -1);
      subtract(atom, shape, right, 1);
      return;
    }
    const double turns = math::atan2_turns(shared, half_gap) / 2;
    const Phasor gains = Phasor::at(turns);
    subtract(atom, shape, left * gains.re + right * gains.im, 8 * turns - 1);
  }

  void subtract(Atom atom, const AtomShape& shape, Quadrature amounts, double pan) {
    const Range allowed = parameter(LaneId::gain).allowed;
    atom.gain_db = rounded(math::gain_to_db(std::sqrt(amounts.dot(amounts))), 1e3);
    if (ending_ || atom.gain_db < allowed.low) {
      return;
    }
    atom.gain_db = std::min(atom.gain_db, allowed.high);
    atom.phase_degrees = rounded(360 * math::atan2_turns(amounts.cosine, amounts.sine), 1e3);
    atom.pan = std::clamp(rounded(pan, 1e4), -1.0, 1.0);

    const Phasor phase = Phasor::at(atom.phase_degrees / 360);
    const Phasor gains = Phasor::at((atom.pan + 1) / 8);
    const Quadrature wave = Quadrature{phase.re, phase.im} * math::db_to_gain(atom.gain_db);
    const std::array<Quadrature, 2> shares{wave * gains.re, wave * gains.im};
    double drop = 0;
    for (int channel = 0; channel < residual_.channels(); ++channel) {
      drop += residual_.energy_drop(channel, shares[static_cast<std::size_t>(channel)]);
    }
    if (drop <= 0 || !find_room(shape)) {
      return;
    }
    for (int channel = 0; channel < residual_.channels(); ++channel) {
      residual_.subtract(channel, shares[static_cast<std::size_t>(channel)]);
    }
    dictionary_.disturb(shape, drop);
    energy_ -= drop;
    record(atom);
  }

  /// The renderer skips grains past its limit, and the SRR would then be untrue.
  bool find_room(const AtomShape& shape) {
    const auto first =
        crowd_.begin() + static_cast<int>(std::max(0.0, shape.start())) / crowd_frames;
    const auto last = crowd_.begin() + static_cast<int>(shape.end()) / crowd_frames + 1;
    if (*std::max_element(first, last) >= limits::grains_at_once) {
      ending_ = Ending::crowded;
      return false;
    }
    std::for_each(first, last, [](int& count) { ++count; });
    return true;
  }

  [[nodiscard]] double srr_db() const {
    // Past this the renderer's own rounding is the larger error.
    constexpr double least_share = 1e-9;
    return -10 * math::log10(std::max(least_share, energy_ / sound_energy_));
  }

  [[nodiscard]] std::size_t limit() const {
    if (options_.max_atoms != 0) {
      return options_.max_atoms;
    }
    return std::min(most_atoms,
                    budget_ * (analysis_.srr_db() < promising_srr_db ? 1 : promising_budgets));
  }

  void record(const Atom& atom) {
    if (srr_db() >= options_.srr_db) {
      energy_ = residual_.measure_energy();
    }
    analysis_.srr_after.push_back(static_cast<float>(std::max(analysis_.srr_db(), srr_db())));
    analysis_.atoms.push_back(atom);
    if (srr_db() >= options_.srr_db) {
      ending_ = Ending::reached_srr;
    } else if (analysis_.atoms.size() >= limit()) {
      ending_ = options_.max_atoms != 0 ? Ending::reached_count : Ending::spent_budget;
    } else if (analysis_.atoms.size() % atoms_between_reports == 0) {
      report();
    }
  }

  void hand_over_atoms() {
    if (found_ && reported_ < analysis_.atoms.size()) {
      found_(std::span(analysis_.atoms).subspan(reported_),
             std::span(analysis_.srr_after).subspan(reported_));
    }
    reported_ = analysis_.atoms.size();
  }

  bool report() {
    hand_over_atoms();
    // In most sounds the work doubles about every 8 dB.
    const auto work = [](double db) { return math::exp2(db / 8) - 1; };
    const double by_srr = work(analysis_.srr_db()) / work(options_.srr_db);
    const double by_count = static_cast<double>(reported_) / static_cast<double>(limit());
    done_ = std::clamp(std::max(by_count, by_srr), done_, 1.0);
    if (!carry_on(progress_, done_)) {
      ending_ = Ending::cancelled;
    }
    return !ending_;
  }

  const PursuitOptions& options_;
  const Progress& progress_;
  const AtomsFound& found_;
  int longest_;
  Residual residual_;
  Dictionary dictionary_;
  Refinement refinement_;
  double sound_energy_;
  double energy_;
  std::vector<int> crowd_;
  Analysis analysis_;
  std::vector<Candidate> candidates_;
  std::size_t budget_ = 0;
  double done_ = 0;
  std::size_t reported_ = 0;
  std::optional<Ending> ending_;
};

Status check(const Audio& sound, const PursuitOptions& options) {
  if (!(options.srr_db > 0 && options.srr_db <= highest_srr_db)) {
    return Error{"the SRR must be above 0 and at most " +
                 std::to_string(static_cast<int>(highest_srr_db)) + " dB"};
  }
  if (options.max_atoms > most_atoms) {
    return Error{"the number of atoms must be at most " + std::to_string(most_atoms)};
  }
  if (!(sound.rate >= limits::lowest_rate && sound.rate <= limits::highest_rate)) {
    return Error{"the sample rate must be from 8 to 192 kHz"};
  }
  float peak = 0;
  for (const std::vector<float>& channel : sound.channels) {
    for (const float sample : channel) {
      if (!(std::abs(sample) <= loudest_sample)) {
        return Error{"the sound has samples that are far past full scale or are not numbers"};
      }
      peak = std::max(peak, std::abs(sample));
    }
  }
  if (peak < faintest_peak) {
    return Error{"the sound is silent, so it has no atoms"};
  }
  return {};
}

}  // namespace

Result<Analysis> analyse(const Audio& sound, const PursuitOptions& options,
                         const Progress& progress, const AtomsFound& found) {
  QUERN_TRY(check(sound, options));
  Analysis analysis = Pursuit(sound, options, progress, found).run();
  if (analysis.atoms.empty() && analysis.ending != Ending::cancelled) {
    return Error{"the sound's channels average to silence, so it has no atoms"};
  }
  return analysis;
}

}  // namespace quern
