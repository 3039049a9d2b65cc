// Parsed JSON, kept flat so that a hostile file costs little memory. It also keeps the parser's
// templates in one translation unit.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/result.h"

namespace quern {

inline constexpr std::string_view backslash_advice =
    R"(a backslash in JSON must be doubled; write a path with / or \\)";

enum class JsonKind : std::uint8_t { null, boolean, number, text, array, object };

/// One value in a JsonTree, which it must not outlive. Its descendants follow it in memory.
struct Json {
  JsonKind kind = JsonKind::null;
  std::uint32_t descendants = 0;
  double number = 0;  ///< 0 or 1 for a boolean.
  std::string_view text;
  std::string_view key;  ///< Where it is a member of an object.

  class Iterator {
   public:
    explicit Iterator(const Json* value) : value_(value) {}
    const Json& operator*() const { return *value_; }
    void operator++() { value_ += 1 + value_->descendants; }
    bool operator==(const Iterator&) const = default;

   private:
    const Json* value_;
  };

  /// Over an array's items or an object's members.
  [[nodiscard]] Iterator begin() const { return Iterator(this + 1); }
  [[nodiscard]] Iterator end() const { return Iterator(this + 1 + descendants); }
  [[nodiscard]] std::size_t size() const;
  /// Null where this is no object, or has no such member.
  [[nodiscard]] const Json* find(std::string_view name) const;
  /// A member's text or number. Empty or 0 where there is none.
  [[nodiscard]] std::string text_at(std::string_view name) const;
  [[nodiscard]] double number_at(std::string_view name) const;
};

class JsonTree {
 public:
  /// Parses UTF-8, to the depth that a patch may have. An error names the line and column.
  static Result<JsonTree> parse(std::string_view text);

  JsonTree(JsonTree&&) = default;
  JsonTree& operator=(JsonTree&&) = default;

  [[nodiscard]] const Json& root() const { return values_.front(); }

 private:
  JsonTree() = default;

  std::vector<Json> values_;
  std::vector<char> texts_;  ///< Reserved at its full size, because the values point into it.
};

}  // namespace quern
