// Atoms in the plane of time and frequency, over the sound's waveform.
#pragma once

#include <optional>
#include <span>

#include "app/studio/analyser.h"
#include "app/ui/kit/box.h"
#include "app/ui/kit/press.h"
#include "engine/analysis/partials.h"

namespace quern::ui {

class AtomPlane {
 public:
  /// A drag sets the times and frequencies of `selection`, and a click lets go of them. The
  /// waveform is where to seek.
  void draw(Box box, Analyser& analyser, Region& selection, std::span<const Partial> partials);

 private:
  void frame(const Analyser& analyser, const Region& selection);
  [[nodiscard]] ImVec2 point(double seconds, double hz) const;
  [[nodiscard]] double seconds_at(ImVec2 point) const;
  [[nodiscard]] double hz_at(ImVec2 point) const;

  void select(const Press& press, Region& selection) const;
  void zoom_button(Box box, const Region& selection);
  void paint_grid(Box ruler) const;
  void paint_atoms(std::span<const Atom> atoms, const Region& selection) const;
  void paint_selection(const Region& selection) const;
  void waveform(Box strip, Analyser& analyser) const;

  Box plane_;
  std::optional<Region> zoom_;
  Range seconds_;
  Range octaves_;  ///< log2 of the frequency.
};

}  // namespace quern::ui
