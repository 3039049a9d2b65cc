// The Analyse tab: a sound goes in at the top, and a texture comes out at the bottom.
#include <algorithm>
#include <array>
#include <optional>
#include <string>

#include "app/ui/analyse/atom_plane.h"
#include "app/ui/analyse/edit_bar.h"
#include "app/ui/analyse/partials_menu.h"
#include "app/ui/controls.h"
#include "app/ui/kit/buttons.h"
#include "app/ui/kit/fields.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/panel.h"
#include "app/ui/values.h"
#include "engine/base/numbers.h"
#include "engine/patch/factory_sounds.h"

namespace quern::ui {
namespace {

/// Below this width, each row of controls becomes two.
constexpr float two_row_width = 600;
/// Controls do not spread over more than this.
constexpr float widest_group = 420;

// clang-format off
constexpr Parameter target_srr{"srr", "Target", "dB", {1, highest_srr_db}, 30, {6, 60}, Taper::linear, 1,
  "Stop once the residual is this far below the sound"};
constexpr Parameter atom_limit{"atoms", "Limit", "", {0, most_atoms}, 0, {100, 100000}, Taper::log, 1,
  "Stop at this many atoms; 0 sets a limit by the sound's length"};
constexpr Parameter texture_density{"density", "Density", "×", {0.01, 10}, 1, {0.05, 4}, Taper::log, 0,
  "The texture's grains a second in all its streams; the speed stays"};
// clang-format on

constexpr std::array<Option, 3> sides{{
    {"original", "Original", "Listen to the sound itself; press again to stop"},
    {"atoms", "Atoms", "Listen to the resynthesis, edits included; press again to stop"},
    {"residual", "Residual", "Listen to what the atoms leave out; press again to stop"},
}};

/// Two boxes for one row of controls: side by side, or one over the other.
struct Pair {
  Box first;
  Box second;
};

Pair cut_pair(Box& box, bool top, float first_width) {
  const bool narrow = box.width < two_row_width;
  const float height = narrow ? 2 * size::control + 4 : size::control;
  Box both = top ? box.cut_top(height, size::gap) : box.cut_bottom(height, size::gap);
  const Box first = narrow ? both.cut_top(size::control, 4) : both.cut_left(first_width, size::gap);
  return {first, both};
}

void sound_menu(Context& context, Box box, Analyser& analyser) {
  const std::string& name = analyser.chosen().name;
  if (button("analyse/sound", box,
             {.label = name.empty() ? std::string_view("Choose a sound") : name,
              .icon = icon::sound,
              .help = "The sound to take apart",
              .menu = true,
              .align = Align::left})) {
    open_popup("analyse/sound");
  }
  Popup menu{"analyse/sound", box, 280};
  if (!menu) {
    return;
  }
  if (menu.item("file", {.label = "Open a file…", .icon = icon::folder})) {
    analyser.choose_file();
  }
  const std::vector<Source>& sources = context.patch().sources;
  bool titled = false;
  for (int i = 0; i < static_cast<int>(sources.size()); ++i) {
    const Sound& sound = context.studio.sounds().at(i);
    if (sound.state != SoundState::ready) {
      continue;
    }
    if (!std::exchange(titled, true)) {
      menu.section("In this piece");
    }
    if (menu.item(std::to_string(i),
                  {.label = source_label(sources[i]), .detail = shown_seconds(sound.seconds)})) {
      analyser.choose_source(i);
    }
  }
  menu.section("Factory sounds");
  for (const FactorySound& sound : factory_sounds()) {
    if (menu.item(sound.name, {.label = sound.label, .detail = shown_seconds(sound.seconds)})) {
      analyser.choose_factory_sound(sound.name);
    }
  }
}

void listening_row(const Pair& row, Analyser& analyser) {
  AtomPlayer& player = analyser.player();
  const std::size_t found = analyser.analysis().atoms.size();
  for (int i = 0; i < 3; ++i) {
    const auto side = static_cast<Hearing>(i + 1);
    const bool on = player.hearing() == side;
    if (button("analyse/hear/" + std::string(sides[i].name), row.first.column(i, 3),
               {.label = sides[i].label,
                .icon = on ? (player.preparing() ? icon::more : icon::stop) : icon::play,
                .help = sides[i].help,
                .on = on,
                .enabled = found > 0,
                .lit = colour::drawn})) {
      player.hear(on ? Hearing::nothing : side);
    }
  }

  Box rest = row.second.inset(4, 0);
  const auto count = static_cast<double>(analyser.count());
  const std::string words =
      counted(count, "atom") + " · " + print_fixed(analyser.srr_db(), 1) + " dB";
  const Box tally = rest.cut_right(156, size::gap);
  if (found > 0 && !analyser.running()) {
    name_widget("analyse/done", tally);
  }
  text(tally, found > 0 ? words : "No atoms yet",
       {Face::body, found > 0 ? colour::text : colour::faint, Align::right});
  if (found < 2) {
    fill(rest.centred(rest.width, 4), colour::vacant, 2);
    return;
  }
  const Range all{1, static_cast<double>(found)};
  const Parameter used{"count",    "Atoms",  "",
                       all,        all.high, all,
                       Taper::log, 1,        "How many atoms to use, the first found first"};
  if (const auto edit = number_field("analyse/count", rest, used, count, {.slider = true}).value) {
    analyser.set_count(static_cast<std::size_t>(std::max(1.0, *edit)));
  }
}

void export_buttons(Box box, Analyser& analyser) {
  const bool ready = !analyser.atoms().empty() && !analyser.exporting();
  const Box menu_box = box.cut_left(std::floor(box.width * 0.38F), 4);
  if (button("analyse/export", menu_box,
             {.label = "Export", .help = "Save the atoms", .enabled = ready, .menu = true})) {
    open_popup("analyse/export");
  }
  if (Popup menu{"analyse/export", menu_box, 240}) {
    if (menu.item("list", {.label = "Grain list", .icon = icon::download, .detail = ".csv"})) {
      analyser.save_list();
    }
    if (menu.item("chart", {.label = "SOM-G chart", .icon = icon::download, .detail = ".somg"})) {
      analyser.save_chart();
    }
    if (menu.item("piece", {.label = "Open as the piece",
                            .icon = icon::grains,
                            .help = "Then it can be recorded and exported as a WAV file"})) {
      analyser.open_as_piece();
    }
  }
  if (button("analyse/texture", box,
             {.label = analyser.exporting() ? "Working…" : "Make a texture",
              .help = "A patch that plays sound like this for ever, with no recording",
              .look = Look::primary,
              .enabled = ready})) {
    analyser.make_texture();
  }
}

void texture_controls(Context& context, Box box, Analyser& analyser) {
  control(context, "timeline/speed", box.column(0, 2),
          {.name = "analyse/speed", .field = {.label = "Speed"}});
  const double density = round_to_digits(analyser.texture_density(), 3);
  if (const auto edit = number_field("analyse/density", box.column(1, 2), texture_density, density,
                                     {.label = "Density"})
                            .value) {
    analyser.set_texture_density(*edit);
  }
}

/// Cuts a line off the top of `box`, where there is something to say.
void remark(Box& box, const Analyser& analyser) {
  const Ending ending = analyser.analysis().ending;
  const bool short_of_target = ending != Ending::reached_srr && ending != Ending::reached_count;
  if (!short_of_target && analyser.chosen().name == analyser.analysed().name) {
    return;
  }
  const std::string words = analyser.analysed().name + ": " + summary(analyser.analysis()) + ".";
  paragraph(box.cut_top(paragraph_height(words, box.width), size::gap), words,
            {Face::small, short_of_target ? colour::warning : colour::muted});
}

void invitation(Box box, const Analyser& analyser) {
  fill(box, colour::well);
  Column lines(box.centred(std::min(box.width - 48, 400.F), 110));
  if (analyser.running()) {
    text(box, "Reading " + analyser.analysed().name + "…", caption(Align::centre));
    return;
  }
  text(lines.row(28, size::gap), "Take a sound apart", {Face::title});
  paragraph(lines,
            "Choose a sound, or drop one on the window, and press Analyse. It becomes thousands of "
            "short sine grains, which you can reshape, or turn into a texture that never ends and "
            "fits in a link.",
            {Face::body, colour::muted});
}

class AnalyseTab : public Panel {
 public:
  bool update(Context& context) override {
    // Nothing is set up until the tab has been seen.
    if (!analyser_ || !partials_) {
      return false;
    }
    const bool analysis_changed = analyser_->update();
    return (partials_->update() || analysis_changed) && context.view.tab == Tab::analyse;
  }

