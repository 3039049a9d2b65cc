#include "app/ui/score/grain_view.h"

#include <string>

#include "engine/base/numbers.h"

namespace quern::ui {
namespace {

constexpr float ruler_height = 20;
constexpr float scale_width = 34;
constexpr float decibels_shown = 48;
/// With more marks than this, soft edges cost more than they show.
constexpr std::size_t most_soft_marks = 2500;

/// Where in a grain its envelope is highest, from 0 to 1.
float crest_of(const Envelope& envelope) {
  const auto lower = [](Point a, Point b) { return std::abs(a.y) < std::abs(b.y); };
  const auto highest = std::max_element(envelope.points.begin(), envelope.points.end(), lower);
  return highest == envelope.points.end() ? 0.5F : static_cast<float>(highest->x);
}

Colour colour_of(float pan) {
  return mixed(mixed(colour::text, colour::muted, 0.3F), pan < 0 ? colour::drawn : colour::accent,
               std::min(1.F, std::abs(pan) * 2));
}

void draw_legend(Box plot) {
  Box corner = plot.inset(8, 2).cut_top(18);
  text(corner.cut_right(text_width("right", Face::small), 8), "right", {Face::small, colour_of(1)});
  text(corner, "left", {Face::small, colour_of(-1), Align::right});
}

}  // namespace

void GrainView::take(const std::shared_ptr<const Score>& score) {
  score_ = score;
  time_.set_whole({0, score->seconds});
  marked_seconds_ = {0, score->seconds};
  marks_ = grain_marks(*score, marked_seconds_);
  Range heard = marks_.empty() ? Range{7, 12} : Range{marks_[0].octaves, marks_[0].octaves};
  loudest_db_ = -200;
  for (const GrainMark& mark : marks_) {
    heard = {std::min<double>(heard.low, mark.octaves), std::max<double>(heard.high, mark.octaves)};
    loudest_db_ = std::max(loudest_db_, mark.gain_db);
  }
  const double margin = std::max(0.5, 1.5 - (heard.high - heard.low) / 2);
  octaves_.set_whole({heard.low - margin, heard.high + 1.6 * margin});
}

void GrainView::draw(Context& context, Box box, const Piece& piece) {
  const Document& document = context.studio.document();
  if (std::exchange(identity_, document.identity()) != document.identity()) {
    time_.fit();
    octaves_.fit();
  }
  if (piece.score != score_) {
    take(piece.score);
  }
  Box scale = box.cut_left(scale_width, 6);
  const Box ruler = box.cut_top(ruler_height);
  scale.cut_top(ruler_height);
  const bool audible = piece.score.get() == document.score();
  steer(context, scale, ruler, box, audible);
  const Transport& transport = context.studio.transport();
  const bool playing = audible && transport.playing();
  if (playing) {
    follow_playhead(context, transport.position());
  }
  if (std::exchange(marked_seconds_, time_.view()) != time_.view()) {
    marks_ = grain_marks(*score_, marked_seconds_);
  }

  fill(box, colour::well);
  if (const Range loop = transport.loop(); audible && loop.high > loop.low) {
    const float left = time_.x_of(ruler, loop.low);
    const Box looped{left, ruler.y, time_.x_of(ruler, loop.high) - left, ruler.height + box.height};
    fill(looped.within(ruler).cut_bottom(3), colour::accent, 0);
    if (loop != Range{0, score_->loop_seconds}) {
      fill(looped.within(box), faded(colour::text, 0.05F), 0);
    }
  }
  draw_ruler(time_, ruler, box);
  draw_scale(scale, box);
  draw_marks(box, crest_of(piece.patch.envelopes[0]), playing ? transport.position() : -1e9);
  draw_legend(box);
  if (audible) {
    draw_playhead(time_, ruler, box.bottom(), transport.position(), playing);
  }
}

void GrainView::draw_zoom_buttons(Context& context, Box box) {
  if (zoom_buttons("score", box, time_, context.studio.transport().position())) {
    octaves_.fit();
  }
}

void GrainView::steer(Context& context, Box scale, Box ruler, Box plot, bool audible) {
  const Press side =
      press("score/scale", scale, "Drag or turn the wheel to zoom in frequency", Grab::all);
  if (const float turn = wheel(side) / 3 - side.moved.y / 80; turn != 0) {
    octaves_.zoom(std::exp2(turn), plot.up(side.held ? side.origin : side.at));
  }
  const Press top = press("score/ruler", ruler, "Click to play from here, or drag to loop a part",
                          Grab::sideways);
  const Press view = press("score/grains", plot,
                           "Click to play from here. The wheel zooms, and a drag moves", Grab::all);
  if (view.dragging) {
    time_.shift(-view.moved.x / plot.width);
    octaves_.shift(view.moved.y / plot.height);
  }
  Transport& transport = context.studio.transport();
  for (const Press& area : {top, view}) {
    zoom_by_wheel(time_, area, plot);
    if (audible && area.clicked && !area.entered) {
      transport.seek(time_under(time_, plot, area.at));
    }
  }
  if (audible && top.dragging) {
    const double from = time_under(time_, plot, top.origin);
    const double to = time_under(time_, plot, top.at);
    transport.loop(std::min(from, to), std::max(from, to));
  }
}

/// Turns the page as the playhead runs off it, but lets the user look elsewhere.
void GrainView::follow_playhead(const Context& context, double seconds) {
  const double share = time_.share_of(seconds);
  const bool seen = share >= 0 && share <= 1;
  const ImGuiIO& io = ImGui::GetIO();
  const bool steering = io.MouseDown[0] || io.MouseWheel != 0 || io.MouseWheelH != 0;
  const bool turns =
      playhead_seen_ && !seen && !steering && !context.view.reduced_motion && time_.span() >= 0.5;
  if (turns) {
    time_.shift(share - 0.05);
  }
  playhead_seen_ = seen || turns;
}

void GrainView::draw_scale(Box scale, Box plot) const {
  const double top_hz = std::exp2(octaves_.view().high);
  const double low_hz = std::exp2(octaves_.view().low);
  // Over less than two octaves, steps of 1, 2 and 5 would leave the scale bare.
  const double even_step = octaves_.span() < 2 ? round_step((top_hz - low_hz) / 8) : 0;
  float last_y = plot.bottom() + 20;
  double hz = even_step > 0 ? std::ceil(low_hz / even_step) * even_step : round_step(low_hz);
  const auto next = [&](double from) {
    return even_step > 0 ? from + even_step : round_step(from * 1.5);
  };
  for (; hz < top_hz; hz = next(hz)) {
    const float y = plot.at(0, octaves_.share_of(std::log2(hz))).y;
    if (y < last_y - 24 && y > plot.y + 6) {
      line({plot.x, y}, {plot.right(), y}, colour::grid);
      const double shown = round_to_digits(hz >= 1000 ? hz / 1000 : hz, 4);
      text({scale.x, y - 7, scale.width, 14}, print_number(shown) + (hz >= 1000 ? "k" : ""),
           caption(Align::right));
      last_y = y;
    }
  }
  text({scale.x, scale.y - ruler_height, scale.width, ruler_height}, "Hz",
       {Face::small, colour::faint, Align::right});
}

/// Each grain is a kite: as long as it lasts, and thickest at its envelope's crest.
void GrainView::draw_marks(Box plot, float crest, double playhead) const {
  const Clip clip(plot);
  ImDrawList& list = canvas();
  const bool soft = marks_.size() <= most_soft_marks;
  const float thickest = std::clamp(plot.height / 70, 2.F, 7.F) * (soft ? 1 : 0.55F);
  const ImVec2 uv = ImGui::GetFontTexUvWhitePixel();
  const auto x_of = [&](double seconds) { return plot.at(time_.share_of(seconds), 0).x; };
  for (const GrainMark& mark : marks_) {
    const float y = plot.at(0, octaves_.share_of(mark.octaves)).y;
    if (y < plot.y - thickest || y > plot.bottom() + thickest) {
      continue;
    }
    const float level = std::clamp(1 + (mark.gain_db - loudest_db_) / decibels_shown, 0.F, 1.F);
    const float left = x_of(mark.time);
    const float right = std::max(x_of(mark.time + mark.seconds), left + 2.5F);
    const float reach = 0.9F + std::min(thickest, 1 + (right - left) / 4) * level * level;
    const float middle = left + (right - left) * std::clamp(crest, 0.02F, 0.98F);
    const bool sounds = playhead >= mark.time && playhead < mark.time + mark.seconds;
    const Colour ink = faded(colour_of(mark.pan), sounds ? 1 : 0.25F + 0.45F * level);
    const ImVec2 corners[]{{left, y}, {middle, y - reach}, {right, y}, {middle, y + reach}};
    if (soft) {
      list.AddConvexPolyFilled(corners, 4, ink);
    } else {
      list.PrimReserve(6, 4);
      list.PrimQuadUV(corners[0], corners[1], corners[2], corners[3], uv, uv, uv, uv, ink);
    }
  }
}

}  // namespace quern::ui
