#include "app/ui/stage/stage.h"

#include "app/ui/kit/buttons.h"

namespace quern::ui {
namespace {

constexpr std::array<Option, 4> tab_options{
    {{"play", "Play", "The grains as they sound"},
     {"timeline", "Timeline", "When streams play, and how their lanes change"},
     {"score", "Score", "Write grains as a SOM-G chart"},
     {"analyse", "Analyse", "Take a sound apart into grains"}}};

void draw_big_play(Context& context, Box field) {
  const float radius = field.height < 160 ? 30 : 44;
  const Box box = field.centred(2 * radius, 2 * radius);
  const Press result = press("big-play", box, "Play (Space)");
  const ImVec2 centre = box.centre();
  disc(centre, radius + 10, faded(colour::well, 0.7F));
  disc(centre, radius, mixed(colour::accent, colour::text, result.hovered ? 0.2F : 0));
  canvas().AddTriangleFilled(centre + ImVec2{-0.26F, -0.4F} * radius,
                             centre + ImVec2{0.44F, 0} * radius,
                             centre + ImVec2{-0.26F, 0.4F} * radius, colour::on_accent);
  if (result.clicked) {
    context.studio.transport().play();
  }
}

}  // namespace

Stage::Stage() : others_{make_timeline_tab(), make_score_tab(), make_analyse_tab()} {}

bool Stage::update(Context& context) {
  bool changed = false;
  for (const auto& tab : others_) {
    changed |= tab->update(context);
  }
  return changed;
}

void Stage::draw(Context& context, Box box) {
  box = box.inset(size::gap, 0);
  box.cut_bottom(size::gap);
  box.cut_top(4);
  Box top = box.cut_top(34, 6);
  Tab& tab = context.view.tab;
  if (const auto clicked =
          tabs("tab", top.cut_left(tabs_width(tab_options)), tab_options, static_cast<int>(tab))) {
    tab = static_cast<Tab>(*clicked);
  }
  if (tab != Tab::play) {
    others_[static_cast<std::size_t>(tab) - 1]->draw(context, box);
    return;
  }
  field_.draw_axis_menus(top.width >= 200 ? top.inset(0, 3) : box.cut_top(28, 4));
  draw_play_tab(context, box);
}

void Stage::draw_play_tab(Context& context, Box box) {
  const std::vector<Stream>& streams = context.patch().streams;
  const bool keys =
      std::any_of(streams.begin(), streams.end(), [](const Stream& s) { return s.notes; });
  const float strip_height = std::round(std::clamp(box.height * 0.17F, 40.F, 96.F));
  const Box piano = keys ? box.cut_bottom(strip_height, size::gap) : Box{};
  const Box strip = box.height > 150 ? box.cut_bottom(strip_height, size::gap) : Box{};

  const Transport& transport = context.studio.transport();
  const bool inviting = !transport.has_played() && context.studio.grains().previewing();
  field_.draw(context, box, !inviting);
  if (inviting) {
    draw_big_play(context, box);
  }
  if (!strip.empty()) {
    draw_source_strip(context, strip, field_.marks());
  }
  if (keys) {
    piano_.draw(context, piano);
  }
}

}  // namespace quern::ui
