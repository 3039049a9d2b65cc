#include "engine/player/binding.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "engine/score/cursor.h"
#include "engine/sequence/compile.h"

namespace quern {
namespace {

/// False for NaN.
bool within(double value, double low, double high) { return value >= low && value <= high; }

bool is_valid(const Voicing& voicing) {
  // A bool from outside may hold any byte, so it is first looked at as one.
  const auto bytes = protocol::bytes_of(voicing);
  return bytes[offsetof(Voicing, envelope_scales_mod)] <= std::byte{1} &&
         bytes[offsetof(Voicing, envelope_scales_drive)] <= std::byte{1} &&
         voicing.interpolation <= Interpolation::sinc && voicing.modulation <= Modulation::pm &&
         voicing.shaper_terms <= voicing.shaper.size() &&
         std::all_of(voicing.shaper.begin(), voicing.shaper.end(),
                     [](float term) { return std::isfinite(term); });
}

bool is_valid(const Settings& settings) {
  const auto& [mix, decay, damping] = settings.reverb;
  const auto& [dry, wet, feedback] = settings.live;
  const bool master = within(settings.gain_db, -400, 100) && within(mix, 0, 1) &&
                      within(decay, 1e-3, 1e4) && within(damping, 0, 1) && within(dry, 0, 1) &&
                      within(wet, 0, 1) && within(feedback, 0, 1);
  const bool counts = within(settings.speakers, 1, limits::speakers) &&
                      within(settings.max_grains, 1, limits::grains_at_once) &&
                      settings.stream_count <= limits::streams &&
                      settings.source_count <= limits::sources &&
                      settings.envelope_count <= limits::envelopes;
  return master && counts &&
         std::all_of(settings.streams.begin(), settings.streams.end(), [&](const auto& stream) {
           return is_valid(stream.voicing) &&
                  stream.modulator < static_cast<std::int32_t>(settings.source_count);
         });
}

bool is_valid(const EnvelopeView& envelope) {
  const EnvelopeShape& shape = envelope.shape;
  if (shape.kind > EnvelopeKind::points || !within(shape.pulses, 1, 64) ||
      !within(shape.pulse_ratio, 0, 1) || !within(shape.attack_ms, 0, 1e6) ||
      !within(shape.decay_ms, 0, 1e6) || envelope.points.size() > limits::points ||
      (shape.kind == EnvelopeKind::points && envelope.points.empty())) {
    return false;
  }
  double x = 0;
  for (const Point& point : envelope.points) {
    if (!within(point.x, x, 1) || !within(point.y, -1, 1)) {
      return false;
    }
    x = point.x;
  }
  return true;
}

std::optional<std::span<std::byte>> find_aligned(std::span<std::byte> arena,
                                                 protocol::Block block) {
  return block.offset % protocol::block_alignment == 0 ? find_block(arena, block) : std::nullopt;
}

bool read_source(std::span<const std::byte>& tail, std::span<std::byte> arena, SourceView& view) {
  const auto source = protocol::take<protocol::BoundSource>(tail);
  if (!source || !is_valid(source->shape)) {
    return false;
  }
  const auto block = find_aligned(
      arena, {source->offset, std::uint64_t{block_size(source->shape)} * sizeof(float)});
  view = block ? SourceView{source->shape, reinterpret_cast<const float*>(block->data())}
               : SourceView{};
  return true;
}

bool read_envelope(std::span<const std::byte>& tail, std::span<std::byte> arena,
                   EnvelopeView& view) {
  const auto envelope = protocol::take<protocol::BoundEnvelope>(tail);
  const auto block = envelope ? find_aligned(arena, envelope->points) : std::nullopt;
  if (!block) {
    return false;
  }
  view = {envelope->shape,
          {reinterpret_cast<const Point*>(block->data()), block->size() / sizeof(Point)}};
  return is_valid(view);
}

}  // namespace

std::optional<std::span<std::byte>> find_block(std::span<std::byte> arena, protocol::Block block) {
  if (block.offset > arena.size() || block.size > arena.size() - block.offset) {
    return std::nullopt;
  }
  return arena.subspan(static_cast<std::size_t>(block.offset),
                       static_cast<std::size_t>(block.size));
}

bool read_binding(const protocol::Bind& bind, std::span<const std::byte> tail,
                  std::span<std::byte> arena, Setup& setup) {
  const auto image = find_aligned(arena, bind.image);
  const auto resting_image = find_aligned(arena, bind.resting_image);
  const auto score = find_aligned(arena, bind.score);
  if (!is_valid(bind.settings) || !image || !resting_image || !score || !is_valid_image(*image) ||
      !is_valid_image(*resting_image) || !(score->empty() || is_valid_score_image(*score))) {
    return false;
  }
  setup.settings = bind.settings;
  setup.image = *image;
  setup.resting_image = *resting_image;
  setup.score = *score;
  for (std::uint32_t index = 0; index < bind.settings.source_count; ++index) {
    if (!read_source(tail, arena, setup.source_slots[index])) {
      return false;
    }
  }
  for (std::uint32_t index = 0; index < bind.settings.envelope_count; ++index) {
    if (!read_envelope(tail, arena, setup.envelope_slots[index])) {
      return false;
    }
  }
  return records_safely(setup, setup);
}

bool records_safely(const Setup& recorder, const Setup& other) {
  for (const SourceView& live : recorder.sources()) {
    if (live.shape.form != SourceForm::live) {
      continue;
    }
    const bool shared =
        std::any_of(other.sources().begin(), other.sources().end(), [&](const SourceView& source) {
          return source.block == live.block && source.shape == live.shape;
        });
    if (other.parts_in(memory_of(live)) > (shared ? 1 : 0)) {
      return false;
    }
  }
  return true;
}

}  // namespace quern
