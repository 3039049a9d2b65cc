#include "engine/score/keyboard.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"
#include "engine/score/image.h"

namespace quern {
namespace {

constexpr int grains_in_quantum = 1024;

}  // namespace

void ChartKeyboard::open(std::span<const std::byte> image) {
  image_ = image;
  grain_ = default_grain();
  keys_.fill({});
}

void ChartKeyboard::note_on(int key, double velocity, double now) {
  note_off(key);
  const auto view = score_image::open(image_);
  if (!view || view->header.kind != ScoreKind::chart || key < 0 || !(velocity > 0)) {
    return;
  }
  const auto gives_way = [](const Key& a, const Key& b) {
    return (a.key < 0) != (b.key < 0) ? a.key < 0 : a.start < b.start;
  };
  *std::min_element(keys_.begin(), keys_.end(), gives_way) = {
      .key = key, .start = now, .gain_db = math::gain_to_db(std::min(velocity, 1.0))};
}

void ChartKeyboard::note_off(int key) {
  for (Key& held : keys_) {
    if (held.key == key) {
      held.released = true;
    }
  }
}

void ChartKeyboard::set_sustain(bool down) { sustain_ = down; }

void ChartKeyboard::set_bend(double semitones) { bend_ = std::isfinite(semitones) ? semitones : 0; }

void ChartKeyboard::begin() { work_left_ = grains_in_quantum; }

const Grain* ChartKeyboard::next(double until) {
  const auto view = playing() ? score_image::open(image_) : std::nullopt;
  if (!view) {
    return nullptr;
  }
  const score_image::Instrument instrument = view->instruments[view->header.keyboard_instrument];
  const auto written = [&](const Key& key) {
    return view->grains[instrument.first_grain + key.next_grain];
  };
  // A key cannot sound before it is pressed, so an instrument that starts early waits.
  const double lead = std::min(0.0, view->grains[instrument.first_grain].onset);
  while (work_left_ > 0) {
    Key* earliest = nullptr;
    double onset = until;
    for (Key& key : keys_) {
      const double wait = written(key).onset - lead;
      // However short the touch, the grains at the note's very start sound.
      const bool over = key.released && !sustain_ && wait > 0;
      if (over || key.next_grain >= instrument.grains || !std::isfinite(key.start + wait)) {
        key.key = -1;
      }
      if (key.key >= 0 && key.start + wait < onset) {
        earliest = &key;
        onset = key.start + wait;
      }
    }
    if (earliest == nullptr) {
      return nullptr;
    }
    --work_left_;
    const score_image::Note note{.hertz = math::note_to_hz(earliest->key + bend_),
                                 .gain_db = instrument.keyboard_gain_db + earliest->gain_db};
    const bool sounds = score_image::voice(view->header, note, written(*earliest), grain_);
    ++earliest->next_grain;
    if (sounds) {
      grain_.time = onset;
      return &grain_;
    }
  }
  return nullptr;
}

bool ChartKeyboard::playing() const {
  return std::any_of(keys_.begin(), keys_.end(), [](const Key& key) { return key.key >= 0; });
}

}  // namespace quern
