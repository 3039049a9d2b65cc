// The jobs that read and write files. parcels.h says what each takes and gives.
#pragma once

#include "app/jobs/job.h"

namespace quern {

Result<Blobs> prepare_sound_job(Blobs input, const JobContext& context);
/// Takes a packed rate and the floats of each channel, and gives a float WAV file.
Result<Blobs> encode_sound_job(Blobs input, const JobContext& context);
Result<Blobs> identify_file_job(Blobs input, const JobContext& context);
Result<Blobs> pack_project_job(Blobs input, const JobContext& context);
Result<Blobs> export_sound_job(Blobs input, const JobContext& context);
Result<Blobs> export_grains_job(Blobs input, const JobContext& context);

}  // namespace quern
