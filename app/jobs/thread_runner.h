#pragma once

#include <memory>
#include <vector>

#include "app/jobs/job.h"

namespace quern {

/// Runs each job on a thread of its own.
class ThreadRunner : public JobRunner {
 public:
  /// Cancels what runs, and waits for it.
  ~ThreadRunner() override;

  JobId start(std::string_view name, Blobs input, JobListener listener) override;
  void cancel(JobId job) override;

  /// Calls the listeners. For the UI thread, once a frame.
  void poll();
  [[nodiscard]] bool idle() const { return tasks_.empty(); }

 private:
  struct Task;

  std::vector<std::shared_ptr<Task>> tasks_;
  JobId last_id_ = 0;
};

}  // namespace quern
