// Whatever reads as a grain list must be written as one of as many grains.
#include "engine/score/grain_list.h"

#include <cstdint>
#include <cstdlib>

#include "engine/score/cursor.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quern;
  // Enough sources and envelopes for the presets' grains.
  static const Patch patch{.sources = std::vector<Source>(8),
                           .envelopes = std::vector<Envelope>(8)};
  const auto piece = piece_from_grain_list({reinterpret_cast<const char*>(data), size}, patch);
  if (!piece) {
    return 0;
  }
  std::string csv = grain_list_header();
  const std::uint64_t skipped = for_each_score_grain(*piece, 1e9, [&](const Grain& grain) {
    append_grain_row(csv, grain);
    return true;
  });
  const auto again = piece_from_grain_list(csv, patch);
  if (!again || again->score->grains + skipped != piece->score->grains) {
    std::abort();
  }
  return 0;
}
