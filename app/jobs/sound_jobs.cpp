#include "app/jobs/sound_jobs.h"

#include <utility>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/audio_file/decode.h"
#include "engine/audio_file/sound_format.h"
#include "engine/audio_file/wav_writer.h"
#include "engine/base/hash.h"

namespace quern {

Result<Blobs> prepare_sound_job(Blobs input, const JobContext& context) {
  constexpr double decoding_share = 0.6;
  PreparedSound sound;
  const std::string_view bytes = input[0].view();
  auto audio = decode_sound(bytes, sound.warnings, [&](double done) {
    return carry_on(context.progress, done * decoding_share);
  });
  if (!audio && !bytes.empty() && !can_decode(sound_format(bytes))) {
    return PreparedSound{.unknown_format = audio.error().message}.pack();
  }
  QUERN_TRY(audio);
  sound.hash = content_hash(bytes);
  input.clear();
  sound.waveform = waveform_of(*audio);
  PreparedSource prepared = prepare_recording(*std::move(audio));
  sound.shape = prepared.shape;
  sound.block = Blob::of(std::move(prepared.block));
  return sound.pack();
}

Result<Blobs> encode_sound_job(Blobs input, const JobContext& /*context*/) {
  Audio audio{.rate = Unpacker(input[0]).value<double>()};
  for (std::size_t i = 1; i < input.size(); ++i) {
    audio.channels.push_back(std::exchange(input[i], {}).items<float>());
  }
  return Blobs{Blob::of(encode_wav(audio, SampleFormat::f32))};
}

}  // namespace quern
