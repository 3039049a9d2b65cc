#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>

#include "app/jobs/parcels.h"
#include "app/studio/sounds.h"

namespace quern {

/// Where storage keeps a user's sound. It is also the sound's key in the cache.
std::string user_sound_key(const std::string& hash);
/// Empty for a source that needs no file.
std::string sound_key(const Source& source);

/// Fetches, decodes and holds sounds by their keys, and lets go of those that are no longer wanted.
class SoundCache {
 public:
  SoundCache(Platform& platform, Messages& messages) : platform_(platform), messages_(messages) {}

  /// The sound as it stands. Asking for one that is not here starts loading it.
  const Sound& want(const Source& source);
  /// Null where it has not been asked for.
  [[nodiscard]] const Sound* find(const std::string& key) const;
  /// Drops sounds outside `wanted`, all but a few that were used last.
  void trim(const std::set<std::string>& wanted);
  /// Forgets the sounds that could not be had, so that asking tries again.
  void forget_failures();

  /// Takes a user's sound that has been decoded.
  void insert(const Blob& file, PreparedSound prepared);
  /// Writes a user's sound to storage, and holds it for as long as that has not worked.
  void keep(const std::string& hash, const Blob& file);
  /// Over all its channels, also after the sound has been dropped. 0 where it is not known.
  [[nodiscard]] std::uint64_t samples(const Source& source) const;

  void update();
  /// Grows whenever a sound's state changes.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

  Action make_room;

 private:
  struct Entry {
    explicit Entry(JobRunner& runner) : job(runner) {}
    Source source;
    Sound sound{.state = SoundState::loading};
    Job job;
    bool begun = false;
    std::uint64_t used = 0;
  };

  void begin(const std::shared_ptr<Entry>& entry);
  void decode(Entry& entry, const Blob& file);
  void fill(Entry& entry, const Blob& file, PreparedSound prepared);
  void fail(Entry& entry, const Error& error);

  Platform& platform_;
  Messages& messages_;
  std::map<std::string, std::shared_ptr<Entry>> entries_;
  std::map<std::string, Blob> unstored_;
  std::map<std::string, std::uint64_t> samples_;
  std::uint64_t uses_ = 0;
  std::uint64_t revision_ = 0;
};

}  // namespace quern
