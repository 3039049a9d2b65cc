// Makes a schema Type from a C++ type. Only fields.cpp needs these templates.
#pragma once

#include <cstddef>
#include <optional>
#include <type_traits>
#include <vector>

#include "engine/patch/schema.h"

namespace quern::schema {

/// The Type of a number, switch or choice, and below of a text and of a list of numbers.
template <typename T>
struct Described {
  static constexpr Type type{
      .kind = std::is_enum_v<T>         ? Kind::choice
              : std::is_same_v<T, bool> ? Kind::toggle
                                        : Kind::number,
      .get = [](const void* p) { return static_cast<double>(*static_cast<const T*>(p)); },
      .set = [](void* p, double value) { *static_cast<T*>(p) = static_cast<T>(value); },
      .whole = !std::is_floating_point_v<T>,
      .choices =
          [] {
            if constexpr (std::is_enum_v<T>) {
              return names_of(T{});
            } else {
              return Names{};
            }
          },
  };
};

template <>
struct Described<std::string> {
  static constexpr Type type{.kind = Kind::text};
};

/// An optional index or enum, as a number that is `none` without one and counts on from there.
template <typename T, int none>
constexpr Type optional_index(Kind kind, Names (*choices)()) {
  return {
      .kind = kind,
      .get = [](const void* p) -> double {
        const auto& index = *static_cast<const std::optional<T>*>(p);
        return index ? static_cast<double>(*index) + none + 1 : none;
      },
      .set =
          [](void* p, double value) {
            const int index = static_cast<int>(value) - none - 1;
            *static_cast<std::optional<T>*>(p) =
                index < 0 ? std::nullopt : std::optional(static_cast<T>(index));
          },
      .whole = true,
      .choices = choices,
  };
}

template <typename T>
constexpr Type record_of(std::span<const Field> fields, Form form = Form::object) {
  return {.kind = Kind::record, .fields = fields, .form = form, .blank = []() -> const void* {
            static const T blank{};
            return &blank;
          }};
}

template <typename T>
constexpr Type list_of(const Type& item) {
  using List = std::vector<T>;
  return {
      .kind = Kind::list,
      .item = &item,
      .size = [](const void* p) { return static_cast<const List*>(p)->size(); },
      .at = [](void* p, std::size_t i) -> void* { return &(*static_cast<List*>(p))[i]; },
      .splice =
          [](void* p, std::size_t at, std::size_t removed, std::size_t added) {
            List& list = *static_cast<List*>(p);
            List spliced(list.size() - removed + added);
            for (std::size_t i = 0; i < list.size() - removed; ++i) {
              spliced[i < at ? i : i + added] = std::move(list[i < at ? i : i + removed]);
            }
            list.swap(spliced);
          },
  };
}

template <typename T>
constexpr Type optional_of(const Type& item) {
  using Optional = std::optional<T>;
  return {
      .kind = Kind::optional,
      .item = &item,
      .size = [](const void* p) -> std::size_t { return *static_cast<const Optional*>(p) ? 1 : 0; },
      .at = [](void* p, std::size_t) -> void* { return &**static_cast<Optional*>(p); },
      .splice =
          [](void* p, std::size_t, std::size_t removed, std::size_t added) {
            if (added > 0) {
              *static_cast<Optional*>(p) = T{};
            } else if (removed > 0) {
              static_cast<Optional*>(p)->reset();
            }
          },
  };
}

template <typename T>
struct Described<std::vector<T>> {
  static constexpr Type type = list_of<T>(Described<T>::type);
};

template <typename Record, typename Member>
Record record_with(Member Record::*);

/// The member that a chain of member pointers leads to.
template <auto first, auto... rest>
auto& follow_members(void* record) {
  return ((static_cast<decltype(record_with(first))*>(record)->*first).*....*rest);
}

/// What a row may say besides its Parameter. See Field.
struct Options {
  std::size_t most = 0;
  Presence presence = Presence::optional;
  Units units = Units::own;
  bool (*applies)(const void* record) = nullptr;
  int since = 1;
};

/// A row for a member of the given type.
template <auto... members>
constexpr Field part(const Type& type, const Parameter& row, const Options& options = {}) {
  return {&type,
          [](void* record) -> void* { return &follow_members<members...>(record); },
          row,
          options.most,
          options.presence,
          options.units,
          options.applies,
          std::nullopt,
          options.since};
}

/// A row for a number, switch, choice, text or list of numbers.
template <auto... members>
constexpr Field field(const Parameter& row, const Options& options = {}) {
  using Member = std::remove_reference_t<decltype(follow_members<members...>(nullptr))>;
  return part<members...>(Described<Member>::type, row, options);
}

/// The Parameter of a member that has no range of its own.
constexpr Parameter titled(std::string_view key, std::string_view label, std::string_view help,
                           double default_value = 0) {
  return {key, label, "", {}, default_value, {}, Taper::whole, 1, help};
}

}  // namespace quern::schema
