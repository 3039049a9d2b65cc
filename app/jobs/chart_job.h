#pragma once

#include "app/jobs/job.h"

namespace quern {

/// Takes a packed piece and the seconds to write out, as a packed double. Gives the chart's text.
Result<Blobs> piece_as_chart_job(Blobs input, const JobContext& context);

}  // namespace quern
