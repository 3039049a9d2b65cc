// What the user is looking at. None of it is part of the piece.
#pragma once

#include <cstdint>

#include "engine/patch/patch.h"

namespace quern::ui {

/// The tabs in the centre.
enum class Tab : std::uint8_t { play, timeline, score, analyse };
/// The tabs of the inspector.
enum class Page : std::uint8_t { step, stream, timbre, source, envelope };
/// The one panel that a small screen shows.
enum class Area : std::uint8_t { streams, play, lanes, step };
enum class Sheet : std::uint8_t { none, presets, exporting, keys, microphone };

struct View {
  Tab tab = Tab::play;
  Page page = Page::step;
  Area area = Area::play;
  Sheet asked = Sheet::none;  ///< A dialog to open in this frame.

  /// The selection. At the start of a frame each index is within the patch, though `stream` names
  /// nothing where there are no streams, and the lane may be at its default.
  int stream = 0;
  LaneId lane = LaneId::pitch;
  int step = 0;
  int source = 0;
  int envelope = 0;

  /// GrainFeed::received when the piece was opened.
  std::uint64_t earlier_grains = 0;

  bool compact = false;  ///< Panels are tabs, as on a phone.
  bool reduced_motion = false;
  float lanes_share = 0.44F;  ///< Of the centre's height.
  int octave = 4;             ///< Of the computer keyboard's lowest C.
  double mutation = 0.3;

  /// Opens a page of the inspector, on a small screen too.
  void inspect(Page wanted) {
    page = wanted;
    area = Area::step;
  }
  /// Selects a stream's most telling step: a draw, where it has one.
  void select_stream(const Patch& patch, int index);
  void keep_within(const Patch& patch);

  /// Null where the patch has no such thing.
  [[nodiscard]] const Stream* stream_in(const Patch& patch) const;
  [[nodiscard]] const Lane* lane_in(const Patch& patch) const;
  [[nodiscard]] const Step* step_in(const Patch& patch) const;
};

}  // namespace quern::ui
