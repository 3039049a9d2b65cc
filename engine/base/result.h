// How anything that can fail reports it. The engine is built without exceptions.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace quern {

/// One line for the user that names the place and the cause.
struct Error {
  std::string message;

  /// The same error, preceded by where it happened: "voice.wav: the file is empty".
  [[nodiscard]] Error in(const std::string& place) const { return {place + ": " + message}; }
};

/// Problems that did not stop the work, one line each.
using Warnings = std::vector<std::string>;

/// A value, or the reason why there is none.
template <typename T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(Error error) : error_(std::move(error)) {}

  explicit operator bool() const { return value_.has_value(); }
  T& operator*() & { return *value_; }
  T&& operator*() && { return *std::move(value_); }
  const T& operator*() const& { return *value_; }
  T* operator->() { return &*value_; }
  const T* operator->() const { return &*value_; }
  [[nodiscard]] const Error& error() const { return error_; }

 private:
  std::optional<T> value_;
  Error error_;
};

/// Success (`return {};`), or the reason for a failure.
class [[nodiscard]] Status {
 public:
  Status() = default;
  Status(Error error) : failed_(true), error_(std::move(error)) {}

  explicit operator bool() const { return !failed_; }
  [[nodiscard]] const Error& error() const { return error_; }

 private:
  bool failed_ = false;
  Error error_;
};

}  // namespace quern

/// Returns from the calling function with the error of a failed Result or Status.
#define QUERN_TRY(outcome)                    \
  do {                                        \
    if (auto&& tried_ = (outcome); !tried_) { \
      return tried_.error();                  \
    }                                         \
  } while (false)
