#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/file_view.h"

namespace quern {

/// Bytes that never change, shared between copies. In the page they may stay with the browser, so
/// that a long sound passes from file to worker to engine without entering the page's own memory.
class Blob {
 public:
  /// Holds the bytes. A platform derives from it to keep them elsewhere.
  class Store {
   public:
    virtual ~Store() = default;
    [[nodiscard]] virtual std::size_t size() const = 0;
    /// Null where the bytes are not in this program's memory.
    [[nodiscard]] virtual const std::byte* data() const { return nullptr; }
    virtual void read(std::size_t offset, std::span<std::byte> out) const;
  };

  Blob() = default;
  explicit Blob(std::shared_ptr<const Store> store) : store_(std::move(store)) {}

  /// Takes over a string or a vector of plain values without copying it.
  template <typename Container>
  static Blob of(Container items) {
    return Blob(std::make_shared<Owner<Container>>(std::move(items)));
  }

  [[nodiscard]] std::size_t size() const { return store_ ? store_->size() : 0; }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] const Store* store() const { return store_.get(); }

  /// Copies out a range, which must lie inside. It works on a job's results and on what `of` made.
  /// Files, fetched and stored sounds and what was set aside can only be handed on, to a job for
  /// one.
  void read(std::size_t offset, std::span<std::byte> out) const;
  [[nodiscard]] std::string text() const;
  template <typename T>
  [[nodiscard]] std::vector<T> items() const {
    std::vector<T> all(size() / sizeof(T));
    read(0, std::as_writable_bytes(std::span(all)));
    return all;
  }

  /// The bytes in place. A job's input has them, fetched at the first call, and so has what `of`
  /// made.
  [[nodiscard]] std::span<const std::uint8_t> bytes() const;
  [[nodiscard]] std::string_view view() const;
  /// For reading a job's input without fetching all of it.
  [[nodiscard]] FileView file() const;

 private:
  template <typename Container>
  class Owner : public Store {
   public:
    explicit Owner(Container items) : items_(std::move(items)) {}
    [[nodiscard]] std::size_t size() const override { return items_.size() * sizeof(items_[0]); }
    [[nodiscard]] const std::byte* data() const override {
      return reinterpret_cast<const std::byte*>(items_.data());
    }

   private:
    Container items_;
  };

  std::shared_ptr<const Store> store_;
};

using Blobs = std::vector<Blob>;

/// Blobs laid end to end.
class BlobChain {
 public:
  void append(Blob piece);
  [[nodiscard]] const Blobs& pieces() const { return pieces_; }
  /// Copies out a range, which must lie inside.
  void read(std::size_t offset, std::span<std::byte> out) const;

 private:
  Blobs pieces_;
  std::vector<std::size_t> starts_{0};  ///< Of each piece, and then of the next to come.
};

}  // namespace quern
