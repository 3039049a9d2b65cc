#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "engine/grain/envelope.h"
#include "engine/grain/grain.h"
#include "engine/grain/quantum.h"
#include "engine/grain/source.h"
#include "engine/grain/voicing.h"

namespace quern {

/// Grains in one group share a gain that may move while they sound: a mute, or a note's ADSR.
inline constexpr int group_count = 512;

/// What a grain's indices stand for. Only the sources' blocks and the envelope's points must
/// outlive the call, for as long as Renderer::reads finds them.
struct Material {
  const SourceView* source = nullptr;
  const EnvelopeView* envelope = nullptr;
  const Voicing* voicing = nullptr;
  const SourceView* modulator = nullptr;  ///< None: a sine.
  int group = 0;
};

/// Turns grains into sound, one quantum at a time: begin, start for each new grain, finish.
/// Only the constructor allocates. One thread uses it.
class Renderer {
 public:
  explicit Renderer(double rate);
  ~Renderer();
  Renderer(const Renderer&) = delete;
  Renderer& operator=(const Renderer&) = delete;

  /// Between quanta. Sounding grains keep their place in the room.
  void set_speakers(int speakers);
  /// Between quanta. The group's gain, at first 1, moves there in a line over the next quantum.
  void set_group_gain(int group, float gain);
  /// Between quanta. The same at once, for a group with no grains.
  void reset_group_gain(int group, float gain);

  /// Opens a quantum.
  void begin();
  /// Adds a grain. `onset` is in frames from the start of this quantum, with its fraction, and
  /// at most quantum_frames. A negative onset joins the grain part of the way through.
  /// `grain.time` only seeds noise. Returns false if no voice is free.
  bool start(const Grain& grain, double onset, const Material& material);
  /// Plays the quantum and writes quantum_frames frames for each speaker.
  void finish(std::span<float* const> speakers);

  /// Between quanta. Ends a group's grains without a click, within `fade_quanta` quanta.
  void fade_out_group(int group);
  static constexpr int fade_quanta = 4;
  /// Between quanta. Drops every grain at once.
  void clear();

  /// Whether a sounding grain reads from this memory.
  [[nodiscard]] bool reads(std::span<const std::byte> memory) const;
  /// Whether nothing is left to sound, the ringing of filters included.
  [[nodiscard]] bool silent() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern
