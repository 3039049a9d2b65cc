#include <imgui_internal.h>

#include "app/ui/kit/buttons.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/popups.h"
#include "app/ui/shell/shell.h"

namespace quern::ui {
namespace {

constexpr std::size_t most_shown = 3;
constexpr float widest = 460;
constexpr float icon_width = 36;
constexpr float close_width = 36;

/// A message, or the progress of long work.
struct Notice {
  std::string name;
  std::string words;
  std::string action;
  Severity severity = Severity::note;
  std::optional<double> progress;
  std::function<void()> act;
  std::function<void()> dismiss;
};

std::vector<Notice> notices(Studio& studio) {
  std::vector<Notice> list;
  if (studio.files().busy()) {
    list.push_back({.name = "opening",
                    .words = "Opening " + studio.files().busy_with(),
                    .action = "Cancel",
                    .progress = studio.files().progress(),
                    .act = [&studio] { studio.files().cancel(); }});
  }
  if (studio.exporter().running() && !any_popup_open()) {
    list.push_back({.name = "exporting",
                    .words = "Exporting",
                    .action = "Cancel",
                    .progress = studio.exporter().progress(),
                    .act = [&studio] { studio.exporter().cancel(); }});
  }
  const std::vector<Message> messages = studio.messages().list();
  for (std::size_t i = 0; i < std::min(messages.size(), most_shown); ++i) {
    const Message& message = messages[messages.size() - 1 - i];
    list.push_back({.name = "message/" + std::to_string(i),
                    .words = message.text,
                    .action = message.action.label,
                    .severity = message.severity,
                    .act = [&studio, id = message.id] { studio.messages().act(id); },
                    .dismiss = [&studio, id = message.id] { studio.messages().dismiss(id); }});
  }
  return list;
}

float action_width(const Notice& notice) {
  return notice.action.empty() ? 0 : button_width({.label = notice.action});
}

/// A long action goes under the words, where it leaves them room.
bool stacked(const Notice& notice, float width) { return action_width(notice) > width / 4; }

float words_width(const Notice& notice, float width) {
  return width - icon_width - (notice.dismiss ? close_width : size::gap) -
         (stacked(notice, width) ? 0 : action_width(notice) + size::gap);
}

float height_of(const Notice& notice, float width) {
  const float words = paragraph_height(notice.words, words_width(notice, width), Face::body);
  return std::min(words, 160.F) + 26 + (stacked(notice, width) ? size::control + 6 : 0);
}

void draw_notice(const Notice& notice, Box box) {
  const bool grave = notice.severity == Severity::error;
  const bool mild = notice.severity == Severity::note;
  const Colour tint = grave ? colour::danger : mild ? colour::good : colour::warning;
  fill(box, colour::popup, size::panel_radius);
  outline(box, mild ? colour::line : faded(tint, 0.6F), size::panel_radius);
  if (notice.progress) {
    progress_bar(box.inset(size::gap, 3).cut_bottom(2), *notice.progress);
  }
  Box top = Box(box).cut_top(42);
  text(top.cut_left(icon_width),
       grave  ? icon::error
       : mild ? icon::info
              : icon::warning,
       {Face::body, tint, Align::centre});
  paragraph({top.x, top.y + 13, words_width(notice, box.width), 0}, notice.words, {});

  const Box corner = top.cut_right(notice.dismiss ? close_width : size::gap);
  if (!notice.action.empty()) {
    const Box place = stacked(notice, box.width)
                          ? Box{top.x, box.bottom() - 42, action_width(notice), size::control}
                          : top.cut_right(action_width(notice)).inset(0, 7);
    if (button(notice.name + "/action", place, {.label = notice.action})) {
      notice.act();
    }
  }
  if (notice.dismiss && button(notice.name + "/close", corner.centred(28, 28),
                               {.icon = icon::close, .look = Look::quiet})) {
    notice.dismiss();
  }
}

/// Enough for the words on one line.
float width_of(const Notice& notice) {
  const float action = action_width(notice);
  return std::max(icon_width + text_width(notice.words) + action + close_width + 2 * size::gap,
                  4 * action);
}

/// Stacks the notices in the middle of `room`, at its top or its bottom.
void draw_notices(Studio& studio, Box room, bool at_top) {
  const std::vector<Notice> list = notices(studio);
  if (list.empty()) {
    return;
  }
  float width = 0;
  for (const Notice& notice : list) {
    width = std::min({std::max(width, width_of(notice)), room.width, widest});
  }
  float height = -size::gap;
  for (const Notice& notice : list) {
    height += height_of(notice, width) + size::gap;
  }
  Box box = room.centred(width, height);
  box.y = at_top ? room.y : room.bottom() - height;

  ImGui::SetNextWindowPos(box.min());
  ImGui::SetNextWindowSize({box.width, box.height});
  const bool over_dialog = !ImGui::GetCurrentContext()->BeginPopupStack.empty();
  ImGui::Begin("messages", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoFocusOnAppearing |
                   ImGuiWindowFlags_NoNavFocus);
  if (over_dialog) {
    ImGui::BringWindowToDisplayFront(ImGui::GetCurrentWindow());
  }
  for (const Notice& notice : list) {
    draw_notice(notice, box.cut_top(height_of(notice, width), size::gap));
  }
  ImGui::End();
}

}  // namespace

void draw_messages(Context& context, const Layout& layout) {
  if (layout.compact) {
    const Box above_tabs = screen().cut_top(layout.area_tabs.y);
    draw_notices(context.studio, above_tabs.inset(2 * size::gap), false);
    return;
  }
  // Every tab but Play has up to two rows of buttons at its top, which must stay within reach.
  const float top = context.view.tab == Tab::play ? 52 : 116;
  draw_notices(context.studio, layout.stage.inset(2 * size::gap, top), true);
}

void draw_messages_over_dialog(Context& context) {
  draw_notices(context.studio, screen().inset(2 * size::gap), false);
}

}  // namespace quern::ui
