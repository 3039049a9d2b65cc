#include "app/ui/stage/piano.h"

#include <array>
#include <vector>

#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "engine/patch/values.h"

namespace quern::ui {
namespace {

struct Key {
  int note = 0;
  Box box;
  bool black = false;
};

/// White keys first, so that the black ones lie over them.
std::vector<Key> lay_out_keys(Box box, int lowest, int octaves) {
  static constexpr std::array<int, 7> white_notes{0, 2, 4, 5, 7, 9, 11};
  const int whites = 7 * octaves + 1;
  std::vector<Key> keys;
  for (int i = 0; i < whites; ++i) {
    keys.push_back({lowest + 12 * (i / 7) + white_notes[i % 7], box.column(i, whites, 1)});
  }
  for (int i = 0; i + 1 < whites; ++i) {
    const Key white = keys[i];
    if (keys[i + 1].note - white.note == 2) {
      const float width = std::round(white.box.width * 0.6F);
      keys.push_back({white.note + 1,
                      {white.box.right() - std::floor(width / 2), box.y, width, box.height * 0.6F},
                      true});
    }
  }
  return keys;
}

}  // namespace

void Piano::draw(Context& context, Box box) {
  MidiControl& midi = context.studio.midi();
  const int octaves = std::clamp(static_cast<int>(box.width / 180), 1, 5);
  const int lowest =
      std::clamp(12 * (context.view.octave + 1 - (octaves - 1) / 2), 0, 120 - 12 * octaves);
  const Press touch =
      press("piano", box, "Play here, on the keys A W S E D …, or by MIDI", Grab::all);
  std::optional<int> wanted;
  for (const Key& key : lay_out_keys(box, lowest, octaves)) {
    const Colour rest = key.black ? colour::well : mixed(colour::muted, colour::text, 0.6F);
    fill(key.box, midi.held(key.note) ? colour::accent : rest, 2);
    if (key.note % 12 == 0) {
      text(Box(key.box).cut_bottom(16), note_name(key.note),
           {Face::small, colour::line, Align::centre});
    }
    if (touch.held && key.box.inset(-0.5F, 0).contains(touch.at)) {
      wanted = key.note;
    }
  }
  if (wanted != note_) {
    if (note_) {
      midi.note_off(*note_);
    }
    if (wanted) {
      midi.note_on(*wanted);
    }
    note_ = wanted;
  }
}

}  // namespace quern::ui
