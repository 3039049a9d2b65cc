#include "tests/app/support/fake_platform.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "app/jobs/parcels.h"
#include "tests/support/paths.h"

namespace quern::test {
namespace {

/// Any number of zeros, in no memory.
class Zeros : public Blob::Store {
 public:
  explicit Zeros(std::size_t size) : size_(size) {}
  [[nodiscard]] std::size_t size() const override { return size_; }
  void read(std::size_t /*offset*/, std::span<std::byte> out) const override {
    std::fill(out.begin(), out.end(), std::byte{0});
  }

 private:
  std::size_t size_;
};

Blobs as_silence(PreparedSound sound, std::uint64_t frames) {
  sound.shape.frames = frames;
  sound.block = {Blob(std::make_shared<Zeros>(block_size(sound.shape) * sizeof(float)))};
  return sound.pack();
}

}  // namespace

void FakePlatform::step() {
  for (const auto& answer : std::exchange(later_, {})) {
    answer();
  }
  for (std::size_t left = tasks_.size(); left > 0 && !tasks_.empty() && !jobs_paused; --left) {
    run_next_job();
  }
  if (engine_ && !device.suspended) {
    make_sound();
  }
  seconds += frames_per_step / rate;
}

void FakePlatform::run_next_job() {
  Task task = std::move(tasks_.front());
  tasks_.pop_front();
  running_job_ = task.id;
  const JobListener& listener = task.listener;
  const JobContext context{.progress =
                               [&](double done) {
                                 if (running_job_ != 0 && listener.on_progress) {
                                   listener.on_progress(done);
                                 }
                                 return running_job_ != 0;
                               },
                           .partial =
                               [&](Blobs parts) {
                                 if (running_job_ != 0 && listener.on_partial) {
                                   listener.on_partial(std::move(parts));
                                 }
                               }};
  auto result = run_job(task.name, std::move(task.input), context);
  if (result && task.name == "prepare_sound" && frames_of_each_sound > 0) {
    result = as_silence(PreparedSound::unpack(*result), frames_of_each_sound);
  }
  if (std::exchange(running_job_, 0) != 0 && listener.on_done) {
    listener.on_done(std::move(result));
  }
}

void FakePlatform::make_sound() {
  const std::size_t first = output.frames();
  std::array<float, frames_per_step> heard{};
  for (std::size_t i = 0; device.input_open && i < heard.size(); ++i) {
    const double turns = input_hz * static_cast<double>(first + i) / rate;
    heard[i] = static_cast<float>(0.5 * std::sin(2 * std::numbers::pi * turns));
  }
  std::array<std::array<float, frames_per_step>, 2> made{};
  const std::array<const float*, 1> inputs{heard.data()};
  const std::array<float*, 2> outputs{made[0].data(), made[1].data()};
  engine_->process(inputs, outputs, frames_per_step);
  engine_->note_time_spent(load * frames_per_step / rate, frames_per_step);
  for (std::size_t side = 0; side < made.size(); ++side) {
    output.channels[side].insert(output.channels[side].end(), made[side].begin(), made[side].end());
  }
}

std::uint32_t FakePlatform::random_seed() { return random_ = random_ * 1664525 + 1013904223; }

void FakePlatform::fetch_sound(const std::string& name, Callback<Result<Blob>> done) {
  fetched.push_back(name);
  later_.emplace_back([this, name, done] {
    done(offline ? Error{"there is no connection"}
                 : Result<Blob>(Blob::of(file_bytes(factory_sound_path(name)))));
  });
}

void FakePlatform::pick_files(Callback<std::vector<NamedBlob>> done) {
  later_.emplace_back([this, done] { done(std::exchange(files_to_pick, {})); });
}

void FakePlatform::save_file(const std::string& name, Blobs pieces,
                             Callback<Result<std::string>> done) {
  if (save_error) {
    done(Error{*save_error});
    return;
  }
  std::string& file = saved_files[name];
  file.clear();
  for (const Blob& piece : pieces) {
    file += piece.view();
  }
  done(name);
}

void FakePlatform::copy_text(const std::string& text, Callback<Status> done) {
  clipboard = text;
  done({});
}

void FakePlatform::show_link(const std::string& fragment, bool new_entry) {
  (new_entry ? history.emplace_back() : history.back()) = fragment;
}

void FakePlatform::open_midi(Callback<std::span<const std::uint8_t>> receive,
                             Callback<Status> done) {
  send_midi = std::move(receive);
  done({});
}

JobId FakePlatform::start(std::string_view name, Blobs input, JobListener listener) {
  tasks_.push_back({++last_job_, std::string(name), std::move(input), std::move(listener)});
  return last_job_;
}

void FakePlatform::cancel(JobId job) {
  std::erase_if(tasks_, [job](const Task& task) { return task.id == job; });
  running_job_ = running_job_ == job ? 0 : running_job_;
}

void FakePlatform::start(Callback<Status> done) {
  later_.emplace_back([this, done] {
    if (audio_error) {
      done(Error{*audio_error});
      return;
    }
    if (!engine_) {
      engine_ = std::make_unique<Engine>(rate);
      device = {.engine = 1, .rate = rate};
    }
    device.suspended = false;
    done({});
  });
}

void FakePlatform::open_input(const std::string& /*id*/, Callback<Status> done) {
  later_.emplace_back([this, done] {
    device.input_open = !input_error;
    done(input_error ? Error{*input_error} : Status{});
  });
}

void FakePlatform::write(const std::string& key, Blob bytes, Callback<Status> done) {
  if (!storage_full) {
    stored[key] = bytes.view();
  }
  later_.emplace_back(
      [full = storage_full, done] { done(full ? Error{"the storage is full"} : Status{}); });
}

void FakePlatform::read(const std::string& key, Callback<Result<Blob>> done) {
  read_text(key, [done](const Result<std::string>& text) {
    done(text ? Result<Blob>(Blob::of(*text)) : text.error());
  });
}

void FakePlatform::read_text(const std::string& key, Callback<Result<std::string>> done) {
  const auto found = stored.find(key);
  const auto text =
      found == stored.end() ? Error{key + " is not stored"} : Result<std::string>(found->second);
  later_.emplace_back([text, done] { done(text); });
}

void FakePlatform::list(const std::string& folder, Callback<std::vector<std::string>> done) {
  std::vector<std::string> keys;
  for (const auto& [key, bytes] : stored) {
    if (key.starts_with(folder + "/")) {
      keys.push_back(key);
    }
  }
  later_.emplace_back([keys, done] { done(keys); });
}

}  // namespace quern::test
