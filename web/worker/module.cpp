// The exports of the worker and decoder modules. An instance runs one job. The host,
// web/src/worker/worker.js, holds a numbered list of byte strings: the job's name, its input, and
// whatever the job copies out.
#include <memory>
#include <string>
#include <vector>

#include "app/jobs/job.h"

#define QUERN_IMPORT(name) extern "C" __attribute__((import_module("host"), import_name(#name)))

QUERN_IMPORT(progress) void host_progress(double done);
/// Copies the bytes to the end of the list, and gives their number.
QUERN_IMPORT(hold) int host_hold(const void* bytes, std::size_t size);
QUERN_IMPORT(held_size) std::size_t host_held_size(int held);
QUERN_IMPORT(read_held)
void host_read_held(int held, std::size_t offset, void* out, std::size_t size);
/// Moves what is held into the next result, as one part.
QUERN_IMPORT(part) void host_part(int held);
/// Sends the parts so far as a partial result.
QUERN_IMPORT(partial) void host_partial();

namespace {

/// The only store here that has bytes and no `data`.
class Held : public quern::Blob::Store {
 public:
  explicit Held(int number) : number_(number), size_(host_held_size(number)) {}

  [[nodiscard]] int number() const { return number_; }
  [[nodiscard]] std::size_t size() const override { return size_; }
  void read(std::size_t offset, std::span<std::byte> out) const override {
    host_read_held(number_, offset, out.data(), out.size());
  }

 private:
  int number_;
  std::size_t size_;
};

class Input : public Held {
 public:
  using Held::Held;

  [[nodiscard]] const std::byte* data() const override {
    if (bytes_.size() < size()) {
      bytes_.resize(size());
      read(0, bytes_);
    }
    return bytes_.data();
  }

 private:
  mutable std::vector<std::byte> bytes_;
};

void hand_over(const quern::Blobs& parts) {
  for (const quern::Blob& part : parts) {
    const bool is_held = !part.empty() && part.store()->data() == nullptr;
    host_part(is_held ? static_cast<const Held*>(part.store())->number()
                      : host_hold(part.bytes().data(), part.size()));
  }
}

}  // namespace

/// The parts are then the result, or on failure the message.
extern "C" bool quern_run(int input_count) {
  const std::string name = quern::Blob(std::make_shared<Held>(0)).text();
  quern::Blobs input;
  for (int number = 1; number <= input_count; ++number) {
    input.emplace_back(std::make_shared<Input>(number));
  }
  // The page cancels by ending the worker, so a job is always told to go on.
  const quern::JobContext context{
      .progress =
          [](double done) {
            host_progress(done);
            return true;
          },
      .partial =
          [](const quern::Blobs& parts) {
            hand_over(parts);
            host_partial();
          },
      .copy_out =
          [](std::span<const std::byte> bytes) {
            return quern::Blob(std::make_shared<Held>(host_hold(bytes.data(), bytes.size())));
          }};
  const auto result = quern::run_job(name, std::move(input), context);
  hand_over(result ? *result : quern::Blobs{quern::Blob::of(result.error().message)});
  return static_cast<bool>(result);
}
