// Opens a piece and its sounds from the disk, for the native programs.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/player/sources.h"
#include "engine/project/project.h"
#include "engine/score/piece.h"

namespace quern {

struct LoadedPiece {
  Piece piece;
  std::vector<ProjectSound> sounds;  ///< The user's sounds that were found, not yet decoded.
  std::string draft_chart;           ///< A project's chart, where its patch is what plays.
};

/// What a message calls an input: itself, unless it is a link, which may be very long.
std::string input_name(const std::string& input);

/// Errors and warnings name the file.
class Loader {
 public:
  /// `input` is a link, `seed:N`, `preset:NAME`, or the path of a patch, a project, a chart, a
  /// grain list or an exported WAV. Only a patch file leads to other paths. A grain list takes its
  /// sources and envelopes from `list_patch`, which is opened the same way.
  Result<LoadedPiece> open(const std::string& input, const std::string& list_patch = {});

  /// Decodes the recordings of a piece. A user's sound that is missing gets the stand-in.
  Result<Sources> prepare_sources(const Patch& patch, std::vector<ProjectSound> sounds);

  Result<Audio> read_sound(const std::string& path);
  Result<std::string> read(const std::string& path, std::uint64_t most_bytes);

  /// Whether this path leads to a file that has been read, and so must not be overwritten.
  [[nodiscard]] bool has_read(const std::string& path) const;
  /// Those since the last call.
  Warnings take_warnings();

 private:
  Result<LoadedPiece> open_bytes(const std::string& path, std::string_view bytes,
                                 std::optional<LoadedPiece>& list_patch, Warnings& warnings);
  Status find_sounds(const std::string& patch_path, LoadedPiece& loaded, Warnings& warnings);
  Result<std::string> read_sound_file(const std::string& path);
  void warn(const std::string& place, const Warnings& warnings);
  Result<Audio> decode(const std::string& name, std::string_view bytes);
  Result<Audio> read_factory_sound(std::string_view name);

  std::vector<std::string> paths_read_;
  Warnings warnings_;
};

}  // namespace quern
