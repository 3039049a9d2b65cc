#include "app/ui/timeline/axis.h"

#include <string>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/icons.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"

namespace quern::ui {
namespace {

constexpr double narrowest_span = 0.005;
constexpr double label_spacing_points = 64;
constexpr int time_digits = 10;

std::string time_label(double seconds, double step) {
  return step >= 5 && seconds >= 60 ? shown_clock(seconds) : print_number(seconds) + " s";
}

}  // namespace

void ZoomAxis::set_whole(Range whole) {
  const bool whole_shown = !zoomed();
  whole_ = {whole.low, std::max(whole.high, whole.low + narrowest_span)};
  place(view_.low, whole_shown ? whole_.high - whole_.low : span());
}

void ZoomAxis::place(double low, double span) {
  if (span >= (whole_.high - whole_.low) * 0.999) {
    fit();
    return;
  }
  low = std::clamp(low, whole_.low, whole_.high - span);
  view_ = {low, low + span};
}

void ZoomAxis::zoom(double factor, double share) {
  const double wanted = std::max(span() / factor, narrowest_span);
  place(at(share) - share * wanted, wanted);
}

void ZoomAxis::shift(double share) { place(at(share), span()); }

float ZoomAxis::x_of(Box box, double value) const {
  return box.at(std::clamp(share_of(value), -1.0, 2.0), 0).x;
}

double round_step(double least) {
  const Decimal decimal = to_decimal(round_to_digits(least, 1));
  for (const std::uint64_t digits : {1, 2, 5}) {
    if (const double step = from_decimal({false, digits, decimal.exponent}); step >= least) {
      return step;
    }
  }
  return from_decimal({false, 1, decimal.exponent + 1});
}

double time_under(const ZoomAxis& time, Box box, ImVec2 pointer) {
  const double step = round_step(time.span() / std::max(box.width, 1.F));
  return round_to_digits(std::round(time.at(box.across(pointer)) / step) * step, time_digits);
}

void zoom_by_wheel(ZoomAxis& time, const Press& press, Box box) {
  const ImGuiIO& io = ImGui::GetIO();
  const float turn = wheel(press);
  const float sideways = (press.hovered ? io.MouseWheelH : 0) + (io.KeyShift ? turn : 0);
  if (sideways != 0) {
    time.shift(-0.1 * sideways);
  } else if (turn != 0) {
    time.zoom(std::exp2(turn / 3), box.across(press.at));
  }
}

void draw_ruler(const ZoomAxis& time, Box ruler, Box plot) {
  const double step = round_step(time.span() * label_spacing_points / std::max(ruler.width, 1.F));
  for (double index = std::ceil(time.view().low / step); index * step < time.view().high; ++index) {
    const double seconds = round_to_digits(index * step, time_digits);
    const float x = time.x_of(ruler, seconds);
    line({x, ruler.bottom() - 6}, {x, ruler.bottom()}, colour::line);
    if (x > plot.x + size::radius && x < plot.right() - size::radius) {
      line({x, plot.y}, {x, plot.bottom()}, colour::grid);
    }
    const std::string label = time_label(seconds, step);
    const Box place{x + 7, ruler.y, text_width(label, Face::small), ruler.height};
    if (place.right() <= ruler.right()) {
      text(place, label, caption());
    }
  }
}

void draw_playhead(const ZoomAxis& time, Box ruler, float bottom, double seconds, bool playing) {
  if (seconds < time.view().low || seconds > time.view().high) {
    return;
  }
  const float x = std::floor(time.x_of(ruler, seconds));
  const Colour ink = playing ? colour::text : colour::muted;
  const float top = ruler.bottom() - 8;
  line({x, top}, {x, bottom}, ink);
  canvas().AddTriangleFilled({x - 4.5F, top}, {x + 5.5F, top}, {x + 0.5F, top + 7}, ink);
}

bool zoom_buttons(std::string_view name, Box box, ZoomAxis& time, double about) {
  const auto pressed = [&](int index, const char* what, std::string_view icon, const char* help,
                           bool enabled) {
    return button(std::string(name) + what, box.column(index, 3, 0),
                  {.icon = icon, .help = help, .look = Look::quiet, .enabled = enabled});
  };
  const double share = time.share_of(about);
  const double pivot = share >= 0 && share <= 1 ? share : 0.5;
  if (pressed(0, "/zoom_out", icon::zoom_out, "Zoom out", time.zoomed())) {
    time.zoom(0.5, pivot);
  }
  if (pressed(1, "/zoom_in", icon::zoom_in, "Zoom in on the playhead", true)) {
    time.zoom(2, pivot);
  }
  const bool fit = pressed(2, "/fit", icon::fit, "Show all of it", true);
  if (fit) {
    time.fit();
  }
  return fit;
}

}  // namespace quern::ui
