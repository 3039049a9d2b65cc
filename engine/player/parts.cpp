#include "engine/player/parts.h"

#include <algorithm>

#include "engine/grain/live_buffer.h"
#include "engine/patch/voicing.h"
#include "engine/sequence/compile.h"

namespace quern {
namespace {

template <typename T>
std::string key_of(char kind, std::span<const T> items) {
  return kind + std::string(reinterpret_cast<const char*>(items.data()), items.size_bytes());
}

template <typename T>
std::string key_of_value(char kind, const T& value) {
  return key_of(kind, std::span(&value, 1));
}

/// Known by its owner's address, which the part keeps from being used again.
template <typename T>
Part shared_part(const std::shared_ptr<const void>& owner, const std::vector<T>& items) {
  return {key_of_value('a', owner.get()),
          std::uint64_t{items.size()} * sizeof(T),
          {owner, reinterpret_cast<const std::byte*>(items.data())}};
}

/// Known by its content.
template <typename T>
Part owned_part(char kind, std::vector<T> items) {
  const auto owner = std::make_shared<const std::vector<T>>(std::move(items));
  Part part = shared_part(owner, *owner);
  part.key = key_of(kind, std::span(*owner));
  return part;
}

SourcePart source_part(const SharedSource& source) {
  return source ? SourcePart{source->shape, shared_part(source, source->block)} : SourcePart{};
}

SourcePart live_part(double seconds, double rate, int live_sources_before) {
  const SourceShape shape = live_shape(seconds, rate);
  return {shape,
          {key_of_value('l', shape.frames) + key_of_value('#', live_sources_before),
           std::uint64_t{block_size(shape)} * sizeof(float)}};
}

Settings settings_of(const Patch& patch) {
  Settings settings{
      .gain_db = patch.master.gain,
      .reverb = patch.master.reverb,
      .live = patch.live,
      .speakers = static_cast<std::uint32_t>(patch.speakers),
      .limiter = patch.master.limiter ? 1U : 0U,
      .max_grains = static_cast<std::uint32_t>(patch.master.max_grains),
      .stream_count = static_cast<std::uint32_t>(patch.streams.size()),
      .source_count = static_cast<std::uint32_t>(patch.sources.size()),
      .envelope_count = static_cast<std::uint32_t>(patch.envelopes.size()),
  };
  for (std::size_t index = 0; index < patch.streams.size(); ++index) {
    const Stream& stream = patch.streams[index];
    settings.streams[index] = {voicing_of(stream), stream.modulator.value_or(-1)};
  }
  return settings;
}

/// The patch with no grains but those of notes and injections, and no end.
Patch at_rest(const Piece& piece) {
  Patch patch = piece.patch;
  patch.timeline = {};
  for (Stream& stream : patch.streams) {
    stream.start = 0;
    stream.length = 0;
    if (piece.score) {
      stream.notes.reset();
      stream.mute = false;
      stream.solo = false;
    }
    if (!stream.notes) {
      stream.trigger = Trigger::manual;
    }
  }
  return patch;
}

}  // namespace

void Part::read(std::uint64_t offset, std::span<std::byte> out) const {
  if (feed) {
    feed->read(static_cast<std::size_t>(offset / sizeof(float)),
               {reinterpret_cast<float*>(out.data()), out.size() / sizeof(float)});
  } else {
    std::copy_n(data.get() + offset, out.size(), out.data());
  }
}

Recordings recordings_of(const Sources& sources) {
  Recordings recordings;
  for (const SharedSource& source : sources) {
    recordings.push_back(source_part(source));
  }
  return recordings;
}

Recordings recordings_of(const SourceFeeds& feeds) {
  Recordings recordings(feeds.size());
  for (std::size_t index = 0; index < feeds.size(); ++index) {
    if (const auto& feed = feeds[index]) {
      recordings[index] = {feed->shape,
                           {.key = key_of_value('f', static_cast<const void*>(feed.get())),
                            .size = std::uint64_t{block_size(feed->shape)} * sizeof(float),
                            .feed = feed}};
    }
  }
  return recordings;
}

Parts PartMaker::take_apart(const Piece& piece, const Recordings& recordings, double rate) {
  const Patch& patch = piece.patch;
  Parts parts{.settings = settings_of(patch),
              .resting_image = owned_part('i', compile_image(at_rest(piece)))};
  if (piece.score) {
    parts.image = parts.resting_image;
    parts.score = shared_part(piece.score, piece.score->image);
  } else {
    parts.image = owned_part('i', compile_image(patch));
  }
  for (const Envelope& envelope : patch.envelopes) {
    parts.envelopes.push_back({envelope.shape, owned_part('e', envelope.points)});
  }

  std::map<std::string, SourcePart> waves;
  int live_sources = 0;
  for (const Source& source : patch.sources) {
    const std::size_t index = parts.sources.size();
    if (source.kind == SourceKind::live) {
      parts.sources.push_back(live_part(source.live_seconds, rate, live_sources++));
    } else if (source.kind == SourceKind::wave) {
      const std::string key = key_of(static_cast<char>(source.wave), std::span(source.harmonics));
      if (!waves_.contains(key)) {
        waves_[key] = source_part(share(prepare_wave(source.wave, source.harmonics)));
      }
      parts.sources.push_back(waves[key] = waves_[key]);
    } else {
      parts.sources.push_back(index < recordings.size() ? recordings[index] : SourcePart{});
    }
  }
  waves_ = std::move(waves);
  return parts;
}

}  // namespace quern
