// The part of Loader that finds, measures and decodes sounds.
#include <algorithm>
#include <map>
#include <utility>

#include "engine/audio_file/decode.h"
#include "engine/audio_file/sound_format.h"
#include "engine/base/hash.h"
#include "engine/base/text.h"
#include "engine/patch/factory_sounds.h"
#include "engine/project/disk.h"
#include "engine/project/factory_folder.h"
#include "engine/project/load.h"
#include "engine/project/paths.h"

namespace quern {
namespace {

std::uint64_t samples_in(const Audio& audio) {
  return std::uint64_t{audio.frames()} * audio.channels.size();
}

/// The samples that a sound claims, from its file or the start of it, unless they are too many.
Result<std::uint64_t> measure(const std::string& name, std::string_view bytes) {
  const std::uint64_t samples = claimed_samples(bytes);
  if (const Status fits = check_sound_length(samples); !fits) {
    return fits.error().in(name);
  }
  return samples;
}

}  // namespace

Status Loader::find_sounds(const std::string& patch_path, LoadedPiece& loaded, Warnings& warnings) {
  std::vector<std::pair<Source*, std::string>> found;
  std::map<std::string, std::string> hashes;
  std::uint64_t claimed = 0;
  for (Source& source : loaded.piece.patch.sources) {
    if (source.kind != SourceKind::file) {
      continue;
    }
    const std::vector<std::string> places = sound_places(folder_of(patch_path), source);
    const auto place = std::find_if(places.begin(), places.end(), is_regular_file);
    if (place != places.end()) {
      found.emplace_back(&source, *place);
      if (hashes.emplace(*place, "").second) {
        const auto samples = measure(*place, read_file_start(*place));
        QUERN_TRY(samples);
        claimed += *samples;
        QUERN_TRY(check_total_length(claimed));
      }
    } else if (source.hash.empty()) {
      // With a hash it is a sound that was there once, and can be relinked. Without, it is a slip.
      return Error{"the sound " + places.front() + " was not found, or is not a file"};
    }
  }

  for (const auto& [source, path] : found) {
    std::string& hash = hashes[path];
    if (hash.empty()) {
      auto bytes = read_sound_file(path);
      QUERN_TRY(bytes);
      hash = content_hash(*bytes);
      loaded.sounds.push_back({hash, source->name, *std::move(bytes)});
    }
    if (!source->hash.empty() && source->hash != hash) {
      warnings.push_back(changed_sound_warning(path));
    }
    source->hash = hash;
  }
  return {};
}

Result<std::string> Loader::read_sound_file(const std::string& path) {
  const std::string start = read_file_start(path);
  QUERN_TRY(measure(path, start));
  // Tags with cover art may fill the whole start.
  const bool plainly_no_sound =
      !start.empty() && !start.starts_with("ID3") && !can_decode(sound_format(start));
  auto bytes = plainly_no_sound ? Result<std::string>(start) : read(path, largest_file_bytes);
  if (bytes && !can_decode(sound_format(*bytes))) {
    return decode(path, *bytes).error();
  }
  return bytes;
}

Result<Audio> Loader::decode(const std::string& name, std::string_view bytes) {
  Warnings warnings;
  auto audio = decode_sound(bytes, warnings);
  if (!audio) {
    return audio.error().in(name);
  }
  warn(name, warnings);
  return audio;
}

Result<Audio> Loader::read_sound(const std::string& path) {
  const auto bytes = read_sound_file(path);
  QUERN_TRY(bytes);
  return decode(path, *bytes);
}

Result<Audio> Loader::read_factory_sound(std::string_view name) {
  const auto path = factory_sound_path(name);
  QUERN_TRY(path);
  return read_sound(*path);
}

Result<Sources> Loader::prepare_sources(const Patch& patch, std::vector<ProjectSound> sounds) {
  std::map<std::string, ProjectSound*> by_hash;
  std::uint64_t claimed = 0;
  for (ProjectSound& sound : sounds) {
    if (by_hash.emplace(sound.hash, &sound).second) {
      const auto samples = measure(sound.name, sound.bytes);
      QUERN_TRY(samples);
      claimed += *samples;
    }
  }
  QUERN_TRY(check_total_length(claimed));

  Sources sources(patch.sources.size());
  std::map<std::string, SharedSource> prepared;
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const Source& source = patch.sources[i];
    if (source.kind != SourceKind::file && source.kind != SourceKind::factory) {
      continue;
    }
    const auto own = source.kind == SourceKind::file ? by_hash.find(source.hash) : by_hash.end();
    const bool missing = source.kind == SourceKind::file && own == by_hash.end();
    const std::string& factory = missing ? stand_in_sound().name : source.name;
    if (missing) {
      warnings_.push_back("the sound " + in_quotes(source.name) + " is missing, so " + factory +
                          " plays as a stand-in");
    }
    SharedSource& shared = prepared[own != by_hash.end() ? source.hash : factory];
    if (!shared) {
      auto audio = own != by_hash.end() ? decode(source.name, std::exchange(own->second->bytes, {}))
                                        : read_factory_sound(factory);
      QUERN_TRY(audio);
      total += samples_in(*audio);
      QUERN_TRY(check_total_length(total));
      shared = share(prepare_recording(*std::move(audio)));
    }
    sources[i] = shared;
  }
  return sources;
}

}  // namespace quern
