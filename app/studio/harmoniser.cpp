#include "app/studio/harmoniser.h"

#include <utility>

#include "app/document/edits.h"
#include "app/jobs/packing.h"
#include "engine/analysis/harmony.h"
#include "engine/dsp/math.h"
#include "engine/patch/address.h"

namespace quern {
namespace {

constexpr std::string_view following_label = "Follow partials";
constexpr double heard_seconds = 0.4;
constexpr double rest_seconds = 0.2;

Result<int> add_cloud(Patch& patch) {
  const Result<int> sine = add_source(patch, {});
  QUERN_TRY(sine);
  Stream cloud{.name = "Harmony", .trigger = Trigger::poisson, .normalize = true};
  cloud.lanes[LaneId::source] = fixed_lane(*sine);
  cloud.lanes[LaneId::density] = fixed_lane(40);
  cloud.lanes[LaneId::duration] = drawn_lane({.range = {300, 900}});
  cloud.lanes[LaneId::gain] = fixed_lane(-6);
  cloud.lanes[LaneId::pan] = drawn_lane({.range = {-0.8, 0.8}});
  QUERN_TRY(add_stream(patch, std::move(cloud)));
  return static_cast<int>(patch.streams.size()) - 1;
}

/// A wave's pitch is known. A recording is taken to be at middle C, as it is on the keyboard.
double unison_hz(const Patch& patch, int stream) {
  const auto value = [&](LaneId lane) {
    return get_value(patch, lane_address(stream, lane)).value_or(0);
  };
  const Source& source = patch.sources[static_cast<std::size_t>(value(LaneId::source))];
  const bool known = source.kind == SourceKind::wave && value(LaneId::frequency) > 0;
  return known ? value(LaneId::frequency) : math::middle_c_hz;
}

}  // namespace

void Harmoniser::find(const Blob& file, const PartialsRequest& request) {
  stop_following();
  partials_.clear();
  job_.start("find_partials", {Packer().value(request).finish(), file},
             [this](const Result<Blobs>& result) {
               changed_ = true;
               if (studio_.messages().check(result)) {
                 partials_ = (*result)[0].items<Partial>();
               }
             });
}

std::optional<int> Harmoniser::write(Target target) { return write(target, "Write partials"); }

std::optional<int> Harmoniser::write(Target target, std::string_view label) {
  Document& document = studio_.document();
  if (document.score() != nullptr && !document.close_score()) {
    studio_.messages().fail(
        "Partials go into a stream, and this piece is a score. Open a patch first.");
    return std::nullopt;
  }
  const Status status = document.try_edit(label, [&](Patch& patch) -> Status {
    if (!target.stream || *target.stream >= static_cast<int>(patch.streams.size())) {
      const Result<int> cloud = add_cloud(patch);
      QUERN_TRY(cloud);
      target = {*cloud, LaneId::frequency};
    }
    return write_partials(patch.streams[*target.stream], target.lane, partials_,
                          unison_hz(patch, *target.stream));
  });
  return studio_.messages().check(status) ? target.stream : std::nullopt;
}

void Harmoniser::follow(Target target) {
  job_.cancel();
  partials_.clear();
  following_ = true;
  target_ = target;
  identity_ = studio_.document().identity();
  streams_ = studio_.patch().streams.size();
  written_revision_ = 0;
}

void Harmoniser::stop_following() {
  if (std::exchange(following_, false)) {
    job_.cancel();
    changed_ = true;
  }
}

bool Harmoniser::overruled() const {
  const Document& document = studio_.document();
  const bool undone = document.revision() != written_revision_ && written_revision_ != 0 &&
                      document.redo_label() == following_label;
  return undone || document.identity() != identity_ || document.patch().streams.size() < streams_ ||
         studio_.live().state() != MicrophoneState::on;
}

void Harmoniser::listen() {
  capturing_ = true;
  studio_.live().capture([this](const Result<Blob>& wav) {
    capturing_ = false;
    if (following_ && !studio_.messages().check(wav)) {
      stop_following();
    } else if (following_) {
      const PartialsRequest request{.seconds = {-heard_seconds, limits::live_seconds},
                                    .count = count_};
      job_.start("find_partials", {Packer().value(request).finish(), *wav},
                 [this](const Result<Blobs>& result) { heard(result); });
    }
  });
}

void Harmoniser::heard(const Result<Blobs>& result) {
  next_time_ = studio_.platform().now() + rest_seconds;
  Document& document = studio_.document();
  if (!studio_.messages().check(result) || overruled()) {
    stop_following();
    return;
  }
  // Between notes the last harmony holds.
  if ((*result)[0].empty() || document.in_gesture()) {
    return;
  }
  partials_ = (*result)[0].items<Partial>();
  changed_ = true;
  if (document.revision() == written_revision_ && document.undo_label() == following_label) {
    document.undo();
  }
  const bool makes_cloud =
      !target_.stream || *target_.stream >= static_cast<int>(studio_.patch().streams.size());
  target_.stream = write(target_, following_label);
  target_.lane = makes_cloud ? LaneId::frequency : target_.lane;
  written_revision_ = document.revision();
  streams_ = studio_.patch().streams.size();
  if (!target_.stream) {
    stop_following();
  }
}

bool Harmoniser::update() {
  if (following_) {
    if (overruled()) {
      stop_following();
    } else if (!capturing_ && !job_.running() && studio_.platform().now() >= next_time_) {
      listen();
    }
  }
  return std::exchange(changed_, false);
}

}  // namespace quern
