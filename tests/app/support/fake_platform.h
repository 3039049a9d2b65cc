// A Platform without threads, devices or a clock of its own. Nothing happens until `step`, so every
// run of a test is the same. The jobs and the engine are the real ones.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "app/studio/platform.h"
#include "engine/base/audio.h"
#include "engine/player/engine.h"

namespace quern::test {

class FakePlatform : public Platform, JobRunner, AudioDevice, Storage {
 public:
  static constexpr double rate = 48000;
  static constexpr std::size_t frames_per_step = 1024;

  /// Runs the jobs and answers the requests that wait, then lets a fiftieth of a second pass.
  void step();
  /// Whether no job and no request waits.
  [[nodiscard]] bool idle() const { return tasks_.empty() && later_.empty(); }

  // What the world is like.
  double seconds = 0;
  std::optional<std::string> audio_error;
  std::optional<std::string> input_error;
  bool offline = false;
  bool storage_full = false;
  bool jobs_paused = false;
  std::optional<std::string> save_error;
  double load = 0;                         ///< The share of the time played that the engine takes.
  std::uint64_t frames_of_each_sound = 0;  ///< If set, every sound decodes to so much silence.
  AudioDevice::State device;
  double input_hz = 440;  ///< The microphone hears a sine of amplitude 0.5.
  std::vector<NamedBlob> files_to_pick;
  Callback<std::span<const std::uint8_t>> send_midi;  ///< Set once MIDI is open.

  // What the studio did.
  std::map<std::string, std::string> stored;
  std::map<std::string, std::string> saved_files;
  std::vector<std::string> fetched;
  std::vector<std::string> history{""};  ///< The address bar's fragments, the current one last.
  std::vector<std::string> announced;
  std::string clipboard;
  Audio output{rate, {{}, {}}};

  JobRunner& jobs() override { return *this; }
  AudioDevice& audio() override { return *this; }
  Storage& storage() override { return *this; }
  double now() override { return seconds; }
  double calendar_time() override { return 1.8e9 + seconds; }
  std::uint32_t random_seed() override;
  void fetch_sound(const std::string& name, Callback<Result<Blob>> done) override;
  void pick_files(Callback<std::vector<NamedBlob>> done) override;
  void save_file(const std::string& name, Blobs pieces,
                 Callback<Result<std::string>> done) override;
  void copy_text(const std::string& text, Callback<Status> done) override;
  void paste_text(Callback<Result<std::string>> done) override { done(clipboard); }
  std::string link_base() override { return "https://example.org/quern/"; }
  void show_link(const std::string& fragment, bool new_entry) override;
  void announce(const std::string& text, bool /*urgent*/) override { announced.push_back(text); }
  void open_midi(Callback<std::span<const std::uint8_t>> receive, Callback<Status> done) override;
  std::vector<std::string> midi_inputs() override { return {"Keys"}; }

 private:
  struct Task {
    JobId id = 0;
    std::string name;
    Blobs input;
    JobListener listener;
  };

  JobId start(std::string_view name, Blobs input, JobListener listener) override;
  void cancel(JobId job) override;

  void start(Callback<Status> done) override;
  [[nodiscard]] AudioDevice::State state() const override { return device; }
  Connection& connection() override { return engine_->connection(); }
  void open_input(const std::string& id, Callback<Status> done) override;
  void close_input() override { device.input_open = false; }
  std::vector<InputDevice> inputs() override { return {{"1", "Microphone"}}; }

  void write(const std::string& key, Blob bytes, Callback<Status> done) override;
  void read(const std::string& key, Callback<Result<Blob>> done) override;
  void read_text(const std::string& key, Callback<Result<std::string>> done) override;
  void list(const std::string& folder, Callback<std::vector<std::string>> done) override;
  void remove(const std::string& key) override { stored.erase(key); }

  void run_next_job();
  void make_sound();

  std::deque<Task> tasks_;
  JobId last_job_ = 0;
  JobId running_job_ = 0;
  std::vector<std::function<void()>> later_;
  std::unique_ptr<Engine> engine_;
  std::uint32_t random_ = 1;
};

}  // namespace quern::test
