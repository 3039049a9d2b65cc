// stb_vorbis includes these two, which must not see the macros below.
#include <math.h>
#include <stdlib.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <vector>

#include "engine/audio_file/decoders.h"
#include "engine/audio_file/ogg.h"
#include "engine/dsp/math.h"

namespace {

/// Owns all that stb_vorbis allocates on this thread while it lives, because stb_vorbis forgets
/// some of its tables when it gives up on a damaged header.
class Tables {
 public:
  Tables() { current = this; }
  ~Tables() { current = nullptr; }
  Tables(const Tables&) = delete;
  Tables& operator=(const Tables&) = delete;

  /// Zeroed, because stb_vorbis walks half-filled tables when it gives up.
  static void* allocate(std::size_t bytes) {
    if (bytes > current->bytes_left_) {
      return nullptr;
    }
    current->bytes_left_ -= bytes;
    return current->blocks_.emplace_back(std::make_unique<std::byte[]>(bytes)).get();
  }

 private:
  static inline thread_local Tables* current = nullptr;
  /// Real files need about 200 kB. A damaged one can ask for gigabytes.
  std::size_t bytes_left_ = std::size_t{32} << 20;
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
};

/// stb_vorbis raises whole numbers to whole powers, and needs the exact result.
double whole_power(double base, int exponent) {
  double power = 1;
  for (int i = 0; i < exponent && power < INT_MAX; ++i) {
    power *= base;
  }
  return std::min<double>(power, INT_MAX);
}

}  // namespace

// stb_vorbis passes products of sizes to an allocator that takes an int. They choose this overload
// instead, and so cannot wrap round.
struct stb_vorbis;
static void* setup_malloc(stb_vorbis* /*decoder*/, std::size_t bytes) {
  return bytes > 0 ? Tables::allocate(bytes + 8) : nullptr;
}

#define STB_VORBIS_NO_STDIO
#define STB_VORBIS_NO_PUSHDATA_API
#define STB_VORBIS_NO_INTEGER_CONVERSION
#ifndef NDEBUG
#define NDEBUG  // It asserts things that damaged files make untrue.
#endif
#define malloc Tables::allocate
#define free(table) static_cast<void>(table)
// Its tables reach the output, so they are made without libm.
#define sin(x) quern::math::sin(x)
#define cos(x) quern::math::cos(x)
#define exp(x) quern::math::exp(x)
#define log(x) quern::math::log(x)
#define pow whole_power
#include <mended_stb_vorbis.c>
#undef malloc
#undef free
#undef sin
#undef cos
#undef exp
#undef log
#undef pow

namespace quern {
namespace {

/// Which Vorbis channel goes in each place of the order that WAV and FLAC use.
std::size_t vorbis_channel(std::size_t place, std::size_t channels) {
  static constexpr std::array<std::string_view, 9> orders{
      "", "0", "01", "021", "0123", "02134", "021534", "0216534", "02175634"};
  return channels < orders.size() ? static_cast<std::size_t>(orders[channels][place] - '0') : place;
}

using Decoder = std::unique_ptr<stb_vorbis, decltype(&stb_vorbis_close)>;

Decoder open_decoder(const std::string& pages) {
  return {stb_vorbis_open_memory(reinterpret_cast<const unsigned char*>(pages.data()),
                                 static_cast<int>(std::min<std::size_t>(pages.size(), INT_MAX)),
                                 nullptr, nullptr),
          stb_vorbis_close};
}

/// The granule of the first frame. It shows only once the first page of sound has been decoded,
/// when stb_vorbis sets its own count of 32 bits to Ogg's.
std::uint64_t starting_granule(const VorbisStream& stream) {
  constexpr int most_packets_in_page = 255;
  if (stream.complete && stream.first_granule == stream.last_granule) {
    return 0;  // The granule of a last page says where to cut the end.
  }
  Tables tables;
  const Decoder decoder = open_decoder(stream.pages);
  std::uint32_t decoded = 0;
  for (int packet = 0; decoder && packet < most_packets_in_page; ++packet) {
    const int frames = stb_vorbis_get_frame_float(decoder.get(), nullptr, nullptr);
    if (frames == 0 || decoded >= stream.first_granule) {
      break;
    }
    decoded += static_cast<std::uint32_t>(frames);
    const auto counted = static_cast<std::uint32_t>(stb_vorbis_get_sample_offset(decoder.get()));
    if (const std::uint32_t start = counted - decoded; start != 0) {
      const std::uint32_t in_first_page = static_cast<std::uint32_t>(stream.first_granule) - start;
      return stream.first_granule - std::min<std::uint64_t>(stream.first_granule, in_first_page);
    }
  }
  return 0;
}

}  // namespace

Status decode_vorbis(const FileView& file, SoundBuilder& sound) {
  std::string room;
  const auto stream = extract_vorbis(file.load(room));
  QUERN_TRY(stream);
  const std::uint64_t start = std::min(starting_granule(*stream), stream->last_granule);
  Tables tables;
  const Decoder decoder = open_decoder(stream->pages);
  if (!decoder) {
    return Error{"the Ogg Vorbis file is damaged in its header, or has more than 16 channels"};
  }
  const stb_vorbis_info info = stb_vorbis_get_info(decoder.get());
  const auto channels = static_cast<std::size_t>(info.channels);
  QUERN_TRY(sound.start(info.sample_rate, channels, stream->last_granule - start));
  if (!stream->complete) {
    sound.mark_cut_off(std::size_t{255} * 4096);  // The most that the unfinished page can hold.
  }
  if (stream->followed) {
    sound.warn("the file holds several streams in a row: loaded the first");
  }

  std::vector<float> samples;
  float** planes = nullptr;
  while (!sound.full()) {
    const auto frames =
        static_cast<std::size_t>(stb_vorbis_get_frame_float(decoder.get(), nullptr, &planes));
    if (frames == 0) {
      break;
    }
    samples.resize(frames * channels);
    for (std::size_t c = 0; c < channels; ++c) {
      const float* plane = planes[vorbis_channel(c, channels)];
      for (std::size_t i = 0; i < frames; ++i) {
        samples[i * channels + c] = plane[i];
      }
    }
    QUERN_TRY(sound.append(samples));
  }
  return {};
}

}  // namespace quern
