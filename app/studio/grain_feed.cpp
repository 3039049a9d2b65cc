#include "app/studio/grain_feed.h"

#include <algorithm>
#include <cmath>

#include "engine/score/cursor.h"
#include "engine/sequence/listing.h"

namespace quern {
namespace {

constexpr double history_seconds = 4;
constexpr std::size_t most_events = 6000;
constexpr std::size_t most_previewed = 1500;
/// A preview is made on the UI thread while a control is dragged, so its work is bounded.
constexpr std::uint64_t most_listed = 30000;
constexpr double preview_interval_seconds = 0.08;

/// Keeps every n-th grain of any number, for the least power of two n that fits.
class EvenSample {
 public:
  explicit EvenSample(std::deque<GrainEvent>& kept) : kept_(kept) {}

  bool add(const Grain& grain, const PerLane<std::uint8_t>& steps = {}) {
    if (seen_++ % stride_ == 0) {
      kept_.push_back({grain.time, static_cast<float>(stride_), grain, steps});
    }
    if (kept_.size() == most_previewed) {
      stride_ *= 2;
      for (std::size_t i = 0; i < most_previewed / 2; ++i) {
        kept_[i] = kept_[2 * i];
        kept_[i].weight = static_cast<float>(stride_);
      }
      kept_.resize(most_previewed / 2);
    }
    return seen_ < most_listed;
  }

 private:
  std::deque<GrainEvent>& kept_;
  std::uint64_t seen_ = 0;
  std::uint64_t stride_ = 1;
};

bool listens_to_sounds(const Stream& stream) {
  return stream.trigger == Trigger::crossings || stream.trigger == Trigger::pitch;
}

}  // namespace

GrainFeed::GrainFeed(Platform& platform, const Document& document, const Sounds& sounds,
                     Transport& transport)
    : platform_(platform), document_(document), sounds_(sounds), transport_(transport) {}

void GrainFeed::update() {
  follow_clock();
  for (const GrainEvent& event : transport_.client().take_grains()) {
    heard_.push_back(event);
    ++received_;
  }
  const auto forgotten = [this](const GrainEvent& event) {
    return event.clock + std::max(event.grain.seconds(), history_seconds) < now_;
  };
  while (!heard_.empty() && (heard_.size() > most_events || forgotten(heard_.front()))) {
    heard_.pop_front();
  }

  constexpr double linger_seconds = 1;
  const Meters& meters = transport_.meters();
  const bool fresh = !heard_.empty() && heard_.back().clock > now_;
  if (transport_.client().playing() ||
      (!platform_.audio().state().suspended && (meters.grains > 0 || meters.notes > 0 || fresh))) {
    busy_until_ = platform_.now() + linger_seconds;
  }
  previewing_ = platform_.now() > busy_until_;

  const std::uint64_t revision = document_.revision() + sounds_.revision();
  if (previewing_ && revision != preview_revision_ &&
      platform_.now() - preview_made_at_ > preview_interval_seconds) {
    preview_revision_ = revision;
    preview_made_at_ = platform_.now();
    make_preview();
    ++revision_;
  }
}

void GrainFeed::follow_clock() {
  // Reports come in bursts. The picture runs on the platform's clock, and leans toward them.
  constexpr double jump_seconds = 0.2;
  constexpr double lean = 0.05;
  const double clock = transport_.meters().clock;
  const double error = clock - platform_.now() - clock_offset_;
  clock_offset_ += std::abs(error) > jump_seconds ? error : error * lean;
  const double heard =
      std::min(platform_.now() + clock_offset_, clock) - platform_.audio().state().latency_seconds;
  if (heard < now_ - 1) {
    heard_.clear();  // A new engine has started its clock from 0.
    now_ = heard;
  }
  now_ = std::max(now_, heard);
}

void GrainFeed::make_preview() {
  preview_.clear();
  EvenSample sample(preview_);
  if (document_.score() != nullptr) {
    for_each_score_grain(document_.piece(), preview_seconds,
                         [&](const Grain& grain) { return sample.add(grain); });
    return;
  }
  // Only the sounds' lengths are at hand, so streams that listen to them show as periodic.
  Patch patch = document_.patch();
  for (Stream& stream : patch.streams) {
    stream.trigger = listens_to_sounds(stream) ? Trigger::periodic : stream.trigger;
  }
  std::vector<SourceView> sources;
  for (const auto& feed : sounds_.feeds()) {
    sources.push_back({.shape = feed ? feed->shape : SourceShape{}});
  }
  for_each_grain(patch, {.seconds = preview_seconds}, sources,
                 [&](const SequencedGrain& next) { return sample.add(next.grain, next.steps); });
}

}  // namespace quern
