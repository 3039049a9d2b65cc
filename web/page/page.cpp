// The page module's exports: the studio and its window, for web/src/page. app.d.ts has their types.
// A call that can fail gives `{error}` or `{value}`.
#include <emscripten/bind.h>

#include <algorithm>

#include "app/studio/studio.h"
#include "app/window/window.h"
#include "engine/compose/presets.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/json.h"
#include "web/page/browser_platform.h"

namespace quern::web {
namespace {

val record(std::initializer_list<std::pair<const char*, val>> fields) {
  val object = val::object();
  for (const auto& [name, value] : fields) {
    object.set(name, value);
  }
  return object;
}

val failure(const Error& error) { return record({{"error", val(error.message)}}); }
val success(const val& value) { return record({{"value", value}}); }
val outcome(const Status& status) { return status ? val::object() : failure(status.error()); }

class App {
 public:
  explicit App(const val& host)
      : host_(host), platform_(make_browser_platform(host)), studio_(*platform_) {}

  void start(const std::string& text, const val& done) {
    studio_.start(text, [done] { done(); });
  }

  val open_window(int width, int height, double pixel_ratio) {
    const auto copy = [this](const std::string& text) {
      platform_->copy_text(text,
                           [this](const Status& status) { studio_.messages().check(status); });
    };
    auto window = Window::open(
        studio_, {.width = width, .height = height, .pixel_ratio = pixel_ratio, .copy = copy});
    if (!window) {
      return failure(window.error());
    }
    window_ = *std::move(window);
    return val::object();
  }

  void update() {
    studio_.update();
    mirror_controls();
  }

  Window* window() { return window_.get(); }

  val load(const std::string& text) { return outcome(studio_.pieces().open(text)); }
  void paste(const std::string& text) { (void)studio_.pieces().open(text, "The clipboard"); }
  void open_files(const val& files) { studio_.files().open(files_from(files)); }
  void navigate(const std::string& fragment) { studio_.sharing().navigate(fragment); }
  void warn(const std::string& text) { studio_.messages().warn(text); }
  void when_loaded(const val& done) {
    studio_.sounds().when_loaded([done] { done(); });
  }
  void flush() {
    studio_.autosave().flush();
    studio_.sharing().flush();
  }
  bool would_lose_work() { return studio_.recorder().busy() || studio_.exporter().running(); }

  std::string patch() { return write_patch(studio_.patch()); }
  val link() {
    const auto url = studio_.sharing().link();
    return url ? success(val(*url)) : failure(url.error());
  }

  void play(const val& done) {
    studio_.transport().play([done](const Status& status) { done(outcome(status)); });
  }
  void stop() { studio_.transport().stop(); }

  val status() {
    const Meters& meters = studio_.transport().meters();
    return record({{"playing", val(studio_.transport().client().playing())},
                   {"grains", val(meters.grains)},
                   {"peak", val(*std::max_element(meters.peak.begin(), meters.peak.end()))},
                   {"load", val(meters.load)},
                   {"underruns", val(meters.underruns)}});
  }

  val render_script(double rate) {
    const Patch& patch = studio_.patch();
    if (!(rate >= limits::lowest_rate && rate <= limits::highest_rate)) {
      return failure({"The sample rate must be from 8000 to 192000 Hz."});
    }
    for (int source = 0; source < static_cast<int>(patch.sources.size()); ++source) {
      if (studio_.sounds().at(source).state == SoundState::failed) {
        return failure({"The sound " + source_label(patch.sources[source]) + " did not load."});
      }
    }
    const Blob commands =
        Blob::of(commands_to_play(studio_.document().piece(), studio_.sounds().feeds(), rate));
    return success(record({{"commands", to_js(commands)}, {"speakers", val(patch.speakers)}}));
  }

