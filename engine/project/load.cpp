#include "engine/project/load.h"

#include <algorithm>
#include <map>
#include <utility>

#include "engine/audio_file/decode.h"
#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/hash.h"
#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/link/link.h"
#include "engine/link/open.h"
#include "engine/patch/factory_sounds.h"
#include "engine/project/disk.h"
#include "engine/project/factory_folder.h"
#include "engine/project/paths.h"
#include "engine/score/chart_reader.h"
#include "engine/score/grain_list.h"

namespace quern {
namespace {

/// Enough of a file to tell what it is, and for a sound how long it is.
constexpr std::size_t preview_bytes = std::size_t{1} << 20;

enum class InputKind : std::uint8_t { project, sound, patch, other_text, grain_list };

/// The content decides. The extension only chooses the error for a file that is none of them.
InputKind kind_of_input(const std::string& path, std::string_view bytes) {
  const std::string name = lower_case(path);
  if (looks_like_project(bytes)) {
    return InputKind::project;
  }
  if (sound_format(bytes) != SoundFormat::unknown) {
    return InputKind::sound;
  }
  // Whatever the encoding, the first letters are the first printable ASCII bytes.
  std::string start;
  for (const char c : bytes.substr(0, 4096)) {
    if (c > ' ' && c <= '~') {
      start += c;
    }
  }
  const bool named_as_list = name.ends_with(".csv") || name.ends_with(".tsv");
  if (start.starts_with('{')) {
    return InputKind::patch;
  }
  if (named_as_list) {
    return InputKind::grain_list;
  }
  if (names_a_piece(start) || name.ends_with(".json") || name.ends_with(".somg") || start.empty() ||
      looks_like_chart(bytes)) {
    return InputKind::other_text;
  }
  return name.ends_with(".quern") ? InputKind::project : InputKind::grain_list;
}

/// So that a file past its limit is refused before it fills the memory.
std::uint64_t most_input_bytes(const std::string& path) {
  const std::string start = read_file_start(path, preview_bytes);
  if (looks_like_project(start) || sound_format(start) == SoundFormat::wav) {
    return largest_file_bytes;
  }
  return lower_case(path).ends_with(".json") ? limits::patch_bytes : limits::score_bytes;
}

Result<LoadedPiece> without_sounds(Result<Piece> piece) {
  QUERN_TRY(piece);
  return LoadedPiece{*std::move(piece)};
}

Result<LoadedPiece> open_project(std::string_view bytes, Warnings& warnings) {
  auto project = unpack_project(bytes, warnings);
  QUERN_TRY(project);
  if (project->chart_plays) {
    return without_sounds(piece_from_chart(project->chart, &warnings));
  }
  return LoadedPiece{
      {std::move(project->patch)}, std::move(project->sounds), std::move(project->chart)};
}

Result<LoadedPiece> open_exported_wav(std::string_view bytes, Warnings& warnings) {
  const auto link = link_in_wav(bytes);
  if (!link || !names_a_piece(*link)) {
    return Error{"this is a sound, not a piece: name it in a patch's sources, or analyze it"};
  }
  return without_sounds(open_text(*link, &warnings));
}

/// Where a patch's sound may be, the likeliest first.
std::vector<std::string> places_of(const std::string& patch_path, const Source& source) {
  const std::string folder = folder_of(patch_path);
  const std::string path = with_forward_slashes(source.name);
  const bool absolute = path.starts_with('/') || path.find(":/") == 1;
  std::vector<std::string> places{absolute ? path : folder + path};
  if (!source.hash.empty()) {
    places.push_back(folder + project_sound_path(source.hash, source.name));  // Once unzipped.
  }
  if (absolute) {
    places.push_back(folder + file_name_of(path));  // From another machine.
  }
  return places;
}

std::uint64_t samples_in(const Audio& audio) {
  return std::uint64_t{audio.frames()} * audio.channels.size();
}

/// A file may well be called "#2.json".
bool is_no_path(const std::string& input) {
  return names_a_piece(input) && !is_regular_file(input);
}

}  // namespace

std::string input_name(const std::string& input) {
  if (input == "-") {
    return "standard input";
  }
  return is_no_path(input) && looks_like_link(input) ? "link" : input;
}

Result<std::string> Loader::read(const std::string& path, std::uint64_t most_bytes) {
  paths_read_.push_back(path == "-" ? "/dev/stdin" : path);
  return read_file(path, most_bytes);
}

bool Loader::has_read(const std::string& path) const {
  return is_regular_file(path) &&
         std::any_of(paths_read_.begin(), paths_read_.end(),
                     [&](const std::string& read) { return same_file(read, path); });
}

Warnings Loader::take_warnings() { return std::exchange(warnings_, {}); }

void Loader::warn(const std::string& place, const Warnings& warnings) {
  for (const std::string& warning : warnings) {
    warnings_.push_back(place + ": " + warning);
  }
}

Result<LoadedPiece> Loader::open(const std::string& input, const std::string& list_patch) {
  std::optional<LoadedPiece> lender;
  if (!list_patch.empty()) {
    auto opened = open(list_patch);
    QUERN_TRY(opened);
    lender = *std::move(opened);
  }

  const bool named = is_no_path(input);
  const std::string place = input_name(input);
  const auto bytes = named ? Result<std::string>(input) : read(input, most_input_bytes(input));
  QUERN_TRY(bytes);
  Warnings warnings;
  auto loaded = named ? without_sounds(open_text(input, &warnings))
                      : open_bytes(input, *bytes, lender, warnings);
  if (!loaded) {
    return loaded.error().in(place);
  }
  if (lender) {
    warnings.emplace_back("this is not a grain list, so it takes nothing from " + list_patch);
  }
  warn(place, warnings);
  return loaded;
}

Result<LoadedPiece> Loader::open_bytes(const std::string& path, std::string_view bytes,
                                       std::optional<LoadedPiece>& list_patch, Warnings& warnings) {
  if (bytes.empty()) {
    return Error{"the file is empty"};
  }
  const InputKind kind = kind_of_input(path, bytes);
  if (kind == InputKind::project) {
    return open_project(bytes, warnings);
  }
  if (kind == InputKind::sound) {
    return open_exported_wav(bytes, warnings);
  }
  if (kind == InputKind::grain_list) {
    LoadedPiece loaded =
        std::exchange(list_patch, std::nullopt).value_or(LoadedPiece{{plain_score_patch()}});
    auto piece = piece_from_grain_list(bytes, loaded.piece.patch, &warnings);
    QUERN_TRY(piece);
    loaded.piece = *std::move(piece);
    return loaded;
  }
  auto loaded = without_sounds(open_text(bytes, &warnings));
  // Asked again of the whole text, because a link must never lead to a path.
  if (loaded && kind == InputKind::patch && !names_a_piece(*decode_text(bytes))) {
    QUERN_TRY(find_sounds(path, *loaded, warnings));
  }
  return loaded;
}

Status Loader::find_sounds(const std::string& patch_path, LoadedPiece& loaded, Warnings& warnings) {
  std::vector<std::pair<Source*, std::string>> found;
  std::map<std::string, std::string> hashes;
  std::uint64_t claimed = 0;
  for (Source& source : loaded.piece.patch.sources) {
    if (source.kind != SourceKind::file) {
      continue;
    }
    const std::vector<std::string> places = places_of(patch_path, source);
    const auto place = std::find_if(places.begin(), places.end(), is_regular_file);
    if (place != places.end()) {
      found.emplace_back(&source, *place);
      if (hashes.emplace(*place, "").second) {
        const std::uint64_t samples = claimed_samples(read_file_start(*place, preview_bytes));
        if (const Status fits = check_sound_length(samples); !fits) {
          return fits.error().in(*place);
        }
        claimed += samples;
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
      warnings.push_back(path + " has changed since the patch was saved");
    }
    source->hash = hash;
  }
  return {};
}

Result<std::string> Loader::read_sound_file(const std::string& path) {
  const std::string start = read_file_start(path, preview_bytes);
  if (const Status fits = check_sound_length(claimed_samples(start)); !fits) {
    return fits.error().in(path);
  }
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
      const std::uint64_t samples = claimed_samples(sound.bytes);
      if (const Status fits = check_sound_length(samples); !fits) {
        return fits.error().in(sound.name);
      }
      claimed += samples;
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
