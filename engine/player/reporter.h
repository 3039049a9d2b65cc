#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>

#include "engine/dsp/random.h"
#include "engine/player/performer.h"
#include "engine/player/protocol.h"
#include "engine/player/ring.h"

namespace quern {

/// Writes the engine's reports. When the client stops reading, pictures and meters are dropped long
/// before the ring is full, which leaves the room to recorded sound.
class Reporter : public GrainWatcher {
 public:
  explicit Reporter(double rate);

  Ring& ring() { return ring_; }

  void on_grain(const Grain& grain, const PerLane<std::uint8_t>* steps, double onset) override;
  /// After each quantum.
  void on_quantum(const Performer& performer, ConstBus speakers, const StereoTrack& input);

  /// An answer must arrive, so a command is obeyed only while this holds.
  [[nodiscard]] bool can_answer() const { return ring_.room() >= room_for_answer; }
  template <typename Message>
  void answer(const Message& message) {
    send(message, ring_bytes);
  }

  void record(std::uint32_t take);
  void fetch_live(const Setup& setup, std::uint32_t source);
  void note_cue() { ++status_.meters.cues; }
  void note_underrun() { ++status_.meters.underruns; }
  void note_time_spent(double seconds, std::size_t frames);
  [[nodiscard]] float load() const { return status_.meters.load; }

 private:
  static constexpr std::size_t ring_bytes = std::size_t{8} << 20;
  static constexpr std::size_t room_for_answer = 1024;

  /// Keeps a share of one stream's grains, chosen at random.
  struct Sampler {
    float weight = 1;
    std::uint64_t threshold = ~std::uint64_t{0};
    std::uint32_t seen = 0;
    std::uint32_t sent = 0;
  };

  struct Recording {
    std::uint32_t take = 0;      ///< 0: none.
    std::uint32_t channels = 0;  ///< 0 until the first frame.
    bool sounding = false;
    std::uint64_t frames = 0;
  };

  struct LiveCopy {
    SourceView source;
    std::size_t oldest = 0;
    std::size_t frames_sent = 0;
  };

  /// Sends nothing if the ring would then hold more than `most_waiting`.
  template <typename Message>
  bool send(const Message& message, std::size_t most_waiting,
            std::initializer_list<std::span<const std::byte>> tail = {});

  void meter(const Performer& performer, ConstBus speakers, const StereoTrack& input);
  void adjust_samplers();
  void send_recorded(ConstBus speakers);
  void send_live_frames(const Setup& setup);

  double rate_;
  float peak_fall_;
  Ring ring_{ring_bytes};
  std::uint64_t quanta_ = 0;
  protocol::Status status_;
  Random random_{1};
  std::array<Sampler, limits::streams> samplers_{};
  Recording recording_;
  std::optional<LiveCopy> live_copy_;
};

template <typename Message>
bool Reporter::send(const Message& message, std::size_t most_waiting,
                    std::initializer_list<std::span<const std::byte>> tail) {
  std::size_t tail_bytes = 0;
  for (const auto bytes : tail) {
    tail_bytes += bytes.size();
  }
  const protocol::Header header = protocol::header_of(message, tail_bytes);
  if (ring_.waiting() + sizeof(header) + header.size > most_waiting) {
    return false;
  }
  ring_.write(protocol::bytes_of(header));
  ring_.write(protocol::bytes_of(message));
  for (const auto bytes : tail) {
    ring_.write(bytes);
  }
  return true;
}

}  // namespace quern
