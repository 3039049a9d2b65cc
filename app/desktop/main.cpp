// quern-desktop: the workstation in a window of its own.

#include <cstdio>
#include <utility>

#include "app/desktop/desktop_platform.h"
#include "app/desktop/options.h"
#include "app/studio/studio.h"
#include "app/window/window.h"
#include "engine/link/open.h"

namespace quern {
namespace {

constexpr int frame_milliseconds = 16;
/// MIDI is read on this thread, so it sleeps less while a keyboard is connected.
constexpr int midi_milliseconds = 2;

class DesktopApp {
 public:
  explicit DesktopApp(DesktopOptions options)
      : options_(std::move(options)), platform_(options_.outputs), studio_(platform_) {
    platform_.on_problem = [this](const std::string& text) { studio_.messages().fail(text); };
  }

  Status run() {
    const auto window = Window::open(
        studio_, {.on_drop = [this](const std::string& path) { dropped_.push_back(path); }});
    QUERN_TRY(window);
    open_input();
    while (!(*window)->closed() && outcome() && !played_enough()) {
      update();
      (*window)->frame();
      (*window)->wait(platform_.midi_inputs().empty() ? frame_milliseconds : midi_milliseconds);
    }
    Status status = outcome();
    finish_saving(**window);
    return status;
  }

 private:
  void finish_saving(Window& window) {
    studio_.autosave().flush();
    studio_.recorder().stop();
    while (studio_.recorder().busy() || platform_.disk_busy()) {
      window.wait(frame_milliseconds);
      platform_.poll();
      studio_.update();
      window.frame();
      studio_.autosave().flush();
    }
  }

  void open_input() {
    const bool is_path = !options_.input.empty() && !names_a_piece(options_.input);
    if (is_path) {
      dropped_.push_back(options_.input);
    }
    studio_.start(is_path ? "" : options_.input, [this] { started_ = true; });
  }

  void update() {
    platform_.poll();
    if (started_ && !dropped_.empty()) {
      platform_.read_files(std::exchange(dropped_, {}), [this](std::vector<NamedBlob> files) {
        studio_.files().open(std::move(files));
      });
    }
    studio_.update();
    if (started_ && !platform_.disk_busy() && !studio_.files().busy() && outcome() &&
        std::exchange(options_.play, false)) {
      studio_.transport().play([this](const Status&) { asked_to_play_ = true; });
    }
  }

  /// Nobody may be watching a run that is to end by itself, so any error ends it.
  Status outcome() {
    for (const Message& message : studio_.messages().list()) {
      if (options_.seconds > 0 && message.severity == Severity::error) {
        return Error{message.text};
      }
    }
    return {};
  }

  bool played_enough() {
    const Transport& transport = studio_.transport();
    return options_.seconds > 0 && asked_to_play_ &&
           (!transport.playing() || transport.position() >= options_.seconds);
  }

  DesktopOptions options_;
  DesktopPlatform platform_;
  Studio studio_;
  std::vector<std::string> dropped_;
  bool started_ = false;
  bool asked_to_play_ = false;
};

}  // namespace
}  // namespace quern

int main(int count, char** arguments) {
  const quern::DesktopOptions options = quern::read_options(count, arguments);
  if (options.exit_status) {
    return *options.exit_status;
  }
  const quern::Status status = std::make_unique<quern::DesktopApp>(options)->run();
  if (!status) {
    std::fprintf(stderr, "quern-desktop: %s\n", status.error().message.c_str());
  }
  return status ? 0 : 1;
}
