#include "app/desktop/desktop_platform.h"

#include <SDL.h>

#include <chrono>
#include <random>

#include "app/desktop/user_files.h"
#include "engine/project/disk.h"
#include "engine/project/factory_folder.h"

namespace quern {
namespace {

template <typename Clock>
double seconds_on() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

}  // namespace

void DesktopPlatform::poll() {
  jobs_.poll();
  dialogs_.poll();
  disk_.poll();
  midi_.poll(now());
}

double DesktopPlatform::now() { return seconds_on<std::chrono::steady_clock>(); }
double DesktopPlatform::calendar_time() { return seconds_on<std::chrono::system_clock>(); }
std::uint32_t DesktopPlatform::random_seed() { return std::random_device()(); }

void DesktopPlatform::fetch_sound(const std::string& name, Callback<Result<Blob>> done) {
  disk_.run(
      [name]() -> Result<Blob> {
        const Result<std::string> path = factory_sound_path(name);
        QUERN_TRY(path);
        Result<std::string> bytes = read_file(*path);
        QUERN_TRY(bytes);
        return Blob::of(*std::move(bytes));
      },
      std::move(done));
}

void DesktopPlatform::read_files(std::vector<std::string> paths,
                                 Callback<std::vector<NamedBlob>> done) {
  disk_.run([paths = std::move(paths)] { return read_user_files(paths); },
            [this, done = std::move(done)](OpenedFiles opened) {
              for (const std::string& error : opened.errors) {
                on_problem(error);
              }
              done(std::move(opened.files));
            });
}

void DesktopPlatform::pick_files(Callback<std::vector<NamedBlob>> done) {
  if (!dialogs_.ask_to_open([this, done](const auto& paths) { read_files(paths, done); })) {
    on_problem("Drop the file on this window. For a file chooser, install zenity or kdialog.");
    done({});
  }
}

void DesktopPlatform::save_file(const std::string& name, Blobs pieces,
                                Callback<Result<std::string>> done) {
  const auto save_as_chosen = [this, pieces, done](const std::vector<std::string>& paths) {
    --save_dialogs_;
    if (paths.empty()) {
      done(Error{"saving was cancelled"});
    } else {
      disk_.run([path = paths[0], pieces] { return write_user_file(path, pieces); }, done);
    }
  };
  if (dialogs_.ask_to_save(download_folder(), name, save_as_chosen)) {
    ++save_dialogs_;
  } else {
    disk_.run(
        [name, pieces = std::move(pieces)] {
          return write_user_file(unused_path(download_folder(), name), pieces);
        },
        std::move(done));
  }
}

void DesktopPlatform::copy_text(const std::string& text, Callback<Status> done) {
  done(SDL_SetClipboardText(text.c_str()) == 0 ? Status{} : Error{SDL_GetError()});
}

void DesktopPlatform::paste_text(Callback<Result<std::string>> done) {
  char* clipboard = SDL_GetClipboardText();
  std::string text = clipboard ? clipboard : "";
  SDL_free(clipboard);
  done(std::move(text));
}

}  // namespace quern
