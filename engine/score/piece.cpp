#include "engine/score/piece.h"

#include <algorithm>

#include "engine/score/image.h"
#include "engine/score/list_builder.h"

namespace quern {

Patch plain_score_patch() {
  return {.master = {.limiter = false},
          .sources = {Source{}},
          .streams = {Stream{.trigger = Trigger::manual}}};
}

Result<Piece> piece_from_grains(std::span<const Grain> grains, const Patch& patch, double seconds,
                                int rate) {
  const Grain plain = default_grain();
  std::vector<LaneId> lanes;
  for (const LaneId lane : all_lanes) {
    const auto sets_it = [&](const Grain& grain) { return grain[lane] != plain[lane]; };
    if (std::any_of(grains.begin(), grains.end(), sets_it)) {
      lanes.push_back(lane);
    }
  }
  ListBuilder builder(patch, lanes);
  for (std::size_t index = 0; index < grains.size(); ++index) {
    Grain grain = grains[index];
    for (const LaneId lane : lanes) {
      grain[lane] = score_image::allowed_value(lane, grain[lane]);
    }
    if (const Status added = builder.add(grain); !added) {
      return added.error().in("grain " + std::to_string(index + 1));
    }
  }
  return builder.finish(seconds, rate);
}

Piece with_keyboard_instrument(const Piece& piece, int instrument) {
  if (!piece.score || instrument == piece.score->keyboard_instrument || instrument < 0 ||
      instrument >= static_cast<int>(piece.score->instruments.size())) {
    return piece;
  }
  Score score = *piece.score;
  score.keyboard_instrument = instrument;
  const auto index = static_cast<std::uint32_t>(instrument);
  std::memcpy(score.image.data() + offsetof(score_image::Header, keyboard_instrument), &index,
              sizeof index);
  return {piece.patch, std::make_shared<const Score>(std::move(score))};
}

}  // namespace quern
