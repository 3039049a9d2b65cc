#include "engine/base/limits.h"
#include "engine/patch/json.h"

namespace quern {
namespace {

// Generous sizes in JSON.
constexpr std::size_t number_bytes = 27;
constexpr std::size_t record_bytes = 1024;

std::size_t most_bytes(const Lane& lane) {
  std::size_t records = 2;
  std::size_t numbers = (lane.follow ? 2 * lane.follow->points.size() : 0) +
                        (lane.tuning ? lane.tuning->cents.size() : 0);
  for (const Step& step : lane.steps) {
    numbers += 2;
    if (step.draw) {
      ++records;
      numbers += step.draw->curve.size();
      for (const Keyframe& keyframe : step.draw->keyframes) {
        numbers += 12 + keyframe.curve.size();
      }
    }
  }
  return records * record_bytes + numbers * number_bytes;
}

std::size_t most_bytes(const std::vector<Stream>& streams) {
  std::size_t bytes = 4 * record_bytes * (1 + streams.size());
  for (const Stream& stream : streams) {
    for (const std::optional<Lane>& lane : stream.lanes.items) {
      bytes += lane ? most_bytes(*lane) : 0;
    }
  }
  return bytes;
}

std::size_t most_bytes(const Patch& patch) {
  std::size_t bytes = most_bytes(patch.streams) + patch.midi.size() * record_bytes;
  for (const Scene& scene : patch.scenes) {
    bytes += most_bytes(scene.streams);
  }
  for (const Source& source : patch.sources) {
    bytes += 2 * record_bytes + source.harmonics.size() * number_bytes;
  }
  for (const Envelope& envelope : patch.envelopes) {
    bytes += record_bytes + 2 * envelope.points.size() * number_bytes;
  }
  return bytes;
}

}  // namespace

Status check_file_size(const Patch& patch) {
  // Every edit asks, so only a patch that might be too large is written out.
  if (most_bytes(patch) > limits::patch_bytes && write_patch(patch).size() > limits::patch_bytes) {
    return Error{"the patch would pass 4 MiB as a file, and could not be opened again"};
  }
  return {};
}

}  // namespace quern
