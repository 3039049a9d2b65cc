#pragma once

#include <functional>
#include <string>
#include <vector>

#include "app/desktop/disk_queue.h"
#include "app/desktop/file_dialog.h"
#include "app/desktop/folder_storage.h"
#include "app/desktop/midi_ports.h"
#include "app/desktop/sdl_audio.h"
#include "app/jobs/thread_runner.h"
#include "app/studio/platform.h"

namespace quern {

class DesktopPlatform : public Platform {
 public:
  explicit DesktopPlatform(int outputs) : audio_(outputs), storage_(disk_) {}

  /// Delivers the answers that are ready. Call it before Studio::update.
  void poll();
  /// Whether any reading or writing is under way, or a file waits for the user to name it.
  [[nodiscard]] bool disk_busy() const { return !disk_.idle() || save_dialogs_ > 0; }
  /// For dropped files. Those that cannot be read go to `on_problem`.
  void read_files(std::vector<std::string> paths, Callback<std::vector<NamedBlob>> done);

  /// Takes what the user must be told where the studio has no callback for it.
  Callback<std::string> on_problem;

  JobRunner& jobs() override { return jobs_; }
  AudioDevice& audio() override { return audio_; }
  Storage& storage() override { return storage_; }

  double now() override;
  double calendar_time() override;
  std::uint32_t random_seed() override;

  void fetch_sound(const std::string& name, Callback<Result<Blob>> done) override;
  void pick_files(Callback<std::vector<NamedBlob>> done) override;
  void save_file(const std::string& name, Blobs pieces,
                 Callback<Result<std::string>> done) override;
  void copy_text(const std::string& text, Callback<Status> done) override;
  void paste_text(Callback<Result<std::string>> done) override;

  void open_midi(Callback<std::span<const std::uint8_t>> receive, Callback<Status> done) override {
    done(midi_.open(std::move(receive)));
  }
  std::vector<std::string> midi_inputs() override { return midi_.names(); }

 private:
  ThreadRunner jobs_;
  SdlAudio audio_;
  DiskQueue disk_;
  FolderStorage storage_;
  FileDialogs dialogs_;
  int save_dialogs_ = 0;
  MidiPorts midi_;
};

}  // namespace quern
