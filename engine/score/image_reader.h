#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/score/image.h"

namespace quern::score_image {

/// One pass over the grains of an image, in time order and in the score's own time. A chart's
/// notes are merged as they are needed, so its grains never exist all at once. Only the
/// constructor allocates.
class Reader {
 public:
  enum class Step : std::uint8_t {
    grain,    ///< `grain()` is the next one.
    working,  ///< No grain yet. Each step takes little time, so that a caller can ration them.
    waiting,  ///< The next grain starts at `until` or later.
    done,
  };

  Reader();

  /// An image that is not valid has no grains.
  void open(std::span<const std::byte> image);
  /// Goes to the first grain that starts at `seconds` or later.
  void seek(double seconds);
  Step step(double until);

  [[nodiscard]] bool done() const { return next_entry_ >= header().entries && open_.empty(); }
  [[nodiscard]] const Header& header() const { return view_.header; }
  Grain& grain() { return grain_; }

 private:
  struct OpenNote {
    double onset;
    std::uint32_t note;
    std::uint32_t grain;  ///< Counted within the note.

    /// For a heap with the earliest on top, and the older note where onsets tie.
    bool operator<(const OpenNote& other) const {
      return onset != other.onset ? onset > other.onset : note > other.note;
    }
  };

  Step step_list(double until);
  Step step_chart(double until);
  void keep_open(std::uint32_t index, const Note& note, std::uint32_t grain);

  View view_;
  double from_ = 0;
  std::uint32_t next_entry_ = 0;
  std::vector<OpenNote> open_;
  Grain grain_;
};

}  // namespace quern::score_image
