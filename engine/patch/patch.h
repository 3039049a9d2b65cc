// The patch as plain values. The defaults here are the defaults of the file format.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engine/base/limits.h"
#include "engine/grain/envelope.h"
#include "engine/grain/source.h"
#include "engine/patch/stream.h"

namespace quern {

enum class SourceKind : std::uint8_t { factory, file, wave, live };

/// Only the fields that the kind names count; the others stay at their defaults.
struct Source {
  SourceKind kind = SourceKind::wave;
  std::string name;  ///< A factory sound's name, or a file's name or relative path.
  std::string hash;  ///< A file's content hash in hex. Empty until the file has been read.
  Wave wave = Wave::sine;
  std::vector<double> harmonics;  ///< For Wave::harmonics.
  double live_seconds = 10;
  bool operator==(const Source&) const = default;
};

inline bool is_recording(const Source& source) {
  return source.kind == SourceKind::factory || source.kind == SourceKind::file;
}

struct Reverb {
  double mix = 0;    ///< 0 is off.
  double decay = 3;  ///< Seconds to fall by 60 dB.
  double damping = 0.4;
  bool operator==(const Reverb&) const = default;
};

struct Master {
  double gain = 0;  ///< dB.
  bool limiter = true;
  Reverb reverb;
  int max_grains = limits::grains_at_once;
  bool operator==(const Master&) const = default;
};

/// How live input is mixed, where the patch has a live source. All from 0 to 1.
struct LiveMix {
  double dry = 0;
  double wet = 1;
  double feedback = 0;
  bool operator==(const LiveMix&) const = default;
};

struct Timeline {
  double length = 0;  ///< Seconds. 0: endless.
  bool loop = true;   ///< Otherwise the piece ends there.
  double speed = 1;   ///< Of keyframes, starts and lengths. It leaves density and tempo alone.
  bool operator==(const Timeline&) const = default;
};

/// A named state of the streams.
struct Scene {
  std::string name;
  std::vector<Stream> streams;
  bool operator==(const Scene&) const = default;
};

/// Ties a MIDI controller to a control.
struct MidiBinding {
  int controller = 0;
  int channel = 0;     ///< From 1. 0: any.
  std::string target;  ///< An address (see address.h), "morph", "freeze" or "scenes/N".
  Range range;         ///< What the controller's travel spans.
  bool operator==(const MidiBinding&) const = default;
};

struct Patch {
  std::string name;
  std::uint32_t seed = 1;
  double tempo = 120;
  int speakers = 2;
  Master master;
  LiveMix live;
  Timeline timeline;
  std::vector<Source> sources;
  std::vector<Envelope> envelopes{Envelope{}};
  std::vector<Stream> streams;
  std::vector<Scene> scenes;
  std::vector<MidiBinding> midi;
  bool operator==(const Patch&) const = default;
};

}  // namespace quern
