#include "web/page/browser_platform.h"

#include <emscripten.h>

#include "app/jobs/packing.h"
#include "engine/patch/factory_sounds.h"

namespace quern::web {
namespace {

void when_blob(const val& promise, Callback<Result<Blob>> done) {
  when_settled(promise, [done = std::move(done)](const Result<val>& bytes) {
    done(bytes ? Result<Blob>(blob_from(*bytes)) : bytes.error());
  });
}

void when_text(const val& promise, Callback<Result<std::string>> done) {
  when_settled(promise, [done = std::move(done)](const Result<val>& text) {
    done(text ? Result<std::string>(text->as<std::string>()) : text.error());
  });
}

class WorkerJobs : public JobRunner {
 public:
  explicit WorkerJobs(val pool) : pool_(std::move(pool)) {}

  JobId start(std::string_view name, Blobs input, JobListener listener) override {
    const int job = listen([listener = std::move(listener)](const val& event) {
      const auto kind = event["kind"].as<std::string>();
      if (kind == "progress" && listener.on_progress) {
        listener.on_progress(event["done"].as<double>());
      } else if (kind == "partial" && listener.on_partial) {
        listener.on_partial(blobs_from(event["parts"]));
      } else if (kind == "result" || kind == "error") {
        stop_listening(event["job"].as<int>());
        if (listener.on_done) {
          listener.on_done(kind == "result" ? Result<Blobs>(blobs_from(event["parts"]))
                                            : Error{event["message"].as<std::string>()});
        }
      }
    });
    pool_.call<void>("start", job, std::string(name), to_js(input));
    return job;
  }

  void cancel(JobId job) override {
    stop_listening(static_cast<int>(job));
    pool_.call<void>("cancel", job);
  }

 private:
  val pool_;
};

class WorkletDevice : public AudioDevice, Connection {
 public:
  explicit WorkletDevice(val device) : device_(std::move(device)) {}

  void start(Callback<Status> done) override {
    when_done(device_.call<val>("start"), std::move(done));
  }
  [[nodiscard]] State state() const override {
    return {.engine = device_["engines"].as<int>(),
            .rate = device_["rate"].as<double>(),
            .latency_seconds = device_["latency"].as<double>(),
            .suspended = device_["suspended"].as<bool>(),
            .input_open = device_["inputOpen"].as<bool>()};
  }
  Connection& connection() override { return *this; }

  void open_input(const std::string& id, Callback<Status> done) override {
    when_done(device_.call<val>("openInput", id), std::move(done));
  }
  void close_input() override { device_.call<void>("closeInput"); }
  std::vector<InputDevice> inputs() override {
    std::vector<InputDevice> inputs;
    for (const val& input : items_of(device_["inputs"])) {
      inputs.push_back({input["id"].as<std::string>(), input["name"].as<std::string>()});
    }
    return inputs;
  }

 private:
  std::size_t send(std::span<const std::byte> bytes) override {
    return device_.call<std::size_t>("send", view_of(bytes));
  }
  std::size_t receive(std::span<std::byte> room) override {
    return device_.call<std::size_t>("receive", view_of(room));
  }

  val device_;
};

class DatabaseStorage : public Storage {
 public:
  explicit DatabaseStorage(val storage) : storage_(std::move(storage)) {}

  void write(const std::string& key, Blob bytes, Callback<Status> done) override {
    when_done(storage_.call<val>("write", key, to_js(bytes)), std::move(done));
  }
  void read(const std::string& key, Callback<Result<Blob>> done) override {
    when_blob(storage_.call<val>("read", key), std::move(done));
  }
  void read_text(const std::string& key, Callback<Result<std::string>> done) override {
    when_text(storage_.call<val>("readText", key), std::move(done));
  }
  void list(const std::string& folder, Callback<std::vector<std::string>> done) override {
    when_settled(storage_.call<val>("list", folder), [done](const Result<val>& keys) {
      done(keys ? texts_of(*keys) : std::vector<std::string>());
    });
  }
  void remove(const std::string& key) override {
    when_done(storage_.call<val>("remove", key), [](const Status&) {});
  }

