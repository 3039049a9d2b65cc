// The jobs that write out what a piece plays.
#pragma once

#include "app/jobs/job.h"

namespace quern {

/// These two take an ExportRequest.
Result<Blobs> export_sound_job(Blobs input, const JobContext& context);
Result<Blobs> export_grains_job(Blobs input, const JobContext& context);
/// Takes a packed piece and the seconds to write out, as a packed double. Gives the chart's text.
Result<Blobs> piece_as_chart_job(Blobs input, const JobContext& context);

}  // namespace quern
