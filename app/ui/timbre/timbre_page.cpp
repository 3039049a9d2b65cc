// The inspector's timbre page: what makes one grain's spectrum, under a picture of it.
#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "app/studio/tone_probe.h"
#include "app/ui/controls.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/scroll.h"
#include "app/ui/panel.h"
#include "app/ui/timbre/harmonic_bars.h"
#include "app/ui/timbre/shaper_editor.h"
#include "app/ui/timbre/spectrum_plot.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"
#include "engine/patch/address.h"

namespace quern::ui {
namespace {

constexpr int grains_to_show = 64;
/// With less room than this, the spectrum scrolls with the rest.
constexpr float pinned_height = 520;

std::string hertz(double hz) {
  return shown_value(parameter(LaneId::frequency), round_to_digits(hz, 4));
}

std::string ratio_text(Ratio ratio) {
  return std::to_string(ratio.carrier) + ":" + std::to_string(ratio.modulator);
}

bool varies(const std::optional<Lane>& lane) {
  return lane && (lane->steps.size() > 1 || lane->steps[0].draw || lane->follow);
}

void fact(Column& column, std::string_view name, std::string_view label, std::string_view value) {
  Box row = column.row(20, 0);
  name_widget(name, row);
  text(row.cut_left(std::round(std::min(row.width * 0.38F, 132.F)), 4), label,
       {.colour = colour::muted});
  text(row, value);
}

/// A lane that is one number is set here. Any other is the lanes panel's to edit.
void lane_setting(Context& context, Column& column, LaneId lane, const Tone& tone,
                  std::string_view label) {
  const std::string name = "timbre/" + std::string(parameter(lane).name);
  if (!varies(context.patch().streams[context.view.stream].lanes[lane])) {
    setting(context, column, lane_address(context.view.stream, lane), label, {.name = name});
    return;
  }
  if (button(name, labelled_row(column, label),
             {.label = shown_value(parameter(lane), round_to_digits(tone.grain[lane], 3)),
              .icon = icon::lanes,
              .help = "This lane changes from grain to grain. Press to edit it",
              .align = Align::left})) {
    context.view.lane = lane;
    context.view.step = 0;
    context.view.inspect(Page::step);
  }
}

void ratio_facts(Column& column, const Tone& tone) {
  column.space(4);
  const std::optional<Ratio> ratio = whole_ratio(tone.carrier_hz(), tone.modulator_hz());
  if (ratio) {
    const Ratio normal = normal_form(*ratio);
    fact(column, "timbre/normal_form", "C:M",
         ratio_text(*ratio) + ", normal form " + ratio_text(normal));
    std::string members;
    for (const Ratio member : family(*ratio, 4)) {
      members += ratio_text(member) + "  ";
    }
    fact(column, "timbre/family", "Family", members + "…");
    const bool harmonic = is_harmonic(*ratio);
    fact(column, "timbre/fundamental", harmonic ? "Fundamental" : "Lowest line",
         hertz(lowest_line_hz(*ratio, tone.carrier_hz())) + (!harmonic ? ", inharmonic"
                                                             : normal.modulator == 2
                                                                 ? ", odd harmonics"
                                                                 : ", harmonic"));
  } else if (tone.modulator_hz() == 0) {
    paragraph(column, "The modulator stands still. Give it a ratio or a frequency.");
    return;
  } else if (tone.carrier_hz() == 0) {
    fact(column, "timbre/fundamental", "Fundamental",
         hertz(std::abs(tone.modulator_hz())) + ", no carrier");
  } else {
    fact(column, "timbre/normal_form", "C:M", "No simple ratio: inharmonic");
  }
  if (tone.voicing.modulation == Modulation::fm || tone.voicing.modulation == Modulation::pm) {
    const double index = std::abs(tone.index());
    fact(column, "timbre/index", "Index",
         print_number(round_to_digits(index, 3)) + ", about " +
             hertz(round_to_digits(2 * (index + 1) * std::abs(tone.modulator_hz()), 2)) + " wide");
  }
}

void modulation_section(Context& context, Column& column, const Stream& stream, const Tone& tone) {
  const std::string address = stream_address(context.view.stream);
  section(column, "Modulation");
  control(context, address + "/modulation", column.row(size::control), {.segments = true});
  if (stream.modulation == Modulation::none) {
    return;
  }
  source_choice(context, address + "/modulator", labelled_row(column, "Modulator"), {}, "Sine");
  lane_setting(context, column, LaneId::frequency, tone, "Carrier");
  lane_setting(context, column, LaneId::mod_ratio, tone, "Ratio");
  lane_setting(context, column, LaneId::mod_hz, tone, "Plus");
  lane_setting(context, column, LaneId::mod_amount, tone,
               stream.modulation == Modulation::fm ? "Deviation, Hz" : "Index");
  setting(context, column, address + "/envelope_scales_mod", "By envelope");
  ratio_facts(column, tone);
}

void shaper_section(Context& context, Column& column, const Stream& stream, const Tone& tone) {
  const std::string address = stream_address(context.view.stream);
  column.space(size::gap);
  Box title = column.row(size::control);
  control(context, address + "/shaper", title.cut_right(34));
  heading(title, "Shaper");
  if (stream.shaper) {
    shaper_editor(context, column, *stream.shaper, tone.grain[LaneId::drive]);
    lane_setting(context, column, LaneId::drive, tone, "Drive");
    setting(context, column, address + "/envelope_scales_drive", "By envelope");
  }
}

void wave_section(Context& context, Column& column, int index) {
  const Source& source = context.patch().sources[index];
  if (source.kind != SourceKind::wave) {
    return;
  }
  section(column, "Wave");
  control(context, "sources/" + std::to_string(index) + "/wave", column.row(size::control),
          {.name = "timbre/wave"});
  if (source.wave == Wave::harmonics) {
    wave_harmonics(context, "timbre/wave/harmonics", column.row(96), index);
  }
}

class TimbrePage : public Panel {
 public:
  void draw(Context& context, Box box) override {
    const Stream* stream = context.view.stream_in(context.patch());
    if (stream == nullptr) {
      paragraph(box.inset(size::padding), "Add a stream to shape its timbre.");
      return;
    }
    ToneProbe& probe = probe_ ? *probe_ : probe_.emplace(context.studio);
    probe.look_at(context.view.stream, number_);
    if (probe.busy()) {
      redraw_in(0.02);
    }

    const bool pinned = box.height >= pinned_height;
    const float plot_height = std::clamp(std::round(box.height * 0.22F), 128.F, 260.F);
    if (pinned) {
      Column top(box.inset(size::padding, 0));
      spectrum(top, *stream, probe, plot_height);
      box.cut_top(top.used());
    }
    Scroll column("timbre", box);
    if (!pinned) {
      spectrum(column, *stream, probe, plot_height);
    }
    wave_section(context, column, static_cast<int>(probe.tone().grain[LaneId::source]));
    modulation_section(context, column, *stream, probe.tone());
    shaper_section(context, column, *stream, probe.tone());
    column.space(size::padding);
  }

