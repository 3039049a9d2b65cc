#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace quern {

/// The engine's memory for images and sounds. The client decides what goes where. It grows in
/// place, so nothing in it ever moves.
class Arena {
 public:
  virtual ~Arena() = default;

  /// Aligned to 16.
  [[nodiscard]] virtual std::span<std::byte> memory() const = 0;
  /// Audio thread, between quanta. Grows to at least this size if it can.
  virtual void grow(std::uint64_t bytes) = 0;
};

/// Address space that costs nothing until it is written to.
class ReservedArena : public Arena {
 public:
  /// Room for the largest patch and the one that replaces it, where addresses are plentiful.
  static constexpr std::uint64_t usual_bytes = std::uint64_t{1} << (sizeof(void*) == 8 ? 33 : 25);

  /// It settles for less where the system refuses.
  explicit ReservedArena(std::uint64_t bytes = usual_bytes);
  ~ReservedArena() override;
  ReservedArena(const ReservedArena&) = delete;
  ReservedArena& operator=(const ReservedArena&) = delete;

  [[nodiscard]] std::span<std::byte> memory() const override { return memory_; }
  void grow(std::uint64_t) override {}

 private:
  std::span<std::byte> memory_;
};

}  // namespace quern
