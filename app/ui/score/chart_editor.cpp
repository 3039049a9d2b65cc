#include "app/ui/score/chart_editor.h"

#include <imgui_internal.h>

#include <algorithm>

#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"
#include "app/ui/values.h"
#include "engine/score/chart_lexer.h"

namespace quern::ui {
namespace {

constexpr const char* field_label = "##score/editor";
constexpr ImVec2 padding{6, 8};
constexpr std::string_view hint =
    "; Type a chart here, or open an example.\n"
    "(VAL 0 2 48000)\n(INS PING (0 1 60 400 0 0.5))\n(EXE 0 2)\n(PING 0 1 440 200)\n(STP)\n(FIM)";

/// The bytes of the first `count` characters.
std::size_t bytes_of(std::string_view text, std::size_t count) {
  std::size_t bytes = 0;
  for (; count > 0 && bytes < text.size(); --count) {
    bytes += static_cast<std::size_t>(
        ImTextCountUtf8BytesFromChar(text.data() + bytes, text.data() + text.size()));
  }
  return std::min(bytes, text.size());
}

std::string_view line_from(std::string_view text, std::size_t offset) {
  return text.substr(offset, text.find('\n', offset) - offset);
}

std::size_t offset_of(std::string_view text, TextPlace place) {
  std::size_t offset = 0;
  for (std::uint32_t line = 1; line < place.line && offset < text.size(); ++line) {
    offset = std::min(offset + line_from(text, offset).size() + 1, text.size());
  }
  return offset + bytes_of(line_from(text, offset), place.column - 1);
}

float width_of(std::string_view words) {
  const ImFont* face = font(Face::code);
  return face->CalcTextSizeA(face->FontSize, FLT_MAX, 0, words.data(), words.data() + words.size())
      .x;
}

Colour colour_of(const ChartToken& token) {
  if (token.kind != ChartToken::Kind::word) {
    return token.kind == ChartToken::Kind::comment ? mixed(colour::muted, colour::faint, 0.4F)
                                                   : colour::faint;
  }
  return is_chart_keyword(token.text) ? colour::accent
         : chart_number(token.text)   ? colour::text
                                      : colour::drawn;
}

/// Paints over ImGui's text field, whose own letters are invisible because they have one colour.
struct Page {
  ImDrawList& list;
  Box box;
  Box gutter;
  ImVec2 origin;  ///< Of the first character, scrolled.
  float line_height;

  [[nodiscard]] float top_of(std::uint32_t line) const {
    return origin.y + static_cast<float>(line - 1) * line_height;
  }

  void write(std::string_view words, float x, float y, Colour ink) const {
    ImFont* face = font(Face::code);
    list.AddText(face, face->FontSize, {x, y}, ink, words.data(), words.data() + words.size());
  }

  void draw_line(std::string_view words, float y, bool dim) const {
    float x = origin.x;
    const char* done = words.data();
    ChartLexer lexer(words);
    for (ChartToken token = lexer.next(); token.kind != ChartToken::Kind::end && x < box.right();
         token = lexer.next()) {
      x += width_of({done, static_cast<std::size_t>(token.text.data() - done)});
      done = token.text.data();
      write(token.text, x, y, faded(colour_of(token), dim ? 0.45F : 1));
    }
  }

  void draw_text(std::string_view words, bool dim, std::uint32_t faulty_line) const {
    std::uint32_t number = 1;
    for (std::size_t offset = 0; offset <= words.size() && top_of(number) < box.bottom();
         ++number) {
      const std::string_view row = line_from(words, offset);
      offset += row.size() + 1;
      if (top_of(number) + line_height > box.y) {
        draw_line(row, top_of(number), dim);
        const Clip clip(gutter);
        text({gutter.x, top_of(number), gutter.width - 4, line_height}, std::to_string(number),
             {Face::small, number == faulty_line ? colour::danger : colour::faint, Align::right});
      }
    }
  }

  /// Underlines a remark's characters with a zigzag, and gives their box.
  [[nodiscard]] Box mark(std::string_view words, const ChartRemark& remark, Colour ink) const {
    const std::string_view row = line_from(words, offset_of(words, {remark.place.line, 1}));
    const std::size_t from = bytes_of(row, remark.place.column - 1);
    const std::string_view marked = row.substr(from, bytes_of(row.substr(from), remark.length));
    const Box place{origin.x + width_of(row.substr(0, from)), top_of(remark.place.line),
                    std::max(width_of(marked), 8.F), line_height};
    list.AddRectFilled({box.x, place.y}, {box.right(), place.bottom()}, faded(ink, 0.1F));
    list.AddRectFilled(place.min(), place.max(), faded(ink, 0.25F), 2);
    const Box seen = place.within(box);
    for (int corner = 0; corner * 2 <= static_cast<int>(seen.width) && !seen.empty(); ++corner) {
      list.PathLineTo({seen.x + static_cast<float>(corner) * 2,
                       place.bottom() - static_cast<float>(corner % 2) * 2});
    }
    list.PathStroke(ink, 0, 1.2F);
    return seen;
  }

