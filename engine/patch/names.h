// What patches, the command line and the UI call each choice.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string_view>

#include "engine/patch/patch.h"

namespace quern {

using Names = std::span<const std::string_view>;

/// In the order of the enum, whose value does not matter: `names_of(Trigger{})`.
Names names_of(Trigger);
Names names_of(Order);
Names names_of(Interpolation);
Names names_of(Modulation);
Names names_of(ShaperForm);
Names names_of(LfoShape);
Names names_of(Mapping);
Names names_of(Combine);
Names names_of(SourceKind);
Names names_of(Wave);
Names names_of(EnvelopeKind);
Names names_of(LaneId);

template <typename Enum>
std::string_view name_of(Enum value) {
  return names_of(value)[static_cast<std::size_t>(value)];
}

std::optional<std::size_t> index_of(std::string_view name, Names names);

template <typename Enum>
std::optional<Enum> named(std::string_view name) {
  const auto index = index_of(name, names_of(Enum{}));
  return index ? std::optional(static_cast<Enum>(*index)) : std::nullopt;
}

}  // namespace quern
