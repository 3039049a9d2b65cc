// A piece to WAV files, in memory that does not grow with its length.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "engine/audio_file/wav_writer.h"
#include "engine/base/progress.h"
#include "engine/player/offline.h"
#include "engine/project/export_settings.h"

namespace quern {

/// Refuses what export_wav would, before any file is opened.
Status check_export(const Piece& piece, const ExportSettings& settings);

/// What each file adds to the name before ".wav": nothing for a mix, and for stems "-1", "-2 bass"
/// and so on, one for each stream that can be heard.
std::vector<std::string> export_suffixes(const Piece& piece, const ExportSettings& settings);

/// The size of each file, give or take its link.
std::uint64_t export_file_bytes(const ExportSettings& settings);

/// Starts the file with this suffix. Each file is complete before the next is started.
using OpenExport = std::function<Result<ByteSink>(const std::string& suffix)>;

/// Each file carries the piece's link, where it has one. Clipping and skipped grains give warnings.
/// `inputs` gives live input and MIDI; its rate is ignored. Cancelling is an error.
Status export_wav(const Piece& piece, const Sources& sources, const ExportSettings& settings,
                  const OpenExport& open, Warnings& warnings, const Progress& progress = {},
                  const RenderOptions& inputs = {});

std::string skipped_grains_warning(std::uint64_t count);

}  // namespace quern