 private:
  void spectrum(Column& column, const Stream& stream, const ToneProbe& probe, float height) {
    Box title = column.row(24);
    if (std::any_of(stream.lanes.items.begin(), stream.lanes.items.end(), varies) &&
        button("timbre/next", title.cut_right(84),
               {.label = "Grain " + std::to_string(number_ + 1),
                .icon = icon::right,
                .help = "Show the stream's next grain",
                .look = Look::quiet})) {
      number_ = (number_ + 1) % grains_to_show;
      redraw_in();
    }
    heading(title, "Spectrum of a held grain");
    spectrum_plot(column.row(height), probe.study(), probe.rate());

    // One row either way, so that the controls below do not move under a drag.
    Box key = column.row(20);
    if (const std::optional<Line> alias = worst_alias(probe.study().lines, probe.rate())) {
      name_widget("timbre/aliasing", key);
      text(key.cut_left(18), icon::warning, {Face::small, colour::danger});
      text(key,
           "Aliasing: " + hertz(alias->frequency_hz) + " folds back to " +
               hertz(folded_hz(alias->frequency_hz, probe.rate())),
           {Face::small, colour::danger});
      return;
    }
    const bool predicted = !probe.study().lines.empty();
    disc(key.cut_left(12).centre(), 3, colour::drawn);
    text(key.cut_left(72), "Measured", caption());
    disc(key.cut_left(12).centre(), 3, predicted ? colour::accent : colour::line);
    text(key, predicted ? "Predicted" : "No lines to predict", caption());
    if (predicted) {
      name_widget("timbre/predicted", key);
    }
  }

  std::optional<ToneProbe> probe_;
  int number_ = 0;
};

}  // namespace

std::unique_ptr<Panel> make_timbre_page() { return std::make_unique<TimbrePage>(); }

}  // namespace quern::ui
