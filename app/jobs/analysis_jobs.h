// The jobs that analyse sounds. analysis_parcels.h says what each takes and gives.
#pragma once

#include "app/jobs/job.h"

namespace quern {

Result<Blobs> analyse_job(Blobs input, const JobContext& context);
Result<Blobs> atoms_to_piece_job(Blobs input, const JobContext& context);
Result<Blobs> atoms_to_texture_job(Blobs input, const JobContext& context);
Result<Blobs> atoms_to_list_job(Blobs input, const JobContext& context);
Result<Blobs> atoms_to_chart_job(Blobs input, const JobContext& context);
Result<Blobs> residual_to_piece_job(Blobs input, const JobContext& context);
Result<Blobs> find_partials_job(Blobs input, const JobContext& context);
Result<Blobs> study_tone_job(Blobs input, const JobContext& context);

}  // namespace quern
