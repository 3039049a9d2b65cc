#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "app/studio/transport.h"

namespace quern {

enum class MicrophoneState : std::uint8_t { off, opening, on };

/// The microphone and the live source. Its level is in Meters::input_peak.
class LiveInput {
 public:
  LiveInput(Platform& platform, Document& document, Sounds& sounds, Transport& transport,
            Messages& messages);

  /// Call it only for the user's own click, after a warning about feedback. A patch without a live
  /// source gets the live effect. An empty id is the default device.
  void start(const std::string& device = {});
  void stop();
  [[nodiscard]] MicrophoneState state() const { return state_; }
  [[nodiscard]] const std::string& device() const { return device_; }
  [[nodiscard]] std::vector<InputDevice> devices() const { return platform_.audio().inputs(); }

  /// The patch's first live source.
  [[nodiscard]] std::optional<int> source() const;
  /// One peak for each quantum that was recorded, newest last.
  [[nodiscard]] std::span<const float> peaks() const { return transport_.client().live_peaks(); }
  [[nodiscard]] double peaks_per_second() const;

  void freeze(bool frozen);
  [[nodiscard]] bool frozen() const { return frozen_; }
  /// Adds what the buffer holds as a source.
  void keep();
  /// Gives what the buffer holds as a WAV file.
  void capture(Callback<Result<Blob>> done);

  void update();

 private:
  void opened(const Status& status);

  Platform& platform_;
  Document& document_;
  Sounds& sounds_;
  Transport& transport_;
  Messages& messages_;
  MicrophoneState state_ = MicrophoneState::off;
  std::string device_;
  bool frozen_ = false;
  int kept_ = 0;
  std::vector<Callback<Result<Blob>>> capturing_;
  double capture_began_ = 0;
};

}  // namespace quern
