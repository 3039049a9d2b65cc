#include "engine/project/load.h"

#include <algorithm>
#include <utility>

#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/link/link.h"
#include "engine/link/open.h"
#include "engine/project/disk.h"
#include "engine/project/input_kind.h"
#include "engine/score/chart_reader.h"
#include "engine/score/grain_list.h"

namespace quern {
namespace {

/// So that a file past its limit is refused before it fills the memory.
std::uint64_t most_input_bytes(const std::string& path) {
  const std::string start = read_file_start(path);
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

}  // namespace quern
