// The engine as a standalone wasm module. web/src/audio/engine-module.js is its other half.

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "engine/base/limits.h"
#include "engine/dsp/bus.h"
#include "engine/player/engine.h"

namespace quern {
namespace {

constexpr int input_count = 2;

/// The top of the module's memory. Nothing calls malloc once the engine is made, so the arena can
/// have all that lies beyond the heap, and grow there in one piece.
class TopOfMemory : public Arena {
 public:
  [[nodiscard]] std::span<std::byte> memory() const override { return memory_; }

  void grow(std::uint64_t bytes) override {
    constexpr std::uint64_t step = 4 << 20;
    constexpr std::uint64_t most_at_once = INTPTR_MAX;
    const std::uint64_t more = (bytes + step - 1) / step * step - memory_.size();
    if (more > most_at_once || (!memory_.empty() && sbrk(0) != memory_.data() + memory_.size())) {
      return;
    }
    if (memory_.empty()) {
      sbrk(static_cast<std::intptr_t>(-reinterpret_cast<std::uintptr_t>(sbrk(0)) % 64));
    }
    void* added = sbrk(static_cast<std::intptr_t>(more));
    if (reinterpret_cast<std::intptr_t>(added) != -1) {
      memory_ = {memory_.empty() ? static_cast<std::byte*>(added) : memory_.data(),
                 memory_.size() + static_cast<std::size_t>(more)};
    }
  }

 private:
  std::span<std::byte> memory_;
};

Engine* engine = nullptr;
std::array<std::byte, 256 << 10> mailbox;
/// The inputs, then the outputs.
std::array<Track, input_count + limits::speakers> tracks;
std::array<float*, input_count + limits::speakers> channels;

}  // namespace

extern "C" {

void quern_create(double rate, bool to_file) {
  std::transform(tracks.begin(), tracks.end(), channels.begin(),
                 [](Track& track) { return track.data(); });
  engine = new Engine(rate, to_file ? Engine::Output::file : Engine::Output::device,
                      std::make_unique<TopOfMemory>());
}

std::byte* quern_mailbox() { return mailbox.data(); }
std::size_t quern_mailbox_size() { return mailbox.size(); }
float* quern_channel(int index) { return channels[index]; }

std::size_t quern_command_room() { return engine->command_room(); }
std::size_t quern_send(std::size_t count) {
  return engine->connection().send({mailbox.data(), count});
}
std::size_t quern_receive(std::size_t room) {
  return engine->connection().receive({mailbox.data(), room});
}
void quern_obey_all() { engine->obey_all(); }

void quern_process(std::size_t inputs, std::size_t outputs) {
  engine->process({channels.data(), inputs}, {channels.data() + input_count, outputs},
                  quantum_frames);
}

void quern_note_time_spent(double seconds, std::size_t frames) {
  engine->note_time_spent(seconds, frames);
}
void quern_note_underrun() { engine->note_underrun(); }

}  // extern "C"

}  // namespace quern
