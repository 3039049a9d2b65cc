#include "app/ui/kit/press.h"
#include "app/ui/lanes/step_edits.h"
#include "app/ui/source_picture.h"
#include "app/ui/stage/stage.h"
#include "engine/patch/validate.h"

namespace quern::ui {
namespace {

constexpr std::size_t most_readers = 48;

/// Shares of the source from its start. A live source counts back from its right end.
Box stretch_of(Box plot, double from, double length, bool live) {
  const double left = live ? 1 - from : from;
  return Box{plot.at(left, 0).x, plot.y, std::max(plot.width * static_cast<float>(length), 2.F),
             plot.height}
      .within(plot);
}

void draw_readers(Context& context, Box plot, const std::vector<Mark>& marks, bool live) {
  struct Reader {
    Box box;
    bool sounding = false;
  };
  const int source = context.view.source;
  const double seconds = source_seconds(context, source);
  std::vector<Reader> readers;
  float covered = 0;
  // Each is as tall as the strip, so their widths are bounded as well as their number.
  for (auto mark = marks.rbegin(); mark != marks.rend() && seconds > 0 &&
                                   readers.size() < most_readers && covered < 3 * plot.width;
       ++mark) {
    const Grain& grain = *mark->grain;
    if (grain[LaneId::source] != source || mark->age > grain.seconds() + 0.4) {
      continue;
    }
    const double length = std::min(
        grain[LaneId::duration] * std::exp2(grain[LaneId::pitch] / 12) / 1000 / seconds, 1.0);
    double from = grain[LaneId::position] + grain[LaneId::offset] / 1000 / seconds;
    // The engine moves a live grain back until it cannot cross the record head.
    from = live ? std::clamp(from, length, 1.0) : from - std::floor(from);
    from += grain[LaneId::reverse] != 0 ? (live ? length : -length) : 0;
    readers.push_back({stretch_of(plot, from, length, live), mark->sounding});
    covered += readers.back().box.width;
  }
  const float strength = 0.5F / (1 + 2.5F * covered / plot.width);
  for (const Reader& reader : readers) {
    const float share = reader.sounding ? 1 : 0.45F;
    fill(reader.box, faded(source_colour(source), strength * share), 0);
    fill(Box(reader.box).cut_left(1.5F), faded(source_colour(source), 0.8F * share), 0);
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
         faded(source_colour(source), 0.07F), 0);
    const Press touch =
        press("waveform", box, "Drag to move where the selected stream reads", Grab::all);
    if (touch.held) {
      const double to = live ? 1 - plot.across(touch.at) : plot.across(touch.at);
      context.edit_stream("Move position", [&](Stream& edited) { centre_position(edited, to); });
    }
  }
  draw_readers(context, plot, marks, live);
  draw_source_picture(context, source, plot.inset(0, 4), faded(colour::text, 0.45F));
}

}  // namespace quern::ui
