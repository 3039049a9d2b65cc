// One description of the patch model, which the JSON, the validation, the addresses, the link and
// the reference page all walk. A new setting needs a member in the model and a row in fields.cpp.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "engine/patch/names.h"
#include "engine/patch/patch.h"

namespace quern::schema {

enum class Kind : std::uint8_t { number, toggle, choice, text, record, list, optional };

/// How a record is written in a patch file. Most are objects of their fields.
enum class Form : std::uint8_t {
  object,
  pair,
  source,
  envelope,
  shaper,
  lane,
  step,
  draw,
  keyframe,
  follow,
  tuning,
};

struct Field;

/// How to reach into one C++ type. Only the members for its kind are set.
struct Type {
  Kind kind;

  double (*get)(const void*) = nullptr;
  void (*set)(void*, double) = nullptr;
  bool whole = false;
  Names (*choices)() = nullptr;

  std::span<const Field> fields;
  Form form = Form::object;
  const void* (*blank)() = nullptr;

  /// An optional is a list of at most one item.
  const Type* item = nullptr;
  std::size_t (*size)(const void*) = nullptr;
  void* (*at)(void*, std::size_t) = nullptr;
  void (*splice)(void*, std::size_t at, std::size_t removed, std::size_t added) = nullptr;
};

enum class Presence : std::uint8_t {
  optional,  ///< Left out of a file at its default.
  always,    ///< Written even at its default.
  required,  ///< The same, and a file must have it.
  implied,   ///< The other keys show it.
};

/// Where a number takes its unit and range from.
enum class Units : std::uint8_t { own, lane_value, lane_difference };

/// One member of a record.
struct Field {
  const Type* type;
  void* (*within)(void* record);
  /// The key, label and help, with the range of the number or of each number in the list.
  Parameter row;
  std::size_t most = 0;  ///< Items in a list, or bytes in a text.
  Presence presence = Presence::optional;
  Units units = Units::own;
  bool (*applies)(const void* record) = nullptr;  ///< Null: always.
  std::optional<LaneId> lane;                     ///< The parameter table then stands in for `row`.
  int since = 1;                                  ///< The first link version that holds it.

  [[nodiscard]] std::string_view key() const { return lane ? parameter(*lane).name : row.name; }
};

/// A place in a patch. Like a pointer, it does not say whether the patch may be changed.
class Node {
 public:
  explicit Node(const Patch& patch);
  Node(const Lane& lane, LaneId id);

  [[nodiscard]] const Type& type() const { return *type_; }
  [[nodiscard]] Kind kind() const { return type_->kind; }
  /// The member that this is, or that this is an item of.
  [[nodiscard]] const Field& field() const { return *field_; }
  /// The lane that this is a part of.
  [[nodiscard]] std::optional<LaneId> lane() const { return lane_; }
  /// The unit, range and help of a number here.
  [[nodiscard]] Parameter describe() const;
  [[nodiscard]] Range allowed() const;

  template <typename T>
  [[nodiscard]] T& as() const {
    return *static_cast<T*>(data_);
  }

  [[nodiscard]] bool is_scalar() const { return type_->get != nullptr; }
  [[nodiscard]] double number() const { return type_->get(data_); }
  /// The value must be one that the member can hold.
  void set_number(double value) const { type_->set(data_, value); }
  [[nodiscard]] std::string& text() const { return as<std::string>(); }

  [[nodiscard]] std::span<const Field> fields() const { return type_->fields; }
  [[nodiscard]] bool has(const Field& field) const {
    return field.applies == nullptr || field.applies(data_);
  }
  /// The field with this key, whether it applies or not. Null if there is none.
  [[nodiscard]] const Field* find(std::string_view key) const;
  [[nodiscard]] Node member(const Field& field) const;
  /// A record of this type with every member at its default. It must not be changed.
  [[nodiscard]] Node blank() const;

  [[nodiscard]] std::size_t size() const { return type_->size(data_); }
  [[nodiscard]] Node item(std::size_t index) const;
  /// Replaces `removed` items from `at` on by `added` default ones.
  void splice(std::size_t at, std::size_t removed, std::size_t added) const {
    type_->splice(data_, at, removed, added);
  }
  void resize(std::size_t count) const;

 private:
  const Type* type_;
  const Field* field_;
  void* data_;
  std::optional<LaneId> lane_;
};

/// Compares two nodes of one type by the members that apply.
bool same(const Node& a, const Node& b);

/// The field whose type is the whole patch, and the one for a lane.
const Field& patch_field();
const Field& lane_field(LaneId lane);

/// Something wrong at a place. Each level of a walk adds its key on the way back up.
struct Fault {
  std::string cause;
  std::string address;

  [[nodiscard]] Fault under(std::string_view key) const;
  [[nodiscard]] Fault under(std::size_t index) const { return under(std::to_string(index)); }
  [[nodiscard]] std::string message() const {
    return address.empty() ? cause : address + ": " + cause;
  }
};
using MaybeFault = std::optional<Fault>;

/// Why the number, switch or choice at `node` cannot take this value, if it cannot.
MaybeFault check_number(const Node& node, double value);
/// Why the list at `node` cannot have this many items, if it cannot.
MaybeFault check_size(const Node& node, std::size_t size);

}  // namespace quern::schema
