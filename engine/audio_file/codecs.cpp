#include "engine/audio_file/codecs.h"

#include <algorithm>
#include <climits>
#include <string>

#include "engine/audio_file/bytes.h"
#include "engine/audio_file/wav_tags.h"

// Static, so that a program that links the engine may have a miniaudio of its own.
#define MA_API static
#define MA_NO_DEVICE_IO
#define MA_NO_THREADING
#define MA_NO_ENCODING
#define MA_NO_ENGINE
#define MA_NO_NODE_GRAPH
#define MA_NO_RESOURCE_MANAGER
#define MA_NO_GENERATION
// Its SIMD paths add in another order than its plain ones, which wasm uses.
#define MA_NO_SSE2
#define MA_NO_AVX2
#define MA_NO_NEON
#define MA_DR_FLAC_NO_SIMD
#define MA_DR_MP3_NO_SIMD
#define MA_DR_MP3_FLOAT_OUTPUT
// Damaged files are expected, and must not stop a debug build.
#define MA_DR_WAV_ASSERT(condition) ((void)0)
#define MA_DR_FLAC_ASSERT(condition) ((void)0)
#define MINIAUDIO_IMPLEMENTATION
#include <miniaudio.h>

namespace quern::codecs {
namespace {

const ma_uint8* unsigned_bytes(std::string_view bytes) {
  return reinterpret_cast<const ma_uint8*>(bytes.data());
}

}  // namespace

void expand_a_law(std::string_view bytes, std::span<float> out) {
  ma_dr_wav_alaw_to_f32(out.data(), unsigned_bytes(bytes), out.size());
}

void expand_mu_law(std::string_view bytes, std::span<float> out) {
  ma_dr_wav_mulaw_to_f32(out.data(), unsigned_bytes(bytes), out.size());
}

bool decode_adpcm_block(Adpcm kind, std::size_t channels, std::string_view block,
                        std::span<std::int16_t> out) {
  // Each block is a file of its own, read in one call: miniaudio stops at a bad predictor, but
  // would index its tables with it if it were called again.
  using binary::append;
  std::string file = "RIFF";
  append(file, 36 + block.size(), 4);
  file += "WAVEfmt ";
  append(file, 16, 4);
  append(file, kind == Adpcm::ms ? wav_tag::ms_adpcm : wav_tag::ima_adpcm, 2);
  append(file, channels, 2);
  append(file, 48000, 4);
  append(file, 0, 4);
  append(file, block.size(), 2);
  append(file, 4, 2);
  file += "data";
  append(file, block.size(), 4);
  file += block;

  ma_dr_wav wav;
  if (ma_dr_wav_init_memory(&wav, file.data(), file.size(), nullptr) == MA_FALSE) {
    return false;
  }
  const std::size_t frames = out.size() / channels;
  const ma_uint64 read = ma_dr_wav_read_pcm_frames_s16(&wav, frames, out.data());
  ma_dr_wav_uninit(&wav);
  return read == frames;
}

struct FlacReader::State {
  static std::size_t read(void* self, void* out, std::size_t count) {
    State& state = *static_cast<State*>(self);
    const std::string_view bytes = state.rest.slice(0, count).load(state.room);
    std::copy(bytes.begin(), bytes.end(), static_cast<char*>(out));
    state.rest = state.rest.slice(count);
    return bytes.size();
  }

  static ma_bool32 seek(void* self, int offset, ma_dr_flac_seek_origin origin) {
    State& state = *static_cast<State*>(self);
    const FileView& from = origin == ma_dr_flac_seek_origin_start ? state.file : state.rest;
    if (offset < 0 || static_cast<std::size_t>(offset) > from.size()) {
      return MA_FALSE;
    }
    state.rest = from.slice(offset);
    return MA_TRUE;
  }

  FileView file;
  FileView rest;
  std::string room;
  ma_dr_flac* flac = nullptr;
};

FlacReader::FlacReader(const FileView& file) : state_(new State{file, file}) {
  state_->flac = ma_dr_flac_open(State::read, State::seek, state_.get(), nullptr);
}

FlacReader::~FlacReader() { ma_dr_flac_close(state_->flac); }

bool FlacReader::is_open() const { return state_->flac != nullptr; }
unsigned FlacReader::rate() const { return state_->flac->sampleRate; }
unsigned FlacReader::channels() const { return state_->flac->channels; }
unsigned FlacReader::bits() const { return state_->flac->bitsPerSample; }
std::uint64_t FlacReader::claimed_frames() const { return state_->flac->totalPCMFrameCount; }

std::span<float> FlacReader::read(std::span<float> buffer) {
  const ma_uint64 frames =
      ma_dr_flac_read_pcm_frames_f32(state_->flac, buffer.size() / channels(), buffer.data());
  return buffer.first(static_cast<std::size_t>(frames) * channels());
}

struct Mp3Reader::State {
  ma_dr_mp3dec decoder{};
};

Mp3Reader::Mp3Reader() : state_(std::make_unique<State>()) {}
Mp3Reader::~Mp3Reader() = default;

Mp3Frame Mp3Reader::read(std::string_view bytes, float* samples) {
  ma_dr_mp3dec_frame_info info{};
  const int size = static_cast<int>(std::min<std::size_t>(bytes.size(), INT_MAX / 2));
  const int frames =
      ma_dr_mp3dec_decode_frame(&state_->decoder, unsigned_bytes(bytes), size, samples, &info);
  if (info.channels == 0) {
    return {};
  }
  return {static_cast<std::size_t>(info.frame_bytes), static_cast<std::size_t>(frames),
          info.channels, info.hz};
}

}  // namespace quern::codecs
