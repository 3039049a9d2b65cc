// The recordings that come with Quern, as assets/sounds.json lists them.
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace quern {

struct FactorySound {
  std::string name;  ///< As in a patch. The file is this name with ".flac".
  std::string label;
  std::string sha256;
  double seconds = 0;
  int rate = 0;
  int channels = 0;
  std::string credit;
};

/// Links hold positions in this list, so new sounds go at the end.
std::span<const FactorySound> factory_sounds();

/// Null for an unknown name.
const FactorySound* find_factory_sound(std::string_view name);

/// What plays in place of a user's sound that is missing.
const FactorySound& stand_in_sound();

}  // namespace quern
