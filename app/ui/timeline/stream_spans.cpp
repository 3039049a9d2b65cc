#include "app/ui/timeline/stream_spans.h"

#include <string>

#include "app/ui/kit/frame.h"
#include "app/ui/labels.h"
#include "app/ui/values.h"

namespace quern::ui {
namespace {

constexpr double shortest_seconds = 0.01;

double tidy(double seconds) { return std::round(seconds * 1e6) / 1e6; }

void paint_bar(Box bar, const Stream& stream, bool selected, bool warm, const ZoomAxis& time,
               Box track) {
  const Colour ink = stream.mute ? colour::faint : selected ? colour::accent : colour::muted;
  fill(bar, faded(ink, (selected ? 0.42F : 0.22F) + (warm ? 0.1F : 0)), 3);
  fill(Box(bar).cut_left(3), ink, 1.5F);
  if (stream.length > 0) {
    fill(Box(bar).cut_right(3), ink, 1.5F);
  }
  for (const auto& lane : stream.lanes.items) {
    for (std::size_t step = 0; lane && step < lane->steps.size(); ++step) {
      const std::optional<Draw>& draw = lane->steps[step].draw;
      float last_x = track.x - 8;
      for (std::size_t key = 0; draw && key < draw->keyframes.size(); ++key) {
        if (const float x = time.x_of(track, draw->keyframes[key].time); x > last_x + 5) {
          fill({std::round(x) - 1, std::round(bar.centre().y) - 1, 3, 3}, faded(colour::text, 0.6F),
               0);
          last_x = x;
        }
      }
    }
  }
}

}  // namespace

StreamSpans::Grip StreamSpans::grip_at(Box bar, ImVec2 pointer) {
  const float reach = std::min(touching() ? 20.F : 10.F, bar.width / 3);
  return pointer.x < bar.x + reach         ? Grip::start
         : pointer.x > bar.right() - reach ? Grip::end
                                           : Grip::middle;
}

void StreamSpans::drag(Context& context, const Press& press, Box track,
                       const ZoomAxis& time) const {
  const double here = time_under(time, track, press.at);
  const double moved = here - time_under(time, track, press.origin);
  context.edit_stream("Start and length", [&](Stream& stream) {
    if (grip_ == Grip::middle) {
      stream.start = tidy(std::max(0.0, start_ + moved));
    } else if (grip_ == Grip::end) {
      const bool to_the_end = press.at.x >= track.right() - 1 && !time.zoomed();
      stream.length = to_the_end ? 0 : tidy(std::max(shortest_seconds, here - start_));
    } else if (length_ > 0) {
      stream.start = tidy(std::max(0.0, std::min(here, start_ + length_ - shortest_seconds)));
      stream.length = tidy(start_ + length_ - stream.start);
    } else {
      stream.start = here;
    }
  });
}

bool StreamSpans::draw(Context& context, Box names, Box track, ZoomAxis& time) {
  const Patch& patch = context.patch();
  const int count = static_cast<int>(patch.streams.size());
  bool pressed = false;
  for (int index = 0; index < count; ++index) {
    const Stream& stream = patch.streams[index];
    const bool selected = index == context.view.stream;
    const Box row = track.row(index, count, 0);
    if (row.height >= 12) {
      text(names.row(index, count, 0), stream_label(patch, index),
           {Face::small, selected ? colour::text : colour::muted});
    }

    const float left = time.x_of(track, stream.start);
    const float right =
        stream.length > 0 ? time.x_of(track, stream.start + stream.length) : track.right();
    const Box bar = Box{left, row.y, std::max(right - left, 6.F), row.height}.inset(
        0, row.height >= 12 ? 2 : 0.5F);
    const Press result =
        press("timeline/stream/" + std::to_string(index), row,
              "Drag the middle to move the stream, or an end to trim it. Double-click to reset",
              Grab::sideways);
    zoom_by_wheel(time, result, track);
    if (result.started || result.entered) {
      grip_ = grip_at(bar.within(track), result.at);
      start_ = stream.start;
      length_ = stream.length;
      pressed = true;
      if (!selected) {
        context.view.select_stream(patch, index);
      }
    }
    if (result.double_clicked) {
      context.edit_stream("Start and length",
                          [](Stream& whole) { whole.start = whole.length = 0; });
    } else if (result.dragging) {
      drag(context, result, track, time);
      show_tip({result.at.x, row.y, 0, row.height},
               shown_seconds(stream.start) + " to " +
                   (stream.length > 0 ? shown_seconds(stream.start + stream.length) : "the end"));
    }
    if (result.hovered && grip_at(bar.within(track), result.at) != Grip::middle) {
      ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
    }
    const Clip clip(track);
    paint_bar(bar, stream, selected, result.hovered || result.held, time, track);
  }
  return pressed;
}

}  // namespace quern::ui
