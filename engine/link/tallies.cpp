#include "engine/link/tallies.h"

namespace quern::links {
namespace {

constexpr std::size_t places_tried = 8;
constexpr std::size_t page_places = 4096;

const std::vector<Tally>& blank_page() {
  static const std::vector<Tally> page(page_places);
  return page;
}

}  // namespace

Tallies::Tallies(int memory_bits)
    : last_place_((std::size_t{1} << memory_bits) - 1),
      pages_(last_place_ / page_places + 1, blank_page()) {}

Tally* Tallies::find(std::uint32_t context) {
  for (std::size_t i = 0; i < places_tried; ++i) {
    const std::size_t place = (context + i) & last_place_;
    Tally& tally = pages_[place / page_places][place % page_places];
    if (tally.all == 0 || tally.context == context) {
      tally.context = context;
      return &tally;
    }
  }
  return nullptr;
}

}  // namespace quern::links
