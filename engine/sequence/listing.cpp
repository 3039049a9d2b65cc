#include "engine/sequence/listing.h"

#include <algorithm>

#include "engine/sequence/compile.h"

namespace quern {
namespace {

constexpr std::int64_t longest_silence = 10'000'000;

}  // namespace

std::uint64_t for_each_grain(const Patch& patch, const ListingLimits& limits,
                             std::span<const SourceView> sources,
                             const std::function<bool(const SequencedGrain&)>& visit) {
  const std::vector<std::byte> image = compile_image(patch);
  Sequencer sequencer;
  sequencer.start({image, sources});
  const bool endless = limits.seconds == std::numeric_limits<double>::infinity();
  for (std::uint64_t count = 0; count < limits.count && !sequencer.idle(); ++count) {
    std::int64_t work = endless ? longest_silence : std::numeric_limits<std::int64_t>::max();
    const SequencedGrain* item = sequencer.next(limits.seconds, work);
    if (item == nullptr || !visit(*item)) {
      break;
    }
  }
  return sequencer.skipped();
}

std::vector<Grain> list_grains(const Patch& patch, const ListingLimits& limits,
                               std::span<const SourceView> sources) {
  std::vector<Grain> grains;
  for_each_grain(patch, limits, sources, [&](const SequencedGrain& item) {
    grains.push_back(item.grain);
    return true;
  });
  return grains;
}

bool grains_depend_on_sounds(const Patch& patch) {
  const auto looks = [](const Stream& stream) {
    return stream.scan != 0 || stream.trigger == Trigger::crossings ||
           stream.trigger == Trigger::pitch;
  };
  return std::any_of(patch.sources.begin(), patch.sources.end(), is_recording) &&
         std::any_of(patch.streams.begin(), patch.streams.end(), looks);
}

std::optional<double> end_seconds(const Patch& patch) {
  const Timeline& timeline = patch.timeline;
  const bool ends = timeline.length > 0 && !timeline.loop && timeline.speed > 0;
  return ends ? std::optional(timeline.length / timeline.speed) : std::nullopt;
}

}  // namespace quern
