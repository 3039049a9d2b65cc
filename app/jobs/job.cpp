#include "app/jobs/job.h"

namespace quern {

void Job::start(std::string_view name, Blobs input, std::function<void(Result<Blobs>)> on_done,
                std::function<void(Blobs)> on_partial) {
  cancel();
  progress_ = 0;
  id_ = runner_.start(name, std::move(input),
                      {.on_progress = [this](double done) { progress_ = done; },
                       .on_partial = std::move(on_partial),
                       .on_done =
                           [this, on_done = std::move(on_done)](Result<Blobs> result) {
                             id_ = 0;
                             on_done(std::move(result));
                           }});
}

void Job::cancel() {
  if (id_ != 0) {
    runner_.cancel(id_);
    id_ = 0;
  }
}

}  // namespace quern
