// What the generator knows of its sounds and envelopes. Pitches and levels are measured.
#pragma once

#include <string_view>

#include "engine/grain/envelope.h"
#include "engine/grain/parameters.h"
#include "engine/grain/source.h"

namespace quern::seeds {

struct Material {
  std::string_view sound;  ///< A factory sound. Empty: the wave.
  Wave wave = Wave::sine;
  double note = 69;    ///< MIDI. For a chord, the root of the natural minor scale that holds it.
  Range region{0, 0};  ///< Where grains may start.
  double db = -3;      ///< The level there, with the powers of its channels added up.
};

inline constexpr Material sine{};
inline constexpr Material saw{.wave = Wave::saw, .db = -5};
inline constexpr Material square{.wave = Wave::square, .db = 0};
inline constexpr Material triangle{.wave = Wave::triangle, .db = -5};
inline constexpr Material organ{.wave = Wave::harmonics, .db = -5};
inline constexpr Material noise{.wave = Wave::noise, .db = -5};

// Single notes.
inline constexpr Material glass{"ambi_glass_rub", {}, 78, {0.05, 0.7}, -10};
inline constexpr Material harmonics{"guit_harmonics", {}, 71, {0.11, 0.3}, -23};
inline constexpr Material harmonic_pluck{"guit_harmonics", {}, 71, {0.113, 0.113}, -23};
inline constexpr Material wood{"bass_woodsy_c", {}, 36, {0.01, 0.1}, -6};
inline constexpr Material wood_pluck{"bass_woodsy_c", {}, 36, {0, 0}, -6};
inline constexpr Material bell{"perc_bell", {}, 105.5, {0, 0}, -9};
inline constexpr Material chime{"elec_chime", {}, 94.7, {0, 0}, -9};
inline constexpr Material hum{"ambi_drone", {}, 60.2, {0, 0.8}, -17};

// Chords.
inline constexpr Material guitar{"guit_em9", {}, 52, {0.03, 0.35}, -16};
inline constexpr Material choir{"ambi_choir", {}, 77.5, {0.05, 0.25}, -14};
inline constexpr Material synth{"tbd_pad_1", {}, 55, {0.02, 0.5}, -17};

// Drums. Strokes fall on the region's start and on every eighth of the sound after it.
inline constexpr Material amen{"loop_amen", {}, 0, {0, 0.875}, -14};
inline constexpr Material industrial{"loop_industrial", {}, 0, {0, 0.75}, -13};
inline constexpr Material tabla{"loop_tabla", {}, 0, {0.031, 0.906}, -21};
inline constexpr Material safari{"loop_safari", {}, 0, {0.094, 0.969}, -19};

inline constexpr Material crow{"misc_crow", {}, 0, {0, 0}, -15};
inline constexpr Material swash{"perc_swash", {}, 0, {0.15, 0.4}, -15};
inline constexpr Material vocoder{"tbd_voctone", {}, 0, {0, 0.25}, -19};

struct Window {
  EnvelopeShape shape;
  double power;  ///< Its mean square, over a typical grain.
};

inline constexpr Window smooth{{}, 0.375};
inline constexpr Window held{{.kind = EnvelopeKind::tukey}, 0.69};
inline constexpr Window struck{{.kind = EnvelopeKind::expodec}, 0.075};
inline constexpr Window swelling{{.kind = EnvelopeKind::rexpodec}, 0.075};
inline constexpr Window gated{{.kind = EnvelopeKind::asd, .attack_ms = 1, .decay_ms = 30}, 0.8};
inline constexpr Window formant{{.kind = EnvelopeKind::fof, .attack_ms = 1.5}, 0.08};
inline constexpr Window vosim{{.kind = EnvelopeKind::vosim}, 0.22};

}  // namespace quern::seeds
