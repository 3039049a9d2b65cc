// Rendering and listing faster than real time, in memory that does not grow with the length.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "engine/base/audio.h"
#include "engine/grain/grain.h"
#include "engine/player/midi.h"
#include "engine/player/sources.h"
#include "engine/score/piece.h"

namespace quern {

/// What the pointer and the span refer to must outlive the render.
struct RenderOptions {
  double rate = 48000;
  const Audio* input = nullptr;  ///< Feeds the live source, at any rate.
  std::span<const MidiEvent>
      midi;  ///< In time order. Controllers act through the patch's bindings.
};

/// Plays a valid piece from its start. The sources are shared, not copied.
class OfflineRenderer {
 public:
  OfflineRenderer(const Piece& piece, const Sources& sources, const RenderOptions& options = {});
  ~OfflineRenderer();
  OfflineRenderer(const OfflineRenderer&) = delete;
  OfflineRenderer& operator=(const OfflineRenderer&) = delete;

  [[nodiscard]] int speakers() const;
  /// Writes the next `frames` frames, any number, to one buffer for each speaker.
  void render(std::span<float* const> speakers, std::size_t frames);
  /// Grains so far, and those that a cap left out.
  [[nodiscard]] std::uint64_t started() const;
  [[nodiscard]] std::uint64_t skipped() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The first `seconds` of a piece, all in memory.
Audio render_audio(const Piece& piece, const Sources& sources, double seconds,
                   const RenderOptions& options = {});

/// Calls `visit` for each grain that sounds and starts before `seconds`, in time order, until it
/// returns false or no more can come. Only streams that follow a signal need `sources`.
/// With live input or MIDI the piece is rendered to find them, and an endless listing ends a
/// minute after the last grain, input and event. Returns how many grains a cap left out.
std::uint64_t list_grains(const Piece& piece, const Sources& sources, double seconds,
                          const std::function<bool(const Grain&)>& visit,
                          const RenderOptions& options = {});

}  // namespace quern
