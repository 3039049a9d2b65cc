// What the studio's jobs take and give, and how each is packed. Both ends link this.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "app/jobs/blob.h"
#include "app/jobs/waveform.h"
#include "engine/player/sources.h"
#include "engine/project/export_settings.h"
#include "engine/score/piece.h"

namespace quern {

Blob pack_piece(const Piece& piece);
Result<Piece> unpack_piece(const Blob& blob);

/// A source whose block stays in these pieces.
std::shared_ptr<const SourceFeed> feed_of(const SourceShape& shape, const Blobs& block);

/// The result of "prepare_sound", which takes a sound's file.
struct PreparedSound {
  /// Why the decoders refused a file that the platform may still know. Nothing else is then set.
  std::string unknown_format;
  std::string hash;
  SourceShape shape;
  Waveform waveform;
  Warnings warnings;
  Blobs block;  ///< In pieces.

  [[nodiscard]] Blobs pack() const;
  static PreparedSound unpack(const Blobs& parts);
};

/// The input of "identify_file".
struct UnknownFile {
  std::string name;
  Blob bytes;
  std::string list_patch;      ///< JSON of what a grain list plays on. Empty: plain sine grains.
  std::string fallback_patch;  ///< The same, for a list that plain grains cannot play.

  [[nodiscard]] Blobs pack() const;
  static UnknownFile unpack(const Blobs& parts);
};

/// The result of "identify_file", and the input of "pack_project".
struct FileContent {
  enum class Kind : std::uint8_t { sound, piece, project, scale };
  Kind kind = Kind::sound;
  std::string text;  ///< A sound's link, a project's chart, or a scale.
  Warnings warnings;
  Blob piece;
  std::vector<std::string> hashes;  ///< Of a project's `sounds`.
  Blobs sounds;

  [[nodiscard]] Blobs pack() const;
  static FileContent unpack(const Blobs& parts);
};

/// The input of "export_sound" and "export_grains". Each partial result is the next bytes of a
/// file: what its name gains, such as "-2 Bells" for a stem, and the bytes. The result is the
/// warnings.
struct ExportRequest {
  ExportSettings settings;
  Blob piece;
  Blobs sounds;  ///< The file of each source. Empty where it has none.

  [[nodiscard]] Blobs pack() const;
  static ExportRequest unpack(const Blobs& parts);
};

}  // namespace quern
