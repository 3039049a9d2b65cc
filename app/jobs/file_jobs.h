// The jobs that open any file and save a project. parcels.h says what each takes and gives.
#pragma once

#include "app/jobs/job.h"

namespace quern {

Result<Blobs> identify_file_job(Blobs input, const JobContext& context);
Result<Blobs> pack_project_job(Blobs input, const JobContext& context);

}  // namespace quern
