// One piece with every feature on, and the sounds, input and MIDI that it takes. All of it is made
// without libm, so it is the same on every platform.
#pragma once

#include <vector>

#include "engine/dsp/math.h"
#include "engine/dsp/random.h"
#include "tests/support/rig.h"

namespace quern::test {

inline Audio noisy_tone(double sample_rate, int channels, int frames) {
  Random random(channels);
  Audio audio{sample_rate};
  for (int channel = 0; channel < channels; ++channel) {
    std::vector<float>& samples = audio.channels.emplace_back(frames);
    for (int frame = 0; frame < frames; ++frame) {
      samples[frame] = static_cast<float>(0.5 * math::sin_turns(frame * 220 / sample_rate) +
                                          random.between(-0.05, 0.05));
    }
  }
  return audio;
}

inline Piece piece_with_everything() {
  Piece piece = piece_of(R"({"quern": 1, "seed": 5, "tempo": 240,
    "master": {"gain": 2, "reverb": {"mix": 0.3, "decay": 1.5}},
    "sources": [{"file": "stereo.wav"}, {"file": "mono.wav"}, {"wave": "sine"}, {"wave": "saw"},
                {"wave": "noise"}, {"live": 1}],
    "envelopes": ["hann", "rectangle", "gaussian", "triangle", "tukey", "expodec", "rexpodec",
                  "asd", "fof", "vosim", {"points": [[0, 0], [0.1, 1], [0.5, -0.3], [1, 0]]}],
    "streams": [
      {"trigger": "poisson", "scan": 0.5, "normalize": true, "lanes": {
        "density": 300, "duration": {"range": [1, 60], "scale": "log"}, "chance": 0.9,
        "source": {"range": [0, 5], "quantize": 1}, "envelope": {"range": [0, 10], "quantize": 1},
        "pitch": {"range": [-30, 30], "curve": [1, 3, 0, 2]}, "glide": {"steps": [0, 7, -12]},
        "reverse": {"steps": [0, 1]}, "envelope_reverse": {"steps": [0, 0, 1]},
        "position": {"range": [0, 0.1]}, "pan": {"range": [-1, 1]}, "distance": {"range": [0, 1]},
        "stretch": {"steps": [1, 1, 1, 2.5]}, "bandwidth": {"steps": [0, 0, 0, 0, 40]}}},
      {"trigger": "ticks", "interpolation": "sinc", "modulation": "fm", "modulator": 3, "lanes": {
        "ticks": {"steps": [2, 3, 4]}, "source": {"steps": [0, 1, 2]}, "copies": 2, "gain": -9,
        "delay": {"range": [0, 20], "lcg": {"a": 5, "c": 3, "m": 16, "seed": 1}},
        "mod_ratio": 1.5, "mod_amount": 200, "pitch": {"steps": [0, 19]},
        "lowpass": {"range": [300, 9000]}, "highpass": {"steps": [0, 200]}, "resonance": 0.5}},
      {"interpolation": "linear", "modulation": "pm", "shaper": {"harmonics": [1, 0.5, 0.25]},
       "lanes": {"density": 97.3, "jitter": 0.3, "source": {"steps": [1, 2, 3]}, "duration": 15,
                 "mod_hz": 310, "mod_amount": 2, "drive": 0.8, "gain": -12}},
      {"modulation": "am", "lanes": {"density": 40, "source": 2, "mod_hz": 90, "mod_amount": 1}},
      {"modulation": "rm", "trigger": "crossings", "signal": 5,
       "lanes": {"source": 5, "duration": 8, "mod_hz": 500, "mod_amount": 1, "gain": -12}},
      {"trigger": "pitch", "scan": 1, "lanes": {"source": 0, "duration": 9, "gain": -12}}
    ]})");
  Patch& patch = piece.patch;
  patch.live = {.dry = 0.2, .wet = 0.9, .feedback = 0.4};
  patch.streams[2].envelope_scales_mod = true;
  patch.streams[2].envelope_scales_drive = true;
  patch.streams[3].notes = Notes{};
  patch.midi = {{1, 0, "streams/0/lanes/density", {100, 900}}, {2, 0, "freeze", {0, 1}}};
  return piece;
}

struct Everything {
  Piece piece = piece_with_everything();
  Sources sources{share(prepare_recording(noisy_tone(44100, 2, 9000))),
                  share(prepare_recording(noisy_tone(22050, 1, 5000)))};
  Audio input = noisy_tone(32000, 2, 9000);
  std::vector<MidiEvent> midi{{0.0101, {MidiKind::note_on, 1, 64, 0.8}},
                              {0.08, {MidiKind::bend, 1, 0, -0.5}},
                              {0.12, {MidiKind::controller, 1, 1, 0.7}},
                              {0.17, {MidiKind::note_off, 1, 64}},
                              {0.2, {MidiKind::controller, 1, 2, 1}}};

  [[nodiscard]] RenderOptions options() const { return {.input = &input, .midi = midi}; }
};

}  // namespace quern::test