 private:
  val storage_;
};

class BrowserPlatform : public Platform {
 public:
  explicit BrowserPlatform(const val& host)
      : host_(host), jobs_(host["jobs"]), audio_(host["audio"]), storage_(host["storage"]) {}

  JobRunner& jobs() override { return jobs_; }
  AudioDevice& audio() override { return audio_; }
  Storage& storage() override { return storage_; }

  double now() override { return emscripten_get_now() / 1000; }
  double calendar_time() override { return val::global("Date").call<double>("now") / 1000; }
  std::uint32_t random_seed() override {
    return static_cast<std::uint32_t>(val::global("Math").call<double>("random") * 0x1p32);
  }

  void fetch_sound(const std::string& name, Callback<Result<Blob>> done) override {
    when_blob(host_.call<val>("fetchSound", name, find_factory_sound(name)->sha256),
              std::move(done));
  }

  void convert_sound(const Blob& file, const Callback<Result<Blob>>& done) override {
    const auto encoded = [this, done](const Result<Blobs>& wav) {
      done(wav ? Result<Blob>(set_aside(wav->front())) : wav.error());
    };
    when_settled(
        host_.call<val>("decodeSound", to_js(file)), [this, encoded](const Result<val>& sound) {
          if (!sound) {
            encoded(sound.error());
            return;
          }
          Blobs input = blobs_from((*sound)["channels"]);
          input.insert(input.begin(), Packer().value((*sound)["rate"].as<double>()).finish());
          jobs_.start("encode_sound", std::move(input), {.on_done = encoded});
        });
  }

  Blob set_aside(Blob bytes) override {
    return blob_from(val::global("Blob").new_(to_js(Blobs{std::move(bytes)})));
  }

  void pick_files(Callback<std::vector<NamedBlob>> done) override {
    when_settled(host_.call<val>("pickFiles"), [done](const Result<val>& files) {
      done(files ? files_from(*files) : std::vector<NamedBlob>());
    });
  }
  void save_file(const std::string& name, Blobs pieces,
                 Callback<Result<std::string>> done) override {
    when_text(host_.call<val>("saveFile", name, to_js(pieces)), std::move(done));
  }
  void copy_text(const std::string& text, Callback<Status> done) override {
    when_done(host_.call<val>("copyText", text), std::move(done));
  }
  void paste_text(Callback<Result<std::string>> done) override {
    when_text(host_.call<val>("pasteText"), std::move(done));
  }

  std::string link_base() override { return host_.call<std::string>("linkBase"); }
  void show_link(const std::string& fragment, bool new_entry) override {
    host_.call<void>("showLink", fragment, new_entry);
  }
  void announce(const std::string& text, bool urgent) override {
    host_["controls"].call<void>("announce", text, urgent);
  }

  void open_midi(Callback<std::span<const std::uint8_t>> receive, Callback<Status> done) override {
    const int listener =
        listen([receive](const val& bytes) { receive(blob_from(bytes).items<std::uint8_t>()); });
    when_done(host_.call<val>("openMidi", listener), std::move(done));
  }
  std::vector<std::string> midi_inputs() override {
    return texts_of(host_.call<val>("midiInputs"));
  }

 private:
  val host_;
  WorkerJobs jobs_;
  WorkletDevice audio_;
  DatabaseStorage storage_;
};

}  // namespace

std::unique_ptr<Platform> make_browser_platform(const val& host) {
  return std::make_unique<BrowserPlatform>(host);
}

std::vector<NamedBlob> files_from(const val& array) {
  std::vector<NamedBlob> files;
  for (const val& file : items_of(array)) {
    files.push_back({file["name"].as<std::string>(), blob_from(file["bytes"])});
  }
  return files;
}

}  // namespace quern::web
