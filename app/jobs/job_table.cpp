// Every job, by name. Only the worker and the desktop link this file.
#include <string>

#include "app/jobs/job.h"

namespace quern {
namespace {

struct NamedJob {
  std::string_view name;
  JobFunction run;
};

const std::initializer_list<NamedJob> jobs = {};

}  // namespace

Result<Blobs> run_job(std::string_view name, Blobs input, const JobContext& context) {
  for (const NamedJob& job : jobs) {
    if (job.name == name) {
      return job.run(std::move(input), context);
    }
  }
  return Error{"there is no job called " + std::string(name)};
}

}  // namespace quern
