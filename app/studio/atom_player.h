#pragma once

#include <cstdint>
#include <functional>

#include "app/jobs/job.h"
#include "app/studio/studio.h"

namespace quern {

enum class Hearing : std::uint8_t { nothing, original, atoms, residual };

/// Loops one side of an analysis in place of the document, which stays as it is. Changing sides
/// keeps the place, so that they can be compared.
class AtomPlayer {
 public:
  /// `input_for` gives the input of the job that makes what is to be heard.
  AtomPlayer(Studio& studio, std::function<Blobs(Hearing)> input_for);

  void hear(Hearing hearing);
  [[nodiscard]] Hearing hearing() const { return hearing_; }
  /// Whether what is asked for has yet to reach the engine.
  [[nodiscard]] bool preparing() const { return stale_ || job_.running(); }
  /// The atoms have changed.
  void refresh();

  void seek(double seconds);
  [[nodiscard]] double position() const;

  void update();

 private:
  void play(const Result<Blobs>& result, double seconds);

  Studio& studio_;
  std::function<Blobs(Hearing)> input_for_;
  Job job_;
  Hearing hearing_ = Hearing::nothing;
  bool stale_ = false;
  bool sounding_ = false;
  double cue_ = 0;
  double cued_at_ = -1;
};

}  // namespace quern
