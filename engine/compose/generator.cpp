#include "engine/compose/generator.h"

#include "engine/base/text.h"
#include "engine/compose/seeds/families.h"
#include "engine/dsp/random.h"

namespace quern {

Patch generate(std::uint32_t seed) {
  const seeds::Family& family = seeds::family_of(seed);
  seeds::Sketch sketch(seed);
  family.compose(sketch);
  sketch.patch.name = family.name;
  if (family.in_key) {
    sketch.patch.name += " in " + sketch.key.name();
  }
  return std::move(sketch.patch);
}

std::string_view family_name(std::uint32_t seed) { return seeds::family_of(seed).name; }

std::uint32_t seed_from_text(std::string_view text) {
  std::uint64_t number = 0;
  std::uint64_t hash = 0;
  bool is_number = true;
  for (const char letter : lower_case(trim(text))) {
    number = number * 10 + static_cast<std::uint64_t>(letter - '0');
    is_number = is_number && letter >= '0' && letter <= '9' && number <= UINT32_MAX;
    hash = random_bits(hash, static_cast<unsigned char>(letter));
  }
  return static_cast<std::uint32_t>(is_number ? number : hash);
}

}  // namespace quern
