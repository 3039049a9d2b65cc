#include "app/studio/sound_cache.h"

#include "engine/patch/factory_sounds.h"

namespace quern {
namespace {

constexpr int loads_at_once = 3;
/// About 48 MB once prepared: enough that the dice and undo seldom decode a sound again.
constexpr std::uint64_t spare_samples = 6'000'000;

}  // namespace

std::string user_sound_key(const std::string& hash) { return "sounds/" + hash; }

std::string sound_key(const Source& source) {
  if (source.kind == SourceKind::factory) {
    return "factory/" + source.name;
  }
  return source.kind == SourceKind::file ? user_sound_key(source.hash) : std::string();
}

const Sound& SoundCache::want(const Source& source) {
  std::shared_ptr<Entry>& entry = entries_[sound_key(source)];
  if (!entry) {
    entry = std::make_shared<Entry>(platform_.jobs());
    entry->source = source;
  }
  entry->used = ++uses_;
  return entry->sound;
}

const Sound* SoundCache::find(const std::string& key) const {
  const auto found = entries_.find(key);
  return found == entries_.end() ? nullptr : &found->second->sound;
}

void SoundCache::trim(const std::set<std::string>& wanted) {
  std::erase_if(entries_, [&](const auto& item) {
    return !wanted.contains(item.first) && item.second->sound.state != SoundState::ready;
  });
  while (true) {
    std::uint64_t spare = 0;
    auto oldest = entries_.end();
    for (auto item = entries_.begin(); item != entries_.end(); ++item) {
      if (!wanted.contains(item->first)) {
        spare += samples_[item->first];
        if (oldest == entries_.end() || item->second->used < oldest->second->used) {
          oldest = item;
        }
      }
    }
    if (spare <= spare_samples) {
      return;
    }
    entries_.erase(oldest);
  }
}

void SoundCache::forget_failures() {
  revision_ += std::erase_if(entries_, [](const auto& item) {
    const SoundState state = item.second->sound.state;
    return state == SoundState::missing || state == SoundState::failed;
  });
}

void SoundCache::insert(const Blob& file, PreparedSound prepared) {
  const auto entry = std::make_shared<Entry>(platform_.jobs());
  entry->source = {.kind = SourceKind::file, .hash = prepared.hash};
  entry->used = ++uses_;
  const std::string key = sound_key(entry->source);
  if (const Sound* known = find(key); known == nullptr || known->state != SoundState::ready) {
    fill(*entry, file, std::move(prepared));
    entries_[key] = entry;
  }
}

void SoundCache::keep(const std::string& hash, const Blob& file) {
  const std::string key = user_sound_key(hash);
  unstored_[key] = file;
  platform_.storage().write(key, file, [this, key](const Status& status) {
    if (status) {
      unstored_.erase(key);
    } else {
      messages_.warn("The sound plays, but will be gone next time: " + status.error().message +
                         ". Save a project to keep it.",
                     make_room);
    }
  });
  forget_failures();
}

std::uint64_t SoundCache::samples(const Source& source) const {
  if (const auto known = samples_.find(sound_key(source)); known != samples_.end()) {
    return known->second;
  }
  const FactorySound* sound =
      source.kind == SourceKind::factory ? find_factory_sound(source.name) : nullptr;
  return sound ? static_cast<std::uint64_t>(sound->seconds * sound->rate * sound->channels) : 0;
}

void SoundCache::update() {
  int loading = 0;
  for (const auto& [key, entry] : entries_) {
    if (entry->begun && entry->sound.state == SoundState::loading) {
      entry->sound.progress = entry->job.progress();
      ++loading;
    }
  }
  for (const auto& [key, entry] : entries_) {
    if (!entry->begun && loading < loads_at_once) {
      begin(entry);
      ++loading;
    }
  }
}

void SoundCache::begin(const std::shared_ptr<Entry>& entry) {
  entry->begun = true;
  const auto arrived = [this, weak = std::weak_ptr(entry)](const Result<Blob>& file) {
    const auto waiting = weak.lock();
    if (waiting && file) {
      decode(*waiting, *file);
    } else if (waiting) {
      fail(*waiting, file.error());
    }
  };
  const std::string key = sound_key(entry->source);
  if (entry->source.kind == SourceKind::factory) {
    platform_.fetch_sound(entry->source.name, arrived);
  } else if (entry->source.hash.empty()) {
    fail(*entry, {});
  } else if (const auto held = unstored_.find(key); held != unstored_.end()) {
    decode(*entry, held->second);
  } else {
    platform_.storage().read(key, arrived);
  }
}

void SoundCache::decode(Entry& entry, const Blob& file) {
  entry.job.start("prepare_sound", {file}, [this, &entry, file](const Result<Blobs>& result) {
    if (!result) {
      fail(entry, result.error());
    } else if (auto prepared = PreparedSound::unpack(*result); prepared.unknown_format.empty()) {
      fill(entry, file, std::move(prepared));
    } else {
      fail(entry, {prepared.unknown_format});
    }
  });
}

void SoundCache::fill(Entry& entry, const Blob& file, PreparedSound prepared) {
  const SourceShape shape = prepared.shape;
  entry.begun = true;
  entry.sound = {.state = SoundState::ready,
                 .progress = 1,
                 .file = file,
                 .seconds = static_cast<double>(shape.frames) / shape.rate,
                 .rate = shape.rate,
                 .channels = static_cast<int>(shape.channels),
                 .waveform = std::move(prepared.waveform),
                 .feed = feed_of(shape, prepared.block)};
  samples_[sound_key(entry.source)] = shape.frames * shape.channels;
  ++revision_;
}

void SoundCache::fail(Entry& entry, const Error& error) {
  ++revision_;
  if (entry.source.kind == SourceKind::file) {
    entry.sound.state = SoundState::missing;
    return;
  }
  entry.sound.state = SoundState::failed;
  messages_.fail("The sound " + source_label(entry.source) + " did not load: " + error.message,
                 {"Try again", [this] { forget_failures(); }});
}

}  // namespace quern
