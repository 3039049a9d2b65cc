#include "app/ui/analyse/partials_menu.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/fields.h"
#include "app/ui/kit/icons.h"
#include "app/ui/labels.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"
#include "engine/dsp/math.h"
#include "engine/patch/values.h"

namespace quern::ui {
namespace {

constexpr Parameter count_parameter{"partials",
                                    "Partials",
                                    "",
                                    {1, 32},
                                    usual_partial_count,
                                    {1, 32},
                                    Taper::whole,
                                    1,
                                    "How many partials to keep at most"};

constexpr std::array<Option, 3> targets{{
    {"cloud", "New cloud", "Add a stream of sine grains that plays the partials"},
    {"frequency", "Frequency", "The selected stream's frequency lane, for waves"},
    {"pitch", "Pitch", "The selected stream's pitch lane; a recording counts as middle C"},
}};

/// "A4 +12", with the cents.
std::string note_of(double hz) {
  const double note = math::hz_to_note(hz);
  const long cents = std::lround(100 * (note - std::round(note)));
  const std::string off =
      cents == 0 ? "" : (cents > 0 ? " +" : " −") + std::to_string(std::abs(cents));
  return note_name(static_cast<int>(std::lround(note))) + off;
}

}  // namespace

std::span<const Partial> PartialsMenu::shown() const {
  return open_ || harmoniser_.following() ? harmoniser_.partials() : std::span<const Partial>{};
}

void PartialsMenu::list(Popup& menu, bool has_sound) const {
  const std::vector<Partial>& partials = harmoniser_.partials();
  // A steady height keeps the buttons still while the partials come and go.
  const int rows = (std::max(count_, 8) + 1) / 2;
  const Box well = menu.row(static_cast<float>(rows) * 20 + 12, size::gap);
  fill(well, colour::well);
  if (partials.empty()) {
    text(well,
         harmoniser_.finding() || harmoniser_.following() ? "Listening…"
         : has_sound                                      ? "No partial stands out."
                                                          : "Choose a sound, or follow the input.",
         caption(Align::centre));
  }
  for (int i = 0; i < std::min(static_cast<int>(partials.size()), 2 * rows); ++i) {
    const Partial& partial = partials[i];
    Box cell = well.inset(6).column(i / rows, 2, 6).row(i % rows, rows, 2);
    Box bar = cell;
    fill(bar.cut_left(cell.width * static_cast<float>(partial.salience)),
         faded(colour::good, 0.22F), 3);
    cell = cell.inset(5, 0);
    text(cell, note_of(partial.frequency_hz), {Face::small});
    text(cell, print_fixed(partial.frequency_hz, partial.frequency_hz < 1000 ? 1 : 0) + " Hz",
         caption(Align::right));
  }
}

void PartialsMenu::target_row(Context& context, Popup& menu) {
  const Stream* stream = context.view.stream_in(context.patch());
  if (stream == nullptr || context.studio.document().score() != nullptr) {
    target_ = 0;
    return;
  }
  const std::string name = stream_label(context.patch(), context.view.stream);
  text(menu.row(18), "Into a new stream, or a lane of " + name, caption());
  target_ = segmented("analyse/partials/into", menu.row(size::control, size::gap), targets, target_)
                .value_or(target_);
}

void PartialsMenu::action_row(Context& context, Popup& menu) {
  const Harmoniser::Target target{target_ == 0 ? std::nullopt : std::optional(context.view.stream),
                                  target_ == 2 ? LaneId::pitch : LaneId::frequency};
  const bool live = context.studio.live().state() == MicrophoneState::on;
  const Box row = menu.row(size::control, live ? 0 : size::gap);
  if (button("analyse/partials/follow", row.column(0, 2),
             {.label = "Follow input",
              .icon = icon::microphone,
              .help = "Keep writing the partials of the live input",
              .on = harmoniser_.following(),
              .enabled = live,
              .lit = colour::good})) {
    if (harmoniser_.following()) {
      harmoniser_.stop_following();
    } else {
      harmoniser_.follow(target);
    }
  }
  if (button("analyse/partials/write", row.column(1, 2),
             {.label = "Write",
              .help = "Write these partials into the lane's curve, with their levels",
              .look = Look::primary,
              .enabled = !harmoniser_.partials().empty() && !harmoniser_.following()})) {
    if (const auto stream = harmoniser_.write(target)) {
      context.view.stream = *stream;
      context.view.lane = target.lane;
      context.view.step = 0;
      context.studio.transport().play();
      menu.close();
    }
  }
  if (!live) {
    paragraph(menu, "To follow the input, first start the microphone under Sources.");
  }
}

void PartialsMenu::draw(Context& context, Box box, const Analyser& analyser,
                        const Region& selection) {
  const NamedBlob& sound = analyser.chosen();
  const auto find = [&] {
    PartialsRequest request{.count = count_};
    if (sound.bytes.store() == analyser.analysed().bytes.store()) {
      request.seconds = {std::max(0.0, selection.time.low), selection.time.high};
    }
    if (!sound.bytes.empty() && !harmoniser_.following()) {
      harmoniser_.find(sound.bytes, request);
    }
  };
  if (button("analyse/partials", box,
             {.label = "Partials",
              .help = "Give a stream the harmony of this sound, or of the live input",
              .on = harmoniser_.following(),
              .menu = true,
              .lit = colour::good})) {
    open_popup("analyse/partials");
    find();
  }
  Popup menu{"analyse/partials", box, 340, size::padding};
  open_ = static_cast<bool>(menu);
  if (!menu) {
    return;
  }
  Box top = menu.row(size::control, size::gap);
  if (const auto count = number_field("analyse/partials/count", top.cut_right(110), count_parameter,
                                      count_, {.label = "At most"})
                             .value) {
    count_ = static_cast<int>(*count);
    harmoniser_.set_count(count_);
    count_changed_ = true;
  }
  if (count_changed_ && !harmoniser_.finding()) {
    count_changed_ = false;
    find();
  }
  heading(top, "Salient partials");
  list(menu, !sound.bytes.empty());
  target_row(context, menu);
  action_row(context, menu);
}

}  // namespace quern::ui
