// The samples of a WAV or AIFF file, once its header has said how they are coded.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/sound_builder.h"
#include "engine/base/file_view.h"

namespace quern {

enum class Coding : std::uint8_t {
  signed_integer,
  unsigned_integer,
  floating,
  a_law,
  mu_law,
  ms_adpcm,
  ima_adpcm,
  apple_adpcm,
};

struct SampleLayout {
  Coding coding = Coding::signed_integer;
  binary::Order order = binary::Order::little;
  double rate = 0;
  std::size_t channels = 0;
  std::size_t block_bytes = 0;  ///< Of one frame, or for ADPCM of one block of frames.
  /// The length in the header, which leaves out the padding of the last block.
  std::optional<std::uint64_t> frames;
};

struct SampleData {
  FileView rest;  ///< From the first sample to the end of the file.
  std::uint64_t claimed_bytes = 0;
  bool ends_at_boundary = true;  ///< See ChunkReader::at_boundary.
};

/// Where the claimed length is unset or too short, the samples run to the end of the file.
Status decode_samples(SampleLayout layout, const SampleData& data, SoundBuilder& sound);

}  // namespace quern
