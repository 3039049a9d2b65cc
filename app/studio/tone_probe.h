#pragma once

#include <cstdint>
#include <vector>

#include "app/jobs/job.h"
#include "app/studio/studio.h"
#include "engine/analysis/tone_study.h"

namespace quern {

/// Keeps the spectrum of one grain of one stream up to date with the document.
class ToneProbe {
 public:
  explicit ToneProbe(Studio& studio) : studio_(studio), job_(studio.platform().jobs()) {}

  /// Call it in each frame that shows the result. `number` counts the stream's grains from 0.
  void look_at(int stream, int number);

  /// The grain and its voicing, at once. Its waves are left as sines.
  [[nodiscard]] const Tone& tone() const { return tone_; }
  /// It follows a moment later.
  [[nodiscard]] const ToneStudy& study() const { return study_; }
  [[nodiscard]] double rate() const { return subject_.rate; }
  [[nodiscard]] bool busy() const { return stale_ || job_.running(); }

 private:
  /// All that the study depends on.
  struct Subject {
    Stream stream;
    std::vector<Source> sources;
    std::uint32_t seed = 0;
    std::uint64_t sounds_revision = 0;
    int index = -1;
    int number = 0;
    double rate = 48000;
    bool operator==(const Subject&) const = default;
  };

  void measure();

  Studio& studio_;
  Job job_;
  Subject subject_;
  bool stale_ = false;
  Tone tone_;
  ToneStudy study_;
};

}  // namespace quern
