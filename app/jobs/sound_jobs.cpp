#include "app/jobs/sound_jobs.h"

#include <map>
#include <utility>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/audio_file/decode.h"
#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/hash.h"
#include "engine/grain/recording.h"

namespace quern {

namespace {

/// A decoded sound, held outside the job's own memory.
class HeldSound {
 public:
  explicit HeldSound(const JobContext& context) : context_(context) {}

  void append(const Audio& piece) {
    const std::uint64_t before = shape_.frames;
    shape_ = recording_shape(piece);
    shape_.frames += before;
    channels_.resize(shape_.channels);
    for (std::size_t c = 0; c < channels_.size(); ++c) {
      channels_[c].append(context_.copy_out(std::as_bytes(std::span(piece.channels[c]))));
    }
  }

  [[nodiscard]] const SourceShape& shape() const { return shape_; }
  [[nodiscard]] SampleReader reader() const {
    return [this](std::uint32_t channel, std::size_t first, std::span<float> out) {
      channels_[channel].read(first * sizeof(float), std::as_writable_bytes(out));
    };
  }

  /// The pieces of the source's block, of which the sound's own are a part.
  [[nodiscard]] Result<Blobs> block(const Progress& progress) const {
    std::map<std::size_t, Blobs> places;
    for (std::uint32_t channel = 0; channel < shape_.channels; ++channel) {
      places[samples_start(shape_, channel)] = channels_[channel].pieces();
    }
    const auto write = [&](std::size_t at, std::span<const float> floats) {
      places[at] = {context_.copy_out(std::as_bytes(floats))};
    };
    if (!complete_recording(shape_, reader(), write, progress)) {
      return Error{"cancelled"};
    }
    Blobs all;
    for (const auto& [at, pieces] : places) {
      all.insert(all.end(), pieces.begin(), pieces.end());
    }
    return all;
  }

 private:
  const JobContext& context_;
  SourceShape shape_;
  std::vector<BlobChain> channels_;
};

}  // namespace

Result<Blobs> prepare_sound_job(Blobs input, const JobContext& context) {
  const auto share = [&](double from, double to) -> Progress {
    return [&context, from, to](double done) {
      return carry_on(context.progress, from + (to - from) * done);
    };
  };
  HashedFile hashed(input[0].file());
  const FileView file = hashed.view();
  HeldSound sound(context);
  Warnings warnings;
  const Status decoded = decode_sound_in_pieces(
      file, [&](const Audio& piece) { sound.append(piece); }, warnings, share(0, 0.7));
  if (!decoded && !file.empty() && !can_decode(sound_format(file))) {
    return PreparedSound{.unknown_format = decoded.error().message}.pack();
  }
  QUERN_TRY(decoded);
  Result<Blobs> block = sound.block(share(0.7, 1));
  QUERN_TRY(block);
  return PreparedSound{.hash = hashed.content_hash(),
                       .shape = sound.shape(),
                       .waveform = waveform_of(sound.shape(), sound.reader()),
                       .warnings = std::move(warnings),
                       .block = *std::move(block)}
      .pack();
}

Result<Blobs> encode_sound_job(Blobs input, const JobContext& /*context*/) {
  Audio audio{.rate = Unpacker(input[0]).value<double>()};
  for (std::size_t i = 1; i < input.size(); ++i) {
    audio.channels.push_back(std::exchange(input[i], {}).items<float>());
  }
  return Blobs{Blob::of(encode_wav(audio, SampleFormat::f32))};
}

}  // namespace quern