  void draw_remarks(const ChartDesk& desk) const {
    const auto show = [&](const ChartRemark& remark, Colour ink) {
      const Box place = mark(desk.text(), remark, ink);
      if (place.contains(ImGui::GetMousePos())) {
        show_tip(place, remark.message);
      }
    };
    for (const ChartRemark& warning : desk.warnings()) {
      show(warning, colour::warning);
    }
    if (desk.error()) {
      show(*desk.error(), colour::danger);
    }
  }

  void draw_caret(std::string_view words, int character) const {
    const std::string_view before = words.substr(0, bytes_of(words, character));
    const float x = std::round(origin.x + width_of(before.substr(before.rfind('\n') + 1)));
    const float y = top_of(1 + std::count(before.begin(), before.end(), '\n'));
    list.AddRectFilled({x - 1, y}, {x + 1, y + line_height}, colour::accent);
  }
};

}  // namespace

void ChartEditor::go_to(TextPlace place) {
  caret_wanted_ = place;
  redraw_in();
}

int ChartEditor::on_event(ImGuiInputTextCallbackData* event) {
  ChartEditor& editor = *static_cast<ChartEditor*>(event->UserData);
  if (event->EventFlag == ImGuiInputTextFlags_CallbackResize) {
    editor.buffer_.resize(static_cast<std::size_t>(event->BufTextLen));
    event->Buf = editor.buffer_.data();
  } else if (const auto place = std::exchange(editor.caret_wanted_, std::nullopt)) {
    event->CursorPos = static_cast<int>(offset_of(event->Buf, *place));
    event->ClearSelection();
  }
  return 0;
}

void ChartEditor::draw(ChartDesk& desk, Box box) {
  fill(box, colour::well);
  if (desk.text().size() > most_bytes) {
    paragraph(box.inset(size::padding),
              "This chart of " + shown_bytes(desk.text().size()) +
                  " is too long to edit here. It plays as it is; save it to edit it elsewhere.");
    return;
  }
  ImGuiContext& gui = *ImGui::GetCurrentContext();
  const ImGuiID id = ImGui::GetID(field_label);
  const bool replaced = std::exchange(replacements_, desk.replacements()) != desk.replacements();
  // ImGui would put its own copy back over a replaced text, and take Escape to discard the typing.
  if (gui.ActiveId == id && (replaced || ImGui::IsKeyPressed(ImGuiKey_Escape, false))) {
    ImGui::ClearActiveID();
    gui.InputTextDeactivatedState.ID = 0;
  }
  if (replaced) {
    buffer_ = desk.text();
    ImGui::SetNextWindowScroll({0, 0});
  }

  const Box gutter = box.cut_left(desk.text().size() > 20'000 ? 48 : 32);
  ImGui::SetCursorScreenPos(box.min());
  if (caret_wanted_ && gui.ActiveId != id) {
    ImGui::SetKeyboardFocusHere();
    redraw_in();
  }
  ImGui::PushFont(font(Face::code));
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, padding);
  for (const ImGuiCol unseen : {ImGuiCol_Text, ImGuiCol_FrameBg, ImGuiCol_NavHighlight}) {
    ImGui::PushStyleColor(unseen, 0);
  }
  const bool typed = ImGui::InputTextMultiline(
      field_label, buffer_.data(), buffer_.capacity() + 1, {box.width, box.height},
      ImGuiInputTextFlags_CallbackResize | ImGuiInputTextFlags_CallbackAlways, on_event, this);
  ImGui::PopStyleColor(3);
  ImGui::PopStyleVar();
  ImGui::PopFont();
  name_widget("score/editor", box);
  const bool active = gui.ActiveId == id;
  if (typed) {
    desk.type(buffer_);
  }
  if (!active) {
    desk.commit();
  } else if (desk.pending()) {
    redraw_in(ChartDesk::pause_seconds / 4);
  }

  const ImVector<ImGuiWindow*>& children = ImGui::GetCurrentWindow()->DC.ChildWindows;
  if (children.empty() || children.back()->ChildId != id || children.back()->SkipItems) {
    return;
  }
  ImGuiWindow& field = *children.back();
  // A finger scrolls, where a mouse would select.
  if (active && touching() && ImGui::IsMouseDragging(0)) {
    ImGui::SetScrollY(&field, field.Scroll.y - gui.IO.MouseDelta.y);
    gui.InputTextState.ClearSelection();
  }
  const ImVec2 scroll{active ? gui.InputTextState.ScrollX : 0, field.Scroll.y};
  box.width -= field.ScrollbarSizes.x;
  const Page page{*field.DrawList, box, gutter, field.Pos + padding - scroll,
                  font(Face::code)->FontSize};
  page.list.PushClipRect(box.min(), box.max());
  const bool marked = !desk.pending();
  if (marked) {
    page.draw_remarks(desk);
  }
  page.draw_text(buffer_.empty() && !active ? hint : buffer_, buffer_.empty(),
                 marked && desk.error() ? desk.error()->place.line : 0);
  if (active) {
    page.draw_caret(buffer_, gui.InputTextState.GetCursorPos());
  }
  page.list.PopClipRect();
  if (active || (ImGui::IsItemFocused() && gui.IO.NavVisible)) {
    outline({gutter.x, box.y, field.Pos.x + field.Size.x - gutter.x, box.height},
            active ? colour::line : colour::drawn);
  }
}

}  // namespace quern::ui
