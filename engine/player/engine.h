#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "engine/grain/quantum.h"
#include "engine/player/arena.h"
#include "engine/player/connection.h"

namespace quern {

/// The audio thread's half of the player: it obeys a Client's commands, makes the sound and
/// reports back. After the constructor it does not allocate, lock or wait.
class Engine {
 public:
  /// What the output goes to. A device gets the guard and the fold-down. A file gets the speakers
  /// exactly as OfflineRenderer makes them, but `latency_frames` later.
  enum class Output { device, file };
  static constexpr int latency_frames = quantum_frames;

  explicit Engine(double rate, Output output = Output::device);
  Engine(double rate, Output output, std::unique_ptr<Arena> arena);
  ~Engine();
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  /// For Client::exchange, on any one thread.
  Connection& connection();
  /// On that thread. How much the connection's `send` is sure to take.
  [[nodiscard]] std::size_t command_room() const;

  /// Audio thread. Makes `frames` frames, any number, for 1 to 16 outputs. `inputs` holds no, one
  /// or two channels of live input.
  void process(std::span<const float* const> inputs, std::span<float* const> outputs,
               std::size_t frames);
  /// Audio thread. The engine has no clock, so its host says how long `frames` frames took.
  void note_time_spent(double seconds, std::size_t frames);
  void note_underrun();

  /// Audio thread, or with none running. Obeys every command that has arrived, however long that
  /// takes. `process` obeys a bounded amount before each quantum.
  void obey_all();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace quern
