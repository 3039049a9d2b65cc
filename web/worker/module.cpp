// The exports of the worker and decoder modules. An instance runs one job: web/src/worker/worker.js
// adds the job's name and its input, and calls quern_run.
#include <string>
#include <vector>

#include "app/jobs/job.h"

#define QUERN_IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

QUERN_IMPORT(progress) void host_progress(double done);
/// Copies one part of the next result.
QUERN_IMPORT(part) void host_part(const void* bytes, std::size_t size);
/// Sends the parts so far as a partial result.
QUERN_IMPORT(partial) void host_partial();

namespace {

std::vector<std::vector<char>> inputs;

void hand_over(const quern::Blobs& parts) {
  for (const quern::Blob& part : parts) {
    host_part(part.bytes().data(), part.size());
  }
}

}  // namespace

extern "C" char* quern_add_input(std::size_t size) { return inputs.emplace_back(size).data(); }

/// The parts are then the result, or on failure the message.
extern "C" bool quern_run() {
  const std::string name(inputs[0].begin(), inputs[0].end());
  quern::Blobs input;
  for (std::size_t i = 1; i < inputs.size(); ++i) {
    input.push_back(quern::Blob::of(std::move(inputs[i])));
  }
  // The page cancels by ending the worker, so a job is always told to go on.
  const quern::JobContext context{.progress =
                                      [](double done) {
                                        host_progress(done);
                                        return true;
                                      },
                                  .partial =
                                      [](const quern::Blobs& parts) {
                                        hand_over(parts);
                                        host_partial();
                                      }};
  const auto result = quern::run_job(name, std::move(input), context);
  hand_over(result ? *result : quern::Blobs{quern::Blob::of(result.error().message)});
  return static_cast<bool>(result);
}
