// Valid random patches that between them use every feature of the model.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "engine/dsp/random.h"
#include "engine/patch/patch.h"

namespace quern::test {

struct RandomPatchOptions {
  bool recordings = true;  ///< Factory sounds and files. Without them no sound needs loading.
  bool live = true;
  bool extremes = false;  ///< Values from all that is allowed. Such patches may be slow to render.
};

class PatchMaker {
 public:
  PatchMaker(std::uint64_t seed, RandomPatchOptions options) : random_(seed), options_(options) {}

  Patch patch() {
    Patch p;
    p.name = name();
    p.seed = static_cast<std::uint32_t>(random_.bits());
    p.tempo = number(30, 300);
    p.speakers = sometimes() ? 1 + random_.below(limits::speakers) : 2;
    p.master = {.gain = number(-12, 0), .limiter = !sometimes()};
    if (sometimes()) {
      p.master.reverb = {number(0, 1), number(1, 8), number(0, 1)};
      p.master.max_grains = 1 + random_.below(limits::grains_at_once);
      p.live = {number(0, 1), number(0, 1), number(0, 1)};
    }
    if (sometimes()) {
      p.timeline = {number(1, 20), random_.chance(0.5), number(1, 4)};
    }
    sources_ = 1 + random_.below(4);
    envelopes_ = 1 + random_.below(3);
    p.sources = several(sources_, &PatchMaker::source);
    p.envelopes = several(envelopes_, &PatchMaker::envelope);
    p.streams = several(1 + random_.below(3), &PatchMaker::stream);
    while (sometimes() && p.scenes.size() < 3) {
      p.scenes.push_back({name(), p.streams});
      p.scenes.back().streams.back() = stream();
    }
    while (sometimes()) {
      p.midi.push_back({random_.below(128), random_.below(17), "master/gain", range({-24, 0})});
    }
    return p;
  }

 private:
  bool sometimes() { return random_.chance(0.25); }

  template <typename Enum>
  Enum up_to(Enum last) {
    return static_cast<Enum>(random_.below(static_cast<int>(last) + 1));
  }

  template <typename T>
  std::vector<T> several(int count, T (PatchMaker::*make)()) {
    std::vector<T> items;
    for (int i = 0; i < count; ++i) {
      items.push_back((this->*make)());
    }
    return items;
  }

  /// An end of the range, a number of two decimals, or one of seventeen digits.
  double number(double low, double high) {
    if (random_.chance(0.1)) {
      return random_.chance(0.5) ? low : high;
    }
    const double x = random_.between(low, high);
    const double brief = static_cast<double>(static_cast<std::int64_t>(x * 100)) / 100;
    return std::clamp(sometimes() ? x : brief, low, high);
  }

  Range range(Range within) {
    const double a = number(within.low, within.high);
    const double b = number(within.low, within.high);
    return {std::min(a, b), std::max(a, b)};
  }

  std::string name() {
    const char* names[] = {"", "", "Bells", "a \"b\" \\ ## %s <i>", "Grüße 音 🎵"};
    return names[random_.below(5)];
  }

  double weight() { return sometimes() ? number(0, 1) : random_.below(9); }
  double term() { return number(-1, 1); }

  std::vector<double> curve() {
    std::vector<double> weights;
    if (random_.chance(0.4)) {
      weights = several(random_.below(20), &PatchMaker::weight);
      weights.push_back(1);
    }
    return weights;
  }

  std::vector<Point> points(Range x, Range y) {
    std::vector<Point> list(2 + random_.below(4));
    for (Point& point : list) {
      x.low = number(x.low, x.high);
      point = {x.low, number(y.low, y.high)};
    }
    return list;
  }

  Source source() {
    const auto kind = up_to(SourceKind::live);
    if (kind == SourceKind::factory && options_.recordings) {
      return {.kind = kind, .name = random_.chance(0.5) ? "perc_bell" : "ambi_choir"};
    }
    if (kind == SourceKind::file && options_.recordings) {
      return {.kind = kind, .name = "voix é.wav", .hash = sometimes() ? "" : "0123456789abcdef"};
    }
    if (kind == SourceKind::live && options_.live) {
      return {.kind = kind, .live_seconds = 2};
    }
    Source wave{.wave = up_to(Wave::harmonics)};
    if (wave.wave == Wave::harmonics) {
      wave.harmonics = several(random_.below(6), &PatchMaker::weight);
      wave.harmonics.push_back(0.5);
    }
    return wave;
  }

  Envelope envelope() {
    Envelope e{.shape = {.kind = up_to(EnvelopeKind::points)}};
    if (e.shape.kind == EnvelopeKind::asd || e.shape.kind == EnvelopeKind::fof) {
      e.shape.attack_ms = number(0, 50);
      e.shape.decay_ms = number(0, 50);
    } else if (e.shape.kind == EnvelopeKind::vosim) {
      e.shape.pulses = 1 + random_.below(8);
      e.shape.pulse_ratio = number(0, 1);
    } else if (e.shape.kind == EnvelopeKind::points) {
      e.points = points({0, 1}, {-1, 1});
    }
    return e;
  }