  void draw(Context& context, Box box) override {
    if (!analyser_ || !partials_) {
      partials_.emplace(context.studio);
      analyser_.emplace(context.studio).update();
    }
    Analyser& analyser = *analyser_;
    const float group = std::min(widest_group, std::floor(box.width * 0.43F));
    const Pair top = cut_pair(box, true, group);
    sound_menu(context, top.first, analyser);
    start_row(top.second, analyser);

    const bool narrow = box.width < two_row_width;
    if (narrow && analyser.texture_is_open()) {
      texture_controls(context, box.cut_bottom(size::control, 4), analyser);
    }
    Box last = box.cut_bottom(size::control, size::gap);
    const Pair edits = cut_pair(box, false, group);
    listening_row(cut_pair(box, false, group), analyser);
    EditBar::draw_selection(edits.first, analyser, selection_);
    edit_bar_.draw_actions(Box(edits.second).cut_left(std::min(edits.second.width, 520.F)),
                           analyser, selection_);
    partials_->draw(context, last.cut_left(96, 4), analyser, selection_);
    export_buttons(last.cut_right(std::min(last.width, 260.F), size::gap), analyser);
    if (!narrow && analyser.texture_is_open()) {
      texture_controls(context, last.cut_right(std::min(last.width, 280.F)), analyser);
    }

    if (analyser.analysis().seconds == 0 ||
        (analyser.analysis().atoms.empty() && !analyser.running())) {
      invitation(box, analyser);
      return;
    }
    remark(box, analyser);
    plane_.draw(box, analyser, selection_, partials_->shown());
    if (analyser.running()) {
      progress_bar(box.inset(size::radius, 0).cut_top(3), analyser.progress());
    }
  }

