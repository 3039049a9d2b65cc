// Plays grains on a bare renderer.
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <vector>

#include "engine/grain/renderer.h"
#include "tests/support/measure.h"

namespace quern::test {

Grain grain_with(std::initializer_list<std::pair<LaneId, double>> values, double time = 0);
PreparedSource recording_of(std::vector<std::vector<float>> channels, double rate = 48000);

struct Stage {
  double rate = 48000;
  int speakers = 1;
  PreparedSource source = prepare_wave(Wave::sine);
  Envelope envelope{{EnvelopeKind::rectangle}};
  Voicing voicing;
  std::optional<PreparedSource> modulator;
  /// Called after each quantum, with the number of frames played so far.
  std::function<void(Renderer&, int frames)> between;

  /// The grains are in time order.
  [[nodiscard]] std::vector<std::vector<float>> play(const std::vector<Grain>& grains,
                                                     int frames) const;
  /// The first speaker.
  [[nodiscard]] std::vector<float> hear(const Grain& grain, int frames) const {
    return play({grain}, frames)[0];
  }
};

/// `function` of each frame's time since the grain's onset, and 0 outside the grain.
std::vector<float> model(const Grain& grain, double rate, int frames,
                         const std::function<double(double seconds)>& function);

}  // namespace quern::test
