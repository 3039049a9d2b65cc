// Long work away from the UI: a thread on the desktop, a Web Worker in the browser. A job is a
// function from blobs to blobs, called by name, so the page never links the code behind it.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "app/jobs/blob.h"
#include "engine/base/progress.h"
#include "engine/base/result.h"

namespace quern {

/// What a running job can tell whoever started it.
struct JobContext {
  Progress progress;
  /// Hands over a result so far. Every one arrives, in order, before the end.
  std::function<void(Blobs)> partial;
  /// Copies bytes out of a worker's wasm memory. That memory is freed in one step, which if it is
  /// large keeps the audio thread waiting. The copy can be read until it is handed over, as one
  /// part of a result.
  std::function<Blob(std::span<const std::byte>)> copy_out = [](std::span<const std::byte> bytes) {
    return Blob::of(std::vector(bytes.begin(), bytes.end()));
  };
};

/// The input is the job's own, so it can let go of a large part early.
using JobFunction = Result<Blobs> (*)(Blobs input, const JobContext& context);

/// Runs the job of this name from job_table.cpp, or the browser's web/worker/decoder.cpp. Only job
/// runners call it.
Result<Blobs> run_job(std::string_view name, Blobs input, const JobContext& context);

/// Called on the UI thread, and never from inside `start`. Any may be empty.
struct JobListener {
  std::function<void(double done)> on_progress;
  std::function<void(Blobs)> on_partial;
  std::function<void(Result<Blobs>)> on_done;
};

using JobId = std::uint32_t;

class JobRunner {
 public:
  virtual ~JobRunner() = default;
  /// Jobs run side by side. The id is never 0.
  virtual JobId start(std::string_view name, Blobs input, JobListener listener) = 0;
  /// The listener hears nothing more, so only partial results survive. An ended job is ignored.
  virtual void cancel(JobId job) = 0;
};

/// One job at a time, with its progress. Starting another, or going out of scope, cancels it.
class Job {
 public:
  explicit Job(JobRunner& runner) : runner_(runner) {}
  ~Job() { cancel(); }
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  void start(std::string_view name, Blobs input, std::function<void(Result<Blobs>)> on_done,
             std::function<void(Blobs)> on_partial = {});
  void cancel();

  [[nodiscard]] bool running() const { return id_ != 0; }
  [[nodiscard]] double progress() const { return progress_; }

 private:
  JobRunner& runner_;
  JobId id_ = 0;
  double progress_ = 0;
};

}  // namespace quern
