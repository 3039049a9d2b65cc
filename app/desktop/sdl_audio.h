#pragma once

#include <array>
#include <cstdint>
#include <memory>

#include "app/studio/platform.h"
#include "engine/dsp/bus.h"
#include "engine/player/engine.h"
#include "engine/player/ring.h"

namespace quern {

/// An Engine on SDL's default output, fed by one of its capture devices.
class SdlAudio : public AudioDevice {
 public:
  /// With 0 `outputs` it opens as many as the device has.
  explicit SdlAudio(int outputs) : wanted_outputs_(outputs) {}
  ~SdlAudio() override;
  SdlAudio(const SdlAudio&) = delete;
  SdlAudio& operator=(const SdlAudio&) = delete;

  void start(Callback<Status> done) override { done(open_output()); }
  [[nodiscard]] State state() const override;
  Connection& connection() override { return engine_->connection(); }

  void open_input(const std::string& id, Callback<Status> done) override;
  void close_input() override;
  std::vector<InputDevice> inputs() override;

 private:
  static constexpr std::size_t most_outputs = 8;  // SDL's limit

  Status start_sdl();
  Status open_output();
  // On SDL's output thread.
  void play(std::span<float> interleaved);
  void take_captured(std::size_t frames, std::size_t block_frames);

  int wanted_outputs_;
  bool sdl_started_ = false;
  std::uint32_t output_device_ = 0;
  std::uint32_t input_device_ = 0;
  State state_;
  std::unique_ptr<Engine> engine_;

  Ring captured_{std::size_t{1} << 18};  ///< Stereo frames, from SDL's capture thread.
  bool capture_flows_ = false;
  std::size_t output_count_ = 2;
  std::array<Track, 2> input_{};
  std::array<Track, most_outputs> output_{};
};

}  // namespace quern
