#include "app/jobs/thread_runner.h"

#include <atomic>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

namespace quern {

struct ThreadRunner::Task {
  JobId id = 0;
  JobListener listener;
  std::thread thread;
  std::atomic<bool> cancelled = false;
  std::atomic<double> progress = 0;

  std::mutex mutex;  // Guards the two below.
  std::vector<Blobs> partials;
  std::optional<Result<Blobs>> result;

  void run(const std::string& name, Blobs input) {
    const JobContext context{.progress =
                                 [this](double done) {
                                   progress = done;
                                   return !cancelled;
                                 },
                             .partial =
                                 [&](Blobs parts) {
                                   const std::lock_guard lock(mutex);
                                   partials.push_back(std::move(parts));
                                 }};
    auto outcome = run_job(name, std::move(input), context);
    const std::lock_guard lock(mutex);
    result = std::move(outcome);
  }

  /// Returns whether the job has ended.
  bool deliver() {
    std::unique_lock lock(mutex);
    std::vector<Blobs> arrived = std::exchange(partials, {});
    std::optional<Result<Blobs>> outcome = std::exchange(result, std::nullopt);
    lock.unlock();

    if (!cancelled && listener.on_progress) {
      listener.on_progress(progress);
    }
    for (Blobs& parts : arrived) {
      if (!cancelled && listener.on_partial) {
        listener.on_partial(std::move(parts));
      }
    }
    if (!outcome) {
      return false;
    }
    thread.join();
    if (!cancelled && listener.on_done) {
      listener.on_done(std::move(*outcome));
    }
    return true;
  }
};

ThreadRunner::~ThreadRunner() {
  for (const auto& task : tasks_) {
    task->cancelled = true;
  }
  for (const auto& task : tasks_) {
    task->thread.join();
  }
}

JobId ThreadRunner::start(std::string_view name, Blobs input, JobListener listener) {
  Task& task = *tasks_.emplace_back(std::make_shared<Task>());
  task.id = ++last_id_;
  task.listener = std::move(listener);
  task.thread = std::thread([&task, name = std::string(name), input = std::move(input)]() mutable {
    task.run(name, std::move(input));
  });
  return task.id;
}

void ThreadRunner::cancel(JobId job) {
  for (const auto& task : tasks_) {
    if (task->id == job) {
      task->cancelled = true;
    }
  }
}

void ThreadRunner::poll() {
  // A listener may start another job, so walk over a copy.
  for (const auto& task : std::vector(tasks_)) {
    if (task->deliver()) {
      std::erase(tasks_, task);
    }
  }
}

}  // namespace quern
