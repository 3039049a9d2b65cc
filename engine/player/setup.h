// A piece as the audio thread holds it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/base/limits.h"
#include "engine/grain/envelope.h"
#include "engine/grain/source.h"
#include "engine/grain/voicing.h"
#include "engine/patch/patch.h"

namespace quern {

/// All of a piece that has a fixed size. Plain data.
struct Settings {
  struct StreamSound {
    Voicing voicing;
    std::int32_t modulator = -1;  ///< A source. Negative: a sine.
  };

  double gain_db = 0;
  Reverb reverb;
  LiveMix live;
  std::uint32_t speakers = 2;
  std::uint32_t limiter = 1;
  std::uint32_t max_grains = limits::grains_at_once;
  std::uint32_t stream_count = 0;
  std::uint32_t source_count = 0;
  std::uint32_t envelope_count = 0;
  std::array<StreamSound, limits::streams> streams{};
};

/// It borrows all that it points to, for as long as Performer::uses finds it.
struct Setup {
  Settings settings;
  std::span<const std::byte> image;  ///< What the sequencer runs while the streams play.
  /// The same with only notes and injected grains, for while stopped and beside a score.
  std::span<const std::byte> resting_image;
  std::span<const std::byte> score;  ///< Empty: the streams play.
  /// The performer records into the blocks of live sources.
  std::array<SourceView, limits::sources> source_slots{};
  std::array<EnvelopeView, limits::envelopes> envelope_slots{};

  [[nodiscard]] std::span<const SourceView> sources() const {
    return {source_slots.data(), settings.source_count};
  }
  [[nodiscard]] std::span<const EnvelopeView> envelopes() const {
    return {envelope_slots.data(), settings.envelope_count};
  }
  [[nodiscard]] bool has_live_source() const;
  /// How many of the things that it points to lie partly in this memory.
  [[nodiscard]] int parts_in(std::span<const std::byte> memory) const;
};

/// The whole block of a source.
std::span<const std::byte> memory_of(const SourceView& source);

}  // namespace quern
