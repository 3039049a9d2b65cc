#include "app/ui/kit/press.h"
#include "app/ui/lanes/step_edits.h"
#include "app/ui/source_picture.h"
#include "app/ui/stage/stage.h"
#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

constexpr int most_readers = 64;

/// Shares of the source from its start. A live source counts back from its right end.
Box stretch_of(Box plot, double from, double length, bool live) {
  const double left = live ? 1 - from : from;
  return Box{plot.at(left, 0).x, plot.y, std::max(plot.width * static_cast<float>(length), 2.F),
             plot.height}
      .within(plot);
}

void draw_readers(Context& context, Box plot, const std::vector<Mark>& marks, bool live) {
  const int source = context.view.source;
  const double seconds = source_seconds(context, source);
  const auto reads = [&](const Mark& mark) {
    return (*mark.grain)[LaneId::source] == source && mark.age < mark.grain->seconds() + 0.3;
  };
  const auto count = std::count_if(marks.begin(), marks.end(), reads);
  if (!(seconds > 0) || count == 0) {
    return;
  }
  const float strength = std::min(1.4F / std::sqrt(static_cast<float>(count)), 0.55F);
  int drawn = 0;
  for (auto mark = marks.rbegin(); mark != marks.rend() && drawn < most_readers; ++mark) {
    if (!reads(*mark)) {
      continue;
    }
    ++drawn;
    const Grain& grain = *mark->grain;
    const double length = std::min(
        grain[LaneId::duration] * std::exp2(grain[LaneId::pitch] / 12) / 1000 / seconds, 1.0);
    double from = grain[LaneId::position] + grain[LaneId::offset] / 1000 / seconds;
    from = live ? std::min(from, 1.0) : from - std::floor(from);
    from += grain[LaneId::reverse] != 0 ? (live ? length : -length) : 0;
    fill(stretch_of(plot, from, length, live),
         faded(source_colour(source), strength * (mark->sounding ? 1 : 0.4F)), 0);
  }
}

}  // namespace

void draw_source_strip(Context& context, Box box, const std::vector<Mark>& marks) {
  const Patch& patch = context.patch();
  const int source = context.view.source;
  const SourceKind kind = patch.sources[source].kind;
  const bool live = kind == SourceKind::live;
  const Stream* stream =
      context.studio.document().score() ? nullptr : context.view.stream_in(patch);
  const Box plot = box.inset(size::gap, 4);
  fill(box, colour::well);

  if (stream && kind != SourceKind::wave) {
    const Range read = lane_bounds(*stream, LaneId::position);
    fill(stretch_of(plot, live ? read.high : read.low, read.high - read.low, live),
         faded(source_colour(source), 0.1F), 0);
    const Press touch =
        press("waveform", box, "Drag to move where the selected stream reads", Grab::all);
    if (touch.held) {
      const double to = live ? 1 - plot.across(touch.at) : plot.across(touch.at);
      context.edit_stream("Move position", [&](Stream& edited) { centre_position(edited, to); });
    }
  }
  draw_source_picture(context, source, plot.inset(0, 4), colour::faint);
  draw_readers(context, plot, marks, live);
}

}  // namespace quern::ui
