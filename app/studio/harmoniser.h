#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "app/jobs/analysis_parcels.h"
#include "app/jobs/job.h"
#include "app/studio/studio.h"

namespace quern {

/// Finds a sound's salient partials and writes them into a stream, once or again and again from the
/// live input. Errors are shown as messages.
class Harmoniser {
 public:
  struct Target {
    std::optional<int> stream;  ///< None: a new cloud of sine grains.
    LaneId lane = LaneId::frequency;
  };

  explicit Harmoniser(Studio& studio) : studio_(studio), job_(studio.platform().jobs()) {}

  void find(const Blob& file, const PartialsRequest& request);
  [[nodiscard]] bool finding() const { return job_.running() && !following_; }
  [[nodiscard]] const std::vector<Partial>& partials() const { return partials_; }
  /// Returns the stream that took them.
  std::optional<int> write(Target target);

  /// Goes on until `stop_following`, an undo, or the end of the piece, the stream or the input.
  /// Its changes in a row are one undo step.
  void follow(Target target);
  void set_count(int count) { count_ = count; }
  void stop_following();
  [[nodiscard]] bool following() const { return following_; }

  /// Call it before each frame. Returns whether anything may look different.
  bool update();

 private:
  std::optional<int> write(Target target, std::string_view label);
  [[nodiscard]] bool overruled() const;
  void listen();
  void heard(const Result<Blobs>& result);

  Studio& studio_;
  Job job_;
  std::vector<Partial> partials_;
  bool changed_ = false;

  bool following_ = false;
  bool capturing_ = false;
  Target target_;
  int count_ = usual_partial_count;
  std::uint64_t identity_ = 0;
  std::uint64_t written_revision_ = 0;
  std::size_t streams_ = 0;
  double next_time_ = 0;
};

}  // namespace quern
