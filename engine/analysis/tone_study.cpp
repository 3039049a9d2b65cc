#include "engine/analysis/tone_study.h"

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "engine/dsp/fft.h"
#include "engine/grain/head_setup.h"
#include "engine/grain/renderer.h"

namespace quern {
namespace {

constexpr int frames = 16384;
constexpr double faintest_harmonic = 1e-5;
/// Where a prediction has too many terms, a wave is cut down to no fewer harmonics than this.
constexpr std::size_t fewest_harmonics = 8;

Grain held(Grain grain, double rate) {
  for (const LaneId lane :
       {LaneId::gain, LaneId::pan, LaneId::glide, LaneId::reverse, LaneId::lowpass,
        LaneId::highpass, LaneId::stretch, LaneId::bandwidth}) {
    grain[lane] = parameter(lane).default_value;
  }
  grain[LaneId::duration] = 1000 * (frames + 1) / rate;
  return grain;
}

std::vector<float> render(const Tone& tone, const SourceView& source, const SourceView* modulator,
                          double rate) {
  const EnvelopeView rectangle{{.kind = EnvelopeKind::rectangle}};
  std::vector<float> samples(frames);
  Renderer renderer(rate);
  renderer.set_speakers(1);
  for (std::size_t first = 0; first < samples.size(); first += quantum_frames) {
    renderer.begin();
    if (first == 0) {
      renderer.start(tone.grain, 0, {&source, &rectangle, &tone.voicing, modulator});
    }
    renderer.finish(std::array{samples.data() + first});
  }
  return samples;
}

/// Those of the cycle that the renderer reads when the wave reaches `highest_hz`.
std::optional<Harmonics> harmonics_of(const SourceView* source, double highest_hz, double rate) {
  if (source == nullptr || source->shape.form == SourceForm::sine) {
    return Harmonics{1.0};
  }
  Head head{};
  if (source->shape.form != SourceForm::wave_table ||
      !aim_at_wave(head, *source, std::abs(highest_hz) / rate)) {
    return std::nullopt;
  }
  RealFft fft(1 << head.table_bits);
  std::vector<std::complex<float>> bins(static_cast<std::size_t>(fft.bins()));
  fft.forward({head.planes[0], static_cast<std::size_t>(fft.size())}, bins);
  Harmonics harmonics;
  for (std::size_t k = 1; k < bins.size(); ++k) {
    harmonics.emplace_back(-2.0 * bins[k].imag() / fft.size(), 2.0 * bins[k].real() / fft.size());
  }
  while (harmonics.size() > 1 && std::abs(harmonics.back()) < faintest_harmonic) {
    harmonics.pop_back();
  }
  return harmonics;
}

std::vector<Line> predict(Tone tone, const SourceView& source, const SourceView* modulator,
                          double rate) {
  const Modulation modulation = tone.voicing.modulation;
  const bool sweeps = modulation == Modulation::fm || modulation == Modulation::pm;
  const double deviation_hz = sweeps ? std::abs(tone.index() * tone.modulator_hz()) : 0;
  const auto carrier = harmonics_of(&source, tone.carrier_hz() + deviation_hz, rate);
  const auto modulating =
      harmonics_of(modulation == Modulation::none ? nullptr : modulator, tone.modulator_hz(), rate);
  if (!carrier || !modulating || tone.carrier_hz() >= rate / 2) {
    return {};
  }
  tone.carrier = *carrier;
  tone.modulator = *modulating;
  while (true) {
    std::vector<Line> lines = predicted_lines(tone);
    Harmonics& richer = tone.carrier.size() > tone.modulator.size() ? tone.carrier : tone.modulator;
    if (!lines.empty() || richer.size() < 2 * fewest_harmonics) {
      return lines;
    }
    richer.resize(richer.size() / 2);
  }
}

}  // namespace

ToneStudy study_tone(const Grain& grain, const Voicing& voicing, const SourceView& source,
                     const SourceView* modulator, double rate) {
  const Tone tone{held(grain, rate), voicing};
  ToneStudy study{predict(tone, source, modulator, rate),
                  amplitude_spectrum(render(tone, source, modulator, rate), frames)};
  // DC has no mirror image to share its amplitude with.
  study.spectrum[0] /= 2;
  return study;
}

}  // namespace quern
