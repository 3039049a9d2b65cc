#include "app/ui/context.h"

#include <cmath>

namespace quern::ui {

GrainEvents Context::piece_grains() const {
  const GrainFeed& feed = studio.grains();
  const GrainEvents all{feed.events().begin(), feed.events().end()};
  return feed.previewing() ? all : all.newest(feed.received() - view.earlier_grains);
}

double Context::lane_value(const GrainEvent& event, LaneId lane) const {
  const Stream* stream = view.stream_in(patch());
  return event.grain[lane] - (stream && lane == LaneId::gain ? stream->level : 0);
}

bool Context::from_selected_step(const GrainEvent& event) const {
  return event.grain.stream == view.stream && event.steps[view.lane] == view.step;
}

double Context::timeline_seconds() const {
  const Transport& transport = studio.transport();
  if (transport.playing() && transport.meters().playing != 0) {
    return transport.meters().timeline;
  }
  const Timeline& timeline = patch().timeline;
  const double seconds = transport.position() * timeline.speed;
  return timeline.loop && timeline.length > 0 ? std::fmod(seconds, timeline.length) : seconds;
}

bool Context::set(std::string_view address, double value) const {
  return studio.messages().check(studio.document().set(address, value));
}

bool Context::edit(std::string_view label, const std::function<void(Patch&)>& change) const {
  return studio.messages().check(studio.document().edit(label, change));
}

bool Context::try_edit(std::string_view label, const std::function<Status(Patch&)>& change) const {
  return studio.messages().check(studio.document().try_edit(label, change));
}

bool Context::edit_stream(std::string_view label,
                          const std::function<void(Stream&)>& change) const {
  return view.stream_in(patch()) &&
         edit(label, [&](Patch& patch) { change(patch.streams[view.stream]); });
}

bool Context::edit_lane(std::string_view label, const std::function<void(Lane&)>& change) const {
  return edit_stream(label, [&](Stream& stream) {
    std::optional<Lane>& lane = stream.lanes[view.lane];
    if (!lane) {
      lane = fixed_lane(parameter(view.lane).default_value);
    }
    change(*lane);
  });
}

}  // namespace quern::ui
