#include "tests/engine/grain/stage.h"

namespace quern::test {

Grain grain_with(std::initializer_list<std::pair<LaneId, double>> values, double time) {
  Grain grain = default_grain();
  grain.time = time;
  for (const auto& [lane, value] : values) {
    grain[lane] = value;
  }
  return grain;
}

PreparedSource recording_of(std::vector<std::vector<float>> channels, double rate) {
  return prepare_recording({rate, std::move(channels)});
}

std::vector<std::vector<float>> Stage::play(const std::vector<Grain>& grains, int frames) const {
  Renderer renderer(rate);
  renderer.set_speakers(speakers);
  const SourceView carrier = source.view();
  const SourceView modulating = modulator ? modulator->view() : SourceView{};
  const EnvelopeView shape = view(envelope);
  const Material material{&carrier, &shape, &voicing, modulator ? &modulating : nullptr};
  std::vector<std::vector<float>> out(speakers, std::vector<float>(frames + quantum_frames));
  std::vector<float*> places(speakers);
  auto next = grains.begin();
  for (int frame = 0; frame < frames; frame += quantum_frames) {
    renderer.begin();
    for (; next != grains.end() && next->time * rate - frame < quantum_frames; ++next) {
      renderer.start(*next, next->time * rate - frame, material);
    }
    for (int k = 0; k < speakers; ++k) {
      places[k] = &out[k][frame];
    }
    renderer.finish(places);
    if (between) {
      between(renderer, frame + quantum_frames);
    }
  }
  for (auto& channel : out) {
    channel.resize(frames);
  }
  return out;
}

std::vector<float> model(const Grain& grain, double rate, int frames,
                         const std::function<double(double)>& function) {
  std::vector<float> out(frames);
  for (int n = 0; n < frames; ++n) {
    const double seconds = n / rate - grain.time;
    if (seconds >= 0 && seconds < grain.seconds() - 1e-12) {
      out[n] = static_cast<float>(function(seconds));
    }
  }
  return out;
}

}  // namespace quern::test