 private:
  void start_row(Box box, Analyser& analyser) {
    box = box.cut_left(std::min(box.width, 520.F));
    const bool running = analyser.running();
    if (button(
            running ? "analyse/cancel" : "analyse/start", box.cut_right(96, 4),
            {.label = running ? "Cancel" : "Analyse",
             .help = running ? "Stop, and keep the atoms found so far" : "Find the sound's atoms",
             .look = running || !analyser.atoms().empty() ? Look::plain : Look::primary,
             .enabled = running || !analyser.chosen().bytes.empty()})) {
      if (running) {
        analyser.cancel();
      } else {
        selection_ = {};
        analyser.start(options_);
      }
    }
    options_.srr_db =
        number_field("analyse/srr", box.column(0, 2), target_srr, options_.srr_db,
                     {.label = "Target", .shown = print_number(options_.srr_db) + " dB"})
            .value.value_or(options_.srr_db);
    const auto limit = static_cast<double>(options_.max_atoms);
    options_.max_atoms = static_cast<std::size_t>(
        number_field("analyse/limit", box.column(1, 2), atom_limit, limit,
                     {.label = "Atoms", .shown = limit == 0 ? "Auto" : grouped(limit)})
            .value.value_or(limit));
  }

  std::optional<Analyser> analyser_;
  std::optional<PartialsMenu> partials_;
  PursuitOptions options_;
  Region selection_;
  AtomPlane plane_;
  EditBar edit_bar_;
};

}  // namespace

std::unique_ptr<Panel> make_analyse_tab() { return std::make_unique<AnalyseTab>(); }

}  // namespace quern::ui
