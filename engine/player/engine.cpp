#include "engine/player/engine.h"

#include <algorithm>

#include "engine/dsp/guard.h"
#include "engine/player/dispatcher.h"
#include "engine/player/fold_down.h"
#include "engine/player/performer.h"
#include "engine/player/reporter.h"

namespace quern {
namespace {

/// Copying this much is quick, but on a virtual machine the first touch of its pages can take a
/// third of a quantum. So an engine with more than a light load takes a quarter of it.
constexpr std::size_t command_bytes_per_quantum = std::size_t{256} << 10;
constexpr float light_load = 0.25F;

}  // namespace

struct Engine::State final : Connection {
  State(double rate, Output output, std::unique_ptr<Arena> memory)
      : to_device(output == Output::device),
        arena(std::move(memory)),
        reporter(rate),
        performer(rate, &reporter),
        dispatcher(*arena, performer, reporter),
        guard(rate) {}

  std::size_t send(std::span<const std::byte> bytes) override {
    return dispatcher.ring().write(bytes);
  }
  std::size_t receive(std::span<std::byte> room) override { return reporter.ring().read(room); }

  void take_input(std::span<const float* const> inputs, std::size_t first, std::size_t count) {
    for (std::size_t side = 0; side < input.size(); ++side) {
      float* target = input[side].data() + frame;
      if (inputs.empty()) {
        std::fill_n(target, count, 0.0F);
      } else {
        std::copy_n(inputs[side % inputs.size()] + first, count, target);
      }
    }
  }

  void make_quantum(std::size_t output_count) {
    dispatcher.obey(command_bytes_per_quantum / (reporter.load() > light_load ? 4 : 1));
    const ConstBus speakers = performer.render(input);
    reporter.on_quantum(performer, speakers, input);

    const Bus bus(output.data(), output_count);
    if (to_device) {
      fold_down.process(speakers, bus);
      guard.process(bus);
    } else {
      for (std::size_t index = 0; index < bus.size(); ++index) {
        bus[index] = index < speakers.size() ? speakers[index] : Track{};
      }
    }
  }

  bool to_device;
  std::unique_ptr<Arena> arena;
  Reporter reporter;
  Performer performer;
  Dispatcher dispatcher;
  FoldDown fold_down;
  Guard guard;

  StereoTrack input{};
  std::array<Track, limits::speakers> output{};
  std::size_t frame = 0;  ///< In the quantum.
  /// Once a block has split a quantum, each is made from the input of the one before.
  bool input_lags = false;
};

Engine::Engine(double rate, Output output)
    : Engine(rate, output, std::make_unique<ReservedArena>()) {}

Engine::Engine(double rate, Output output, std::unique_ptr<Arena> arena)
    : state_(std::make_unique<State>(rate, output, std::move(arena))) {}

Engine::~Engine() = default;

Connection& Engine::connection() { return *state_; }

std::size_t Engine::command_room() const { return state_->dispatcher.ring().room(); }

void Engine::process(std::span<const float* const> inputs, std::span<float* const> outputs,
                     std::size_t frames) {
  State& state = *state_;
  state.input_lags |= frames % quantum_frames != 0;
  for (std::size_t done = 0; done < frames;) {
    const std::size_t count = std::min(frames - done, quantum_frames - state.frame);
    if (!state.input_lags) {
      state.take_input(inputs, done, count);
    }
    if (state.frame == 0) {
      state.make_quantum(outputs.size());
    }
    if (state.input_lags) {
      state.take_input(inputs, done, count);
    }
    for (std::size_t index = 0; index < outputs.size(); ++index) {
      std::copy_n(state.output[index].data() + state.frame, count, outputs[index] + done);
    }
    state.frame = (state.frame + count) % quantum_frames;
    done += count;
  }
}

void Engine::note_time_spent(double seconds, std::size_t frames) {
  state_->reporter.note_time_spent(seconds, frames);
}

void Engine::note_underrun() { state_->reporter.note_underrun(); }

void Engine::obey_all() {
  while (state_->dispatcher.obey(command_bytes_per_quantum)) {
  }
}

}  // namespace quern
