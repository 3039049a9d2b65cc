#include "app/ui/context.h"

namespace quern::ui {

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
