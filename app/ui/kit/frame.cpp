#include "app/ui/kit/frame.h"

#include <imgui_internal.h>

#include <array>
#include <limits>

#include "app/ui/kit/paint.h"

namespace quern::ui {
namespace {

struct Tip {
  Box beside;
  std::string words;
};

/// Like ImGui's own context, there is one for the program.
struct Frame {
  std::vector<NamedWidget> widgets;
  std::size_t named = 0;  ///< Entries are reused, so that their names keep their memory.
  Tip tip;
  Tip complaint;
  double complaint_until = 0;
  double redraw_time = 0;
} frame;

void draw_tip(const Tip& tip, Colour edge) {
  const Box room = screen().inset(size::gap);
  const float words = std::min({text_width(tip.words, Face::small) + 1, room.width - 16, 480.F});
  Box box{0, 0, words + 16, paragraph_height(tip.words, words) + 12};
  box.x = std::round(
      std::max(std::min(tip.beside.centre().x - box.width / 2, room.right() - box.width), room.x));
  const float above = tip.beside.y - box.height - (touching() ? 24 : 6);
  const bool fits_below = tip.beside.bottom() + 6 + box.height <= room.bottom();
  box.y = std::round(fits_below && !(touching() && above > 0) ? tip.beside.bottom() + 6 : above);

  ImDrawList& list = *ImGui::GetForegroundDrawList();
  list._FringeScale = canvas()._FringeScale;
  list.AddRectFilled(box.min(), box.max(), colour::well, size::radius);
  list.AddRect(box.min(), box.max(), edge, size::radius);
  ImFont* face = font(Face::small);
  list.AddText(face, face->FontSize, box.min() + ImVec2{8, 6}, colour::text, tip.words.c_str(),
               nullptr, words);
}

/// A popup whose owner has gone would otherwise go on taking the pointer, unseen.
void close_orphaned_popups() {
  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  for (int level = 0; level < gui.OpenPopupStack.Size; ++level) {
    const ImGuiPopupData& popup = gui.OpenPopupStack[level];
    if (popup.OpenFrameCount < gui.FrameCount && (!popup.Window || !popup.Window->Active)) {
      ImGui::ClosePopupToLevel(level, true);
    }
  }
}

}  // namespace

Box screen() { return {0, 0, ImGui::GetIO().DisplaySize.x, ImGui::GetIO().DisplaySize.y}; }

void begin_frame() {
  if (ImGui::GetFrameCount() == 1) {
    frame = {};
  }
  frame.named = 0;
  frame.tip.words.clear();
  frame.redraw_time = std::numeric_limits<double>::infinity();
  ImGui::SetNextWindowPos({0, 0});
  ImGui::SetNextWindowSize(screen().max());
  ImGui::Begin("workstation", nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollWithMouse |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  ImGui::SetScrollY(0);
}

void end_frame() {
  if (ImGui::GetTime() < frame.complaint_until) {
    draw_tip(frame.complaint, colour::danger);
    redraw_in(frame.complaint_until - ImGui::GetTime());
  } else if (!frame.tip.words.empty()) {
    draw_tip(frame.tip, colour::line);
  }
  ImGui::End();
  frame.widgets.resize(frame.named);
  close_orphaned_popups();

  const ImGuiContext& gui = *ImGui::GetCurrentContext();
  const bool dimming = gui.DimBgRatio > 0 && gui.DimBgRatio < 1;
  if (dimming || ImGui::IsAnyMouseDown() || key_is_repeating()) {
    redraw_in();
  }
}

void name_widget(std::string_view name, Box box) {
  const ImGuiWindow& window = *ImGui::GetCurrentWindowRead();
  const ImRect& clip = window.ClipRect;
  const float width = box.width;
  box = box.within({clip.Min.x, clip.Min.y, clip.GetWidth(), clip.GetHeight()});
  if (box.empty() || window.RootWindow->Hidden) {
    return;
  }
  if (frame.named == frame.widgets.size()) {
    frame.widgets.emplace_back();
  }
  NamedWidget& widget = frame.widgets[frame.named++];
  widget.name = name;
  widget.box = box;
  widget.cut_at_side = box.width < width - 1;
  widget.layer = window.RootWindow->ID;
}

const std::vector<NamedWidget>& named_widgets() { return frame.widgets; }

void show_tip(Box beside, std::string_view words) { frame.tip = {beside, std::string(words)}; }

void complain(Box beside, std::string_view words) {
  frame.complaint = {beside, std::string(words)};
  frame.complaint_until = ImGui::GetTime() + 3;
}

void redraw_in(double seconds) {
  frame.redraw_time = std::min(frame.redraw_time, ImGui::GetTime() + seconds);
}

double redraw_time() { return frame.redraw_time; }

bool input_is_waiting() { return !ImGui::GetCurrentContext()->InputEventsQueue.empty(); }

bool key_is_repeating() {
  static constexpr std::array keys{ImGuiKey_Backspace, ImGuiKey_Delete,    ImGuiKey_Enter,
                                   ImGuiKey_Tab,       ImGuiKey_LeftArrow, ImGuiKey_RightArrow,
                                   ImGuiKey_UpArrow,   ImGuiKey_DownArrow};
  return std::any_of(keys.begin(), keys.end(),
                     [](ImGuiKey key) { return ImGui::GetKeyData(key)->Down; });
}

bool touching() { return ImGui::GetIO().MouseSource == ImGuiMouseSource_TouchScreen; }

}  // namespace quern::ui
