#include "web/page/bridge.h"

#include <emscripten/bind.h>

#include <map>
#include <memory>

namespace quern::web {
namespace {

std::map<int, Callback<val>> listeners;
int last_listener = 0;

void deliver(int listener, val event) {
  if (const auto found = listeners.find(listener); found != listeners.end()) {
    // A copy, because a listener may remove itself.
    Callback<val>(found->second)(std::move(event));
  }
}

/// The only store in the page that has bytes and no `data`.
class BrowserBytes : public Blob::Store {
 public:
  explicit BrowserBytes(val held) : bytes(std::move(held)) {
    const val size = bytes["size"];
    size_ = static_cast<std::size_t>(
        std::min((size.isUndefined() ? bytes["length"] : size).as<double>(), double{SIZE_MAX}));
  }

  [[nodiscard]] std::size_t size() const override { return size_; }
  void read(std::size_t offset, std::span<std::byte> out) const override {
    const auto first = static_cast<double>(offset);
    view_of(out).call<void>("set", bytes.call<val>("subarray", first, first + out.size()));
  }

  val bytes;

 private:
  std::size_t size_ = 0;
};

}  // namespace

int listen(Callback<val> listener) {
  listeners[++last_listener] = std::move(listener);
  return last_listener;
}

void stop_listening(int listener) { listeners.erase(listener); }

void when_settled(const val& promise, Callback<Result<val>> done) {
  const int listener = ++last_listener;
  listeners[listener] = [listener, done = std::move(done)](const val& outcome) {
    stop_listening(listener);
    if (outcome["error"].isUndefined()) {
      done(outcome["value"]);
    } else {
      done(Error{outcome["error"].as<std::string>()});
    }
  };
  val::module_property("host").call<void>("settle", promise, listener);
}

void when_done(const val& promise, Callback<Status> done) {
  when_settled(promise, [done = std::move(done)](const Result<val>& outcome) {
    done(outcome ? Status{} : outcome.error());
  });
}

Blob blob_from(val bytes) { return Blob(std::make_shared<BrowserBytes>(std::move(bytes))); }

Blobs blobs_from(const val& array) {
  Blobs blobs;
  for (val& item : items_of(array)) {
    blobs.push_back(blob_from(std::move(item)));
  }
  return blobs;
}

val to_js(const Blob& blob) {
  if (!blob.empty() && blob.store()->data() == nullptr) {
    return static_cast<const BrowserBytes*>(blob.store())->bytes;
  }
  return view_of(std::as_bytes(blob.bytes())).call<val>("slice");
}

val to_js(const Blobs& blobs) {
  val array = val::array();
  for (const Blob& blob : blobs) {
    array.call<void>("push", to_js(blob));
  }
  return array;
}

val to_js(const std::vector<std::string>& texts) { return val::array(texts); }

val view_of(std::span<const std::byte> bytes) {
  return val(emscripten::typed_memory_view(bytes.size(),
                                           reinterpret_cast<const std::uint8_t*>(bytes.data())));
}

std::vector<val> items_of(const val& array) { return emscripten::vecFromJSArray<val>(array); }

std::vector<std::string> texts_of(const val& array) {
  return emscripten::vecFromJSArray<std::string>(array);
}

EMSCRIPTEN_BINDINGS(bridge) { emscripten::function("deliver", &deliver); }

}  // namespace quern::web
