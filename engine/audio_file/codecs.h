// The parts of miniaudio that Quern uses. Only codecs.cpp sees its header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "engine/base/file_view.h"

namespace quern::codecs {

/// Each fills `out` from as many bytes.
void expand_a_law(std::string_view bytes, std::span<float> out);
void expand_mu_law(std::string_view bytes, std::span<float> out);

enum class Adpcm : std::uint8_t { ms, ima };

/// Fills `out` from one block of a WAV file, or returns false where the block is damaged.
bool decode_adpcm_block(Adpcm kind, std::size_t channels, std::string_view block,
                        std::span<std::int16_t> out);

class FlacReader {
 public:
  explicit FlacReader(const FileView& file);
  ~FlacReader();

  /// Whether the header could be read. Nothing else may be called otherwise.
  [[nodiscard]] bool is_open() const;
  [[nodiscard]] unsigned rate() const;
  [[nodiscard]] unsigned channels() const;
  [[nodiscard]] unsigned bits() const;
  /// 0 where the header does not say.
  [[nodiscard]] std::uint64_t claimed_frames() const;
  /// The part of `buffer` that was filled, interleaved. Empty at the end.
  std::span<float> read(std::span<float> buffer);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

struct Mp3Frame {
  std::size_t bytes = 0;   ///< Used up, with any rubbish before the frame. 0: no frame is left.
  std::size_t frames = 0;  ///< 0 where it could not be decoded.
  int channels = 0;
  int rate = 0;
};

class Mp3Reader {
 public:
  static constexpr std::size_t most_samples = std::size_t{2} * 1152;

  Mp3Reader();
  ~Mp3Reader();

  /// Decodes the first frame in `bytes` into `samples`, or only measures it where that is null.
  Mp3Frame read(std::string_view bytes, float* samples);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern::codecs