  val scenes() {
    std::vector<std::string> names;
    for (const Scene& scene : studio_.patch().scenes) {
      names.push_back(scene.name);
    }
    return to_js(names);
  }
  val recall_scene(int scene, int when) {
    return outcome(studio_.scenes().recall(scene, static_cast<When>(when)));
  }
  val morph(int from, int to, double amount) {
    studio_.scenes().morph_from = from;
    studio_.scenes().morph_to = to;
    return outcome(studio_.scenes().morph(amount));
  }

  /// For the buttons in the DOM.
  void press(const std::string& name) {
    if (name == "play") {
      studio_.transport().toggle();
    } else if (name == "dice") {
      studio_.pieces().roll_dice();
    } else if (name == "share") {
      studio_.sharing().share();
    } else if (name == "open") {
      studio_.files().pick();
    } else if (name == "undo") {
      studio_.document().undo();
    }
  }
  void act(int message) { studio_.messages().act(message); }

 private:
  /// Tells the DOM what the canvas shows, when that has changed.
  void mirror_controls() {
    const bool playing = studio_.transport().playing();
    const std::uint64_t state =
        2 * (studio_.document().revision() + studio_.messages().revision()) + (playing ? 1 : 0);
    if (std::exchange(mirrored_, state) == state) {
      return;
    }
    val messages = val::array();
    for (const Message& message : studio_.messages().list()) {
      messages.call<void>("push", record({{"id", val(message.id)},
                                          {"text", val(message.text)},
                                          {"action", val(message.action.label)}}));
    }
    host_["controls"].call<void>("show", studio_.pieces().title(), playing, messages);
  }

  val host_;
  std::unique_ptr<Platform> platform_;
  Studio studio_;
  std::unique_ptr<Window> window_;
  std::uint64_t mirrored_ = 0;
};

val locate(const Window& window, const std::string& name) {
  const auto place = window.locate(name);
  return !place ? val::null()
                : record({{"x", val(place->x)},
                          {"y", val(place->y)},
                          {"width", val(place->width)},
                          {"height", val(place->height)}});
}

val widgets(const Window& window) { return to_js(window.widgets()); }

val list_presets() {
  val list = val::array();
  for (const Preset& preset : presets()) {
    list.call<void>("push", record({{"name", val(preset.name)},
                                    {"title", val(preset.title)},
                                    {"category", val(preset.category)}}));
  }
  return list;
}

val list_sounds() {
  val list = val::array();
  for (const FactorySound& sound : factory_sounds()) {
    list.call<void>("push", record({{"name", val(sound.name)}, {"sha256", val(sound.sha256)}}));
  }
  return list;
}

}  // namespace

EMSCRIPTEN_BINDINGS(page) {
  emscripten::function("presets", &list_presets);
  emscripten::function("factorySounds", &list_sounds);
  emscripten::class_<Window>("Window")
      .function("frame", &Window::frame)
      .function("resize", &Window::resize)
      .function("loseContext", &Window::lose_context)
      .function("restoreContext", &Window::restore_context)
      .function("setReducedMotion", &Window::set_reduced_motion)
      .function("wantsText", &Window::wants_text)
      .function("type", &Window::type)
      .function("locate", &locate)
      .function("widgets", &widgets);
  emscripten::class_<App>("App")
      .constructor<const val&>()
      .function("start", &App::start)
      .function("openWindow", &App::open_window)
      .function("window", &App::window, emscripten::allow_raw_pointers())
      .function("update", &App::update)
      .function("load", &App::load)
      .function("paste", &App::paste)
      .function("openFiles", &App::open_files)
      .function("navigate", &App::navigate)
      .function("warn", &App::warn)
      .function("whenLoaded", &App::when_loaded)
      .function("flush", &App::flush)
      .function("wouldLoseWork", &App::would_lose_work)
      .function("patch", &App::patch)
      .function("link", &App::link)
      .function("play", &App::play)
      .function("stop", &App::stop)
      .function("status", &App::status)
      .function("renderScript", &App::render_script)
      .function("scenes", &App::scenes)
      .function("recallScene", &App::recall_scene)
      .function("morph", &App::morph)
      .function("press", &App::press)
      .function("act", &App::act);
}

}  // namespace quern::web