  Range span_of(LaneId id) {
    if (id == LaneId::source || id == LaneId::envelope) {
      return {0, (id == LaneId::source ? sources_ : envelopes_) - 1.0};
    }
    if (options_.extremes) {
      return sometimes() ? parameter(id).allowed : parameter(id).usual;
    }
    if (id == LaneId::density || id == LaneId::duration) {
      return {1, 200};
    }
    return parameter(id).usual;
  }

  Step step(Range span) {
    if (random_.chance(0.5)) {
      return {.value = number(span.low, span.high)};
    }
    Draw draw{.range = range(span), .curve = curve(), .log = span.low > 0 && sometimes()};
    draw.quantize = sometimes() ? number(0.01, 2) : 0;
    if (random_.chance(0.4)) {
      const std::uint64_t m = 2 + random_.bits() % (sometimes() ? 0xffffffff : 100);
      draw.lcg = Lcg{random_.bits() % m, random_.bits() % m, m, random_.bits() % m};
    }
    if (sometimes()) {
      draw.clock_hz = number(0.1, 20);
      draw.glide = random_.chance(0.5);
    }
    if (sometimes()) {
      draw.curve.clear();
      for (double time = number(0, 1); time < 4; time += number(0.5, 3)) {
        draw.keyframes.push_back({time, range(draw.range), curve()});
      }
    }
    return {.draw = draw};
  }

  /// It follows only an earlier lane, so there is no cycle.
  Follow follow(LaneId id, Range span) {
    Follow f{.mapping = up_to(Mapping::points), .combine = up_to(Combine::multiply)};
    if (id != LaneId::ticks && random_.chance(0.5)) {
      f.lane = static_cast<LaneId>(random_.below(static_cast<int>(id)));
    } else {
      f.lfo = {up_to(LfoShape::square), number(0.1, 10), sometimes() ? 4.0 : 0, number(0, 360)};
    }
    if (f.mapping == Mapping::points) {
      f.points = points({-1, 100}, span);
    } else {
      f.factor = number(-2, 2);
      f.shift = number(span.low, span.high);
    }
    return f;
  }

  Lane lane(LaneId id) {
    const Range span = span_of(id);
    Lane result{.locked = random_.chance(0.1)};
    for (int n = sometimes() ? 2 + random_.below(7) : 1; n > 0; --n) {
      result.steps.push_back(step(span));
    }
    const bool index = id == LaneId::source || id == LaneId::envelope;
    const bool costly = id == LaneId::density || id == LaneId::duration || id == LaneId::copies ||
                        id == LaneId::stretch;
    if (!index && (options_.extremes || !costly) && random_.chance(0.15)) {
      result.follow = follow(id, span);
    }
    if ((id == LaneId::pitch || id == LaneId::frequency) && random_.chance(0.5)) {
      result.tuning = sometimes() ? Tuning{"Own", {number(1, 600), 701.955, 1200}, number(-12, 12)}
                                  : Tuning{"dorian", {}, 2};
    }
    return result;
  }

  Stream stream() {
    Stream s{.name = name(), .trigger = up_to(sometimes() ? Trigger::manual : Trigger::poisson)};
    s.signal = s.trigger == Trigger::crossings ? random_.below(sources_) : 0;
    for (const LaneId id : all_lanes) {
      if (random_.chance(0.2)) {
        s.lanes[id] = lane(id);
      }
      if (s.lanes[id] == fixed_lane(parameter(id).default_value)) {
        s.lanes[id].reset();  // as files and links do
      }
    }
    s.level = number(-18, 0);
    s.mute = random_.chance(0.05);
    s.solo = random_.chance(0.05);
    s.locked = sometimes();
    s.normalize = sometimes();
    s.interpolation = up_to(Interpolation::sinc);
    if (sometimes()) {
      s.max_grains = random_.below(64);
      s.start = number(0, 1);
      s.length = number(0, 8);
    }
    if (sometimes()) {
      s.scan = number(-2, 2);
      s.order = up_to(Order::random);
      s.slices = 1 + random_.below(32);
    }
    if (sometimes()) {
      s.modulation = up_to(Modulation::pm);
      s.modulator = sometimes() ? std::optional(random_.below(sources_)) : std::nullopt;
      s.envelope_scales_mod = sometimes();
    }
    if (sometimes()) {
      s.shaper = {up_to(ShaperForm::harmonics), several(1 + random_.below(6), &PatchMaker::term)};
      s.envelope_scales_drive = sometimes();
    }
    if (random_.chance(0.1)) {
      s.notes = Notes{number(36, 84), number(0, 99), number(0, 99),    number(0, 1),
                      number(0, 99),  number(0, 12), random_.below(17)};
    }
    return s;
  }

  Random random_;
  RandomPatchOptions options_;
  int sources_ = 1;
  int envelopes_ = 1;
};

inline Patch random_patch(std::uint64_t seed, RandomPatchOptions options = {}) {
  return PatchMaker(seed, options).patch();
}

}  // namespace quern::test
