// A grain while it sounds, in the renderer's own units.
#pragma once

#include <array>
#include <cstdint>

#include "engine/base/limits.h"
#include "engine/grain/envelope.h"
#include "engine/grain/sinc_table.h"
#include "engine/grain/voicing.h"

namespace quern {

enum class HeadForm : std::uint8_t { sine, table, linear, cubic, sinc };

/// One sample of a recording, in the fixed point of a Head.
inline constexpr double one_sample = 0x1p32;
/// Up to this many samples a frame, the fast kernels read a recording, and `linear` and `cubic`
/// stay in an octave. What folds back then lands in the top half of the spectrum.
inline constexpr double steady_step_limit = 1.5;

/// The kernels make a sinusoid by y[n] = c·y[n − stride] − y[n − 2·stride]. The stride is the
/// widest vector, so that every target does the same arithmetic.
inline constexpr int sinusoid_stride = 16;

/// Reads a source. In a recording, position and step count 2^−32 samples and wrap at `length`. In a
/// wave they count 2^−64 cycles and wrap by overflow.
struct Head {
  std::int64_t position;
  std::int64_t step;
  std::int64_t length;
  std::array<const float*, 2> planes;
  float recurrence;  ///< For a sine: see sinusoid_recurrence.
  HeadForm form;
  std::uint8_t table_bits;
  std::uint8_t channels;

  [[nodiscard]] bool on_wave() const { return form <= HeadForm::table; }
};

/// What only some heads need. Speeds are in samples or cycles a frame.
struct HeadExtras {
  const SincFilter* sinc;
  double fixed_speed;
  double gliding_speed;  ///< At the next frame.
};

/// The sine that makes a Hann window, counted as in a Head on a wave.
struct Hann {
  std::int64_t phase;
  std::int64_t step;
  float recurrence;
};

/// Half the sine and the cosine over one stride, from phase 0.
struct Arc {
  alignas(64) float sines[sinusoid_stride];
  alignas(64) float cosines[sinusoid_stride];
  std::int64_t step;  ///< In 2^−32 cycles a frame.
};

/// A second-order state-variable section, rearranged for the fewest operations. With e = x − s:
/// s′ = s + b + to_low·e and b′ = keep·b + to_band·e. The low-pass is s + s′ and the high-pass is
/// e − from_band·b, both short of a constant gain.
struct FilterSection {
  float to_low;
  float to_band;
  float keep;
  float from_band;
};

struct Filter {
  /// Two low-pass sections, then two high-pass ones. Zeros make a high-pass section pass all.
  std::array<FilterSection, 4> sections;
  std::array<std::array<float, 8>, 2> state;  ///< For each channel, s and b of each section.
  float gain;                                 ///< What the sections leave out.
  bool lowpass;
  bool highpass;
  bool idle;                 ///< Whether the grain ended before this quantum.
  std::int32_t ring_frames;  ///< How much longer it may ring once the grain is over.
};

/// Bits of Voice::features. A voice's other members count only where a bit calls for them.
namespace feature {
inline constexpr std::uint16_t glide = 1;
inline constexpr std::uint16_t stretch = 2;
inline constexpr std::uint16_t modulation = 4;
inline constexpr std::uint16_t shaper = 8;
inline constexpr std::uint16_t damping = 16;
inline constexpr std::uint16_t filter = 32;
inline constexpr std::uint16_t live = 64;
inline constexpr std::uint16_t fading = 128;
/// The envelope is drawn as a row. Otherwise it is a Hann window, made as it is applied.
inline constexpr std::uint16_t drawn = 256;
/// The signal is no more than one steady sine in the phase of another, as most FM is.
inline constexpr std::uint16_t two_sines = 512;
}  // namespace feature

/// The quanta that a fade takes.
inline constexpr int fade_steps = 3;

/// What every grain needs comes first, so that a plain one touches few cache lines.
struct alignas(64) Voice {
  Head carrier;
  Hann hann;
  std::int32_t frames;
  std::int32_t done;
  EnvelopeKind envelope_kind;
  std::uint16_t features;
  std::uint16_t group;
  std::uint8_t wait;  ///< Frames of this quantum that pass before the voice starts.
  std::uint8_t fade_left;
  bool over;
  float pan;
  float distance;
  float amplitude;
  /// For each speaker. With two speakers and a stereo source, each side has its own channel.
  std::array<float, limits::speakers> gains;

  HeadExtras carrier_extras;
  EnvelopeView envelope;
  double t;   ///< The envelope's time at the first frame.
  double dt;  ///< Negative where the envelope runs backward.
  double duration_ms;
  double glide;    ///< The speed grows by e^glide a frame.
  double damping;  ///< Octaves a frame.
  double lead;     ///< Frames from the onset to the first frame.

  double stretch_hop;   ///< Frames from one overlapped piece to the next.
  double stretch_slip;  ///< Samples by which each piece falls behind the last.

  Head modulator;
  HeadExtras modulator_extras;
  Voicing voicing;
  float mod_depth;  ///< AM and RM: the index. PM: cycles or samples. FM: the same, a frame.
  float drive;

  const float* live_block;
  std::uint32_t live_freezes;

  Filter filter;
  Arc arc;

  void fade_out() {
    if ((features & feature::fading) == 0) {
      features |= feature::fading;
      fade_left = fade_steps;
    }
  }
};

}  // namespace quern
