#include "engine/compose/seeds/sketch.h"

#include <algorithm>
#include <cmath>

#include "engine/compose/seeds/loudness.h"

namespace quern::seeds {
namespace {

void shift(Range& range, double by) { range = {tenths(range.low + by), tenths(range.high + by)}; }

void shift(Lane& lane, double by) {
  for (Step& step : lane.steps) {
    if (!step.draw) {
      step.value = tenths(step.value + by);
      continue;
    }
    shift(step.draw->range, by);
    for (Keyframe& keyframe : step.draw->keyframes) {
      shift(keyframe.range, by);
    }
  }
}

void play_in_scale(Part& part, const Lane& lane, int tonic, std::string_view scale) {
  part.play(lane, tonic);
  const double root = tonic - part.material.note;
  part.stream.lanes[LaneId::pitch]->tuning =
      Tuning{.name = std::string(scale), .root = tenths(root - 12 * std::floor(root / 12))};
}

template <typename T>
double index_adding(std::vector<T>& items, const T& item) {
  const auto index = std::find(items.begin(), items.end(), item) - items.begin();
  if (static_cast<std::size_t>(index) == items.size()) {
    items.push_back(item);
  }
  return static_cast<double>(index);
}

Source source_of(const Material& material) {
  if (!material.sound.empty()) {
    return {.kind = SourceKind::factory, .name = std::string(material.sound)};
  }
  Source source{.wave = material.wave};
  if (material.wave == Wave::harmonics) {
    source.harmonics = {1, 0.6, 0.3, 0.35, 0, 0.15, 0, 0.1};
  }
  return source;
}

}  // namespace

Part::Part(std::string_view name, Trigger trigger, const Material& material, const Window& window)
    : stream{.name = std::string(name), .trigger = trigger}, material(material), window(window) {
  const Range region = material.region;
  set(LaneId::position,
      region.low == region.high ? steps({region.low}) : any(region.low, region.high));
}

Part::~Part() = default;

void Part::set(LaneId id, double value) { set(id, steps({value})); }

void Part::set(LaneId id, const Lane& lane) {
  if (lane == steps({parameter(id).default_value})) {
    stream.lanes[id].reset();
  } else {
    stream.lanes[id] = lane;
  }
}

void Part::play(Lane lane, int base) {
  if (material.sound.empty()) {
    const auto octaves = static_cast<int>(std::round((base - 69) / 12.0));
    material.note = 69 + 12 * octaves;
    set(LaneId::frequency, std::ldexp(440, octaves));
  }
  shift(lane, base - material.note);
  stream.lanes[LaneId::pitch] = lane;
}

void Part::modulate(double ratio, const Lane& index) {
  stream.modulation = Modulation::pm;
  stream.envelope_scales_mod = true;
  set(LaneId::mod_ratio, ratio);
  set(LaneId::mod_amount, index);
}

Sketch::Sketch(std::uint32_t seed) : dice(seed), key(choose_key(dice)) {
  patch.seed = seed;
  patch.envelopes.clear();
}

void Sketch::play_chords(Part& part, const Lane& lane, int note) const {
  const std::vector<double> roots(key.chords.begin(), key.chords.end());
  play_in_scale(part, in_sections(lane, Combine::add, roots, key.round_beats), key.tonic_near(note),
                key.mode);
}

void Sketch::play_melody(Part& part, const Lane& lane, int note) const {
  play_in_scale(part, lane, key.tonic_near(note), key.melody_scale);
}

void Sketch::play_recorded_chord(Part& part, const Lane& lane) const {
  const int a_little_lower = static_cast<int>(part.material.note) - 1;
  part.play(lane, key.tonic_near(a_little_lower - key.relative_minor) + key.relative_minor);
}

void Sketch::add(const Part& part, double db) {
  Part done = part;
  done.set(LaneId::source, index_adding(patch.sources, source_of(part.material)));
  done.set(LaneId::envelope, index_adding(patch.envelopes, Envelope{.shape = part.window.shape}));
  Lane gain = part.stream.lanes[LaneId::gain].value_or(steps({0}));
  shift(gain, std::round(db - part.material.db -
                         expected_db(part.stream, patch.tempo, part.window.power)));
  done.set(LaneId::gain, gain);
  if (const std::optional<Lane> pitch = done.stream.lanes[LaneId::pitch]) {
    done.set(LaneId::pitch, *pitch);
  }
  patch.streams.push_back(done.stream);
}

void Sketch::set_room(Room room) {
  patch.master.reverb = {.mix = room.mix_percent / 100.0,
                         .decay = static_cast<double>(room.seconds)};
}

double Sketch::loop_timeline() {
  patch.timeline.length = key.round_beats * 60 / patch.tempo;
  return patch.timeline.length;
}

double Sketch::ms_of_ticks(double ticks) const { return three_digits(ticks * 1875 / patch.tempo); }

}  // namespace quern::seeds
