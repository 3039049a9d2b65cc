// The jobs that decode and encode a sound.
#pragma once

#include "app/jobs/job.h"

namespace quern {

/// Takes a sound's file, and gives a PreparedSound.
Result<Blobs> prepare_sound_job(Blobs input, const JobContext& context);
/// Takes a packed rate and the floats of each channel, and gives a float WAV file.
Result<Blobs> encode_sound_job(Blobs input, const JobContext& context);

}  // namespace quern
