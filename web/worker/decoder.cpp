// The decoder module's job table. It is all that the page needs of the worker module to play, at a
// fraction of the size.
#include <string>

#include "app/jobs/sound_jobs.h"

namespace quern {

Result<Blobs> run_job(std::string_view name, Blobs input, const JobContext& context) {
  if (name != "prepare_sound") {
    return Error{"the decoder has no job called " + std::string(name)};
  }
  return prepare_sound_job(std::move(input), context);
}

}  // namespace quern
