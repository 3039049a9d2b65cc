#include "engine/audio_file/sample_data.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

#include "engine/audio_file/codecs.h"
#include "engine/base/bits.h"

namespace quern {
namespace {

using binary::number;
using binary::Order;
using binary::slice;

constexpr std::size_t apple_packet_bytes = 34;
constexpr std::size_t apple_packet_frames = 64;
constexpr float s16_step = 0x1p-15F;

/// A program that writes to a pipe cannot go back to fill in the length. It leaves a number at or
/// just under the largest that fits, signed or not.
bool is_placeholder(std::uint64_t bytes) {
  constexpr std::uint64_t slack = std::uint64_t{1} << 25;
  const auto near = [&](std::uint64_t top) { return bytes >= top - slack && bytes <= top + 64; };
  return near(std::uint64_t{1} << 31) || near(std::uint64_t{1} << 32) ||
         bytes >= (std::uint64_t{1} << 63) - slack;
}

bool is_adpcm(Coding coding) { return coding >= Coding::ms_adpcm; }

/// The frames in a block of this size, which for the last block may be less than usual.
std::uint64_t frames_in_block(const SampleLayout& layout, std::uint64_t bytes) {
  const std::uint64_t each = bytes / layout.channels;
  switch (layout.coding) {
    case Coding::ms_adpcm:
      return each < 7 ? 0 : 2 + (each - 7) * 2;
    case Coding::ima_adpcm:
      return each < 4 ? 0 : 1 + (each - 4) / 4 * 8;
    case Coding::apple_adpcm:
      return each / apple_packet_bytes * apple_packet_frames;
    default:
      return bytes / layout.block_bytes;
  }
}

Status check_layout(const SampleLayout& layout) {
  if (layout.channels == 0 || layout.block_bytes < layout.channels ||
      frames_in_block(layout, layout.block_bytes) == 0) {
    return Error{"the header is damaged: it gives no channels or no sample size"};
  }
  const std::size_t width = layout.block_bytes / layout.channels;
  if (is_adpcm(layout.coding)) {
    if (layout.channels > 2 && layout.coding != Coding::apple_adpcm) {
      return Error{"ADPCM with more than 2 channels cannot be read"};
    }
  } else if (layout.coding == Coding::floating ? width != 4 && width != 8 : width > 8) {
    return Error{"samples of " + std::to_string(8 * width) + " bits cannot be read"};
  }
  return {};
}

/// The top 32 bits of each sample. Fixing the width lets the compiler unroll the usual ones.
template <std::size_t Width>
void convert_integers(const SampleLayout& layout, std::string_view bytes, std::span<float> out) {
  const std::size_t stride = layout.block_bytes / layout.channels;
  const std::uint32_t flip = layout.coding == Coding::unsigned_integer ? 0x80000000 : 0;
  const bool big = layout.order == Order::big;
  for (std::size_t i = 0; i < out.size(); ++i) {
    std::uint32_t word = 0;
    for (std::size_t k = 0; k < Width; ++k) {
      const auto byte = static_cast<std::uint8_t>(bytes[i * stride + (big ? k : stride - 1 - k)]);
      word |= std::uint32_t{byte} << (24 - 8 * k);
    }
    out[i] = static_cast<float>(static_cast<std::int32_t>(word ^ flip)) * 0x1p-31F;
  }
}

float narrow(float sample) { return sample; }

float narrow(double sample) {
  return std::abs(sample) <= std::numeric_limits<float>::max()
             ? static_cast<float>(sample)
             : std::numeric_limits<float>::infinity();
}

template <typename Float>
void convert_floats(Order order, std::string_view bytes, std::span<float> out) {
  const bool swapped = (order == Order::big) != (std::endian::native == std::endian::big);
  for (std::size_t i = 0; i < out.size(); ++i) {
    std::array<char, sizeof(Float)> word{};
    std::copy_n(&bytes[i * word.size()], word.size(), word.begin());
    if (swapped) {
      std::reverse(word.begin(), word.end());
    }
    out[i] = narrow(bits_as<Float>(word));
  }
}

void convert_plain(const SampleLayout& layout, std::string_view bytes, std::span<float> out) {
  const std::size_t width = layout.block_bytes / layout.channels;
  if (layout.coding == Coding::a_law) {
    codecs::expand_a_law(bytes, out);
  } else if (layout.coding == Coding::mu_law) {
    codecs::expand_mu_law(bytes, out);
  } else if (layout.coding == Coding::floating && width == 4) {
    convert_floats<float>(layout.order, bytes, out);
  } else if (layout.coding == Coding::floating) {
    convert_floats<double>(layout.order, bytes, out);
  } else {
    static constexpr std::array converters{convert_integers<1>, convert_integers<2>,
                                           convert_integers<3>, convert_integers<4>};
    converters[std::min<std::size_t>(width, 4) - 1](layout, bytes, out);
  }
}

/// Apple's packets are mono IMA blocks with a shorter header, whose first sample is not played.
bool convert_apple_block(std::size_t channels, std::string_view block, std::span<float> out) {
  for (std::size_t c = 0; c < channels; ++c) {
    const std::string_view packet = slice(block, c * apple_packet_bytes, apple_packet_bytes);
    const std::uint64_t state = number(packet, 0, 2, Order::big);
    std::string ima;
    binary::append(ima, state & 0xff80, 2);
    binary::append(ima, state & 0x7f, 2);
    ima += packet.substr(2);
    std::array<std::int16_t, apple_packet_frames + 1> samples{};
    if (!codecs::decode_adpcm_block(codecs::Adpcm::ima, 1, ima, samples)) {
      return false;
    }
    for (std::size_t i = 0; i < apple_packet_frames; ++i) {
      out[i * channels + c] = static_cast<float>(samples[i + 1]) * s16_step;
    }
  }
  return true;
}

bool convert_adpcm_block(const SampleLayout& layout, std::string_view block, std::span<float> out) {
  if (layout.coding == Coding::apple_adpcm) {
    return convert_apple_block(layout.channels, block, out);
  }
  std::vector<std::int16_t> samples(out.size());
  const auto kind = layout.coding == Coding::ms_adpcm ? codecs::Adpcm::ms : codecs::Adpcm::ima;
  if (!codecs::decode_adpcm_block(kind, layout.channels, block, samples)) {
    return false;
  }
  std::transform(samples.begin(), samples.end(), out.begin(),
                 [](std::int16_t sample) { return static_cast<float>(sample) * s16_step; });
  return true;
}

bool is_all_zeros(FileView bytes) {
  constexpr std::size_t step = 65536;
  std::string room;
  for (; !bytes.empty(); bytes = bytes.slice(step)) {
    if (bytes.slice(0, step).load(room).find_first_not_of('\0') != std::string_view::npos) {
      return false;
    }
  }
  return true;
}

Status convert_all(const SampleLayout& layout, FileView bytes, SoundBuilder& sound) {
  const bool adpcm = is_adpcm(layout.coding);
  const std::size_t step = adpcm ? layout.block_bytes : layout.block_bytes * 4096;
  std::vector<float> samples;
  std::size_t damaged_blocks = 0;
  std::string room;
  for (; !sound.full(); bytes = bytes.slice(step)) {
    const std::string_view piece = bytes.slice(0, step).load(room);
    samples.assign(
        static_cast<std::size_t>(frames_in_block(layout, piece.size())) * layout.channels, 0.0F);
    if (samples.empty()) {
      break;
    }
    if (!adpcm) {
      convert_plain(layout, piece, samples);
    } else if (!convert_adpcm_block(layout, piece, samples)) {
      ++damaged_blocks;
    }
    QUERN_TRY(sound.append(samples));
  }
  if (damaged_blocks > 0) {
    sound.warn("damaged ADPCM blocks became silence: " + std::to_string(damaged_blocks));
  }
  return {};
}

}  // namespace

Status decode_samples(SampleLayout layout, const SampleData& data, SoundBuilder& sound) {
  QUERN_TRY(check_layout(layout));
  std::uint64_t bytes = data.claimed_bytes;
  // Zeros after the samples are padding.
  const bool too_short =
      !data.ends_at_boundary && (bytes == 0 || !is_all_zeros(data.rest.slice(bytes)));
  if (too_short || (bytes > data.rest.size() && is_placeholder(bytes))) {
    sound.warn("the header's length is wrong or unset: read to the end of the file");
    bytes = data.rest.size();
    layout.frames.reset();
  }

  // Held well below overflow, and still far past the longest sound.
  const std::uint64_t blocks = std::min(bytes / layout.block_bytes, std::uint64_t{1} << 40);
  const std::uint64_t block_frames = frames_in_block(layout, layout.block_bytes);
  std::uint64_t frames =
      blocks * block_frames + frames_in_block(layout, bytes % layout.block_bytes);
  if (layout.frames && *layout.frames < frames && frames - *layout.frames <= block_frames) {
    frames = *layout.frames;
  }
  QUERN_TRY(sound.start(layout.rate, layout.channels, frames));
  return convert_all(layout, data.rest.slice(0, bytes), sound);
}

}  // namespace quern
