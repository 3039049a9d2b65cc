#include "app/ui/workstation.h"

#include "app/ui/inspector/inspector.h"
#include "app/ui/kit/frame.h"
#include "app/ui/kit/paint.h"
#include "app/ui/kit/press.h"
#include "app/ui/lanes/lanes.h"
#include "app/ui/shell/dialogs.h"
#include "app/ui/shell/keyboard.h"
#include "app/ui/shell/layout.h"
#include "app/ui/shell/shell.h"
#include "app/ui/sidebar/sidebar.h"
#include "app/ui/stage/stage.h"

namespace quern::ui {
namespace {

/// A click takes a frame to act, one to show, and one more for what it opens to find its size.
constexpr int frames_after_input = 3;
/// ImGui repeats a key by the time that it has been down. A slow frame delays the news of its
/// release, so no frame counts for more than this.
constexpr double longest_key_frame_seconds = 1.0 / 30;

struct ImGuiSession {
  ImGuiSession() {
    ImGui::CreateContext();
    ImGuiIO& io = ImGui::GetIO();
    io.IniFilename = nullptr;
    io.LogFilename = nullptr;
    io.ConfigFlags |= ImGuiConfigFlags_NavEnableKeyboard;
    io.ConfigMacOSXBehaviors = false;
    io.ConfigInputTextCursorBlink = false;
    io.MouseDoubleClickTime = 0.35F;
  }
  ~ImGuiSession() { ImGui::DestroyContext(); }
};

}  // namespace

struct Workstation::State {
  explicit State(Studio& studio) : context{studio, view} {}

  void follow_document();
  void draw_panels();

  ImGuiSession session;
  View view;
  Context context;
  Keyboard keyboard;
  Dialogs dialogs;
  Stage stage;
  Lanes lanes;
  Inspector inspector;

  float zoom = 1;
  float scale = 0;
  int frames_owed = frames_after_input;
  bool changed = true;
  std::optional<double> drawn_at;
  double due_at = 0;
  std::uint64_t changes = 0;
  std::uint64_t identity = 0;
};

void Workstation::State::follow_document() {
  const Document& document = context.studio.document();
  if (document.identity() != identity) {
    identity = document.identity();
    view.select_stream(document.patch(), 0);
    view.earlier_grains = context.studio.grains().received();
    end_drag();
  }
  view.keep_within(document.patch());
  context.studio.files().aim_scales_at(view.stream, view.lane);
}

void Workstation::State::draw_panels() {
  const bool has_lanes = view.tab == Tab::play || view.tab == Tab::timeline;
  const Layout layout = lay_out(screen(), view.area, has_lanes, view.lanes_share);
  view.compact = layout.compact;
  const auto show = [&](Box box, const auto& draw) {
    if (!box.empty()) {
      // An edit in one panel may have removed what the next would show.
      view.keep_within(context.patch());
      fill(box, colour::panel, size::panel_radius);
      draw(box);
    }
  };
  draw_top_bar(context, layout.top_bar);
  show(layout.sidebar, [&](Box box) { draw_sidebar(context, box); });
  show(layout.stage, [&](Box box) { stage.draw(context, box); });
  show(layout.lanes, [&](Box box) { lanes.draw(context, box); });
  show(layout.inspector, [&](Box box) { inspector.draw(context, box); });
  draw_divider(context, layout);
  draw_area_tabs(context, layout.area_tabs);
  view.keep_within(context.patch());
  if (!dialogs.draw(context)) {
    draw_messages(context, layout);
  }
}

Workstation::Workstation(Studio& studio) : state_(std::make_unique<State>(studio)) {}

Workstation::~Workstation() = default;

bool Workstation::set_screen(int width, int height, float pixel_ratio) {
  const ImVec2 pixels{static_cast<float>(width), static_cast<float>(height)};
  state_->zoom = zoom_for(pixels / pixel_ratio);
  const float scale = state_->zoom * pixel_ratio;
  ImGui::GetIO().DisplaySize = pixels / scale;
  // A hair more, so that rounding never loses the last row of pixels.
  ImGui::GetIO().DisplayFramebufferScale = ImVec2{scale, scale} * 1.000001F;
  if (std::abs(scale - state_->scale) < 0.01F) {
    return false;
  }
  state_->scale = scale;
  load_theme(std::clamp(scale, 0.5F, 4.F));
  return true;
}

void Workstation::move_pointer(float x, float y) {
  ImGui::GetIO().AddMousePosEvent(x / state_->zoom, y / state_->zoom);
}

bool Workstation::piano_key(int semitone, bool down) {
  return state_->keyboard.piano_key(state_->context, semitone, down);
}

void Workstation::invalidate() { state_->frames_owed = frames_after_input; }

Urge Workstation::update(double now) {
  State& state = *state_;
  state.follow_document();
  state.changed |= state.stage.update(state.context);
  if (state.frames_owed > 0) {
    return Urge::respond;
  }
  const bool moved = state.changed || state.changes != state.context.studio.changes();
  return moved || now >= state.due_at ? Urge::animate : Urge::none;
}

void Workstation::draw(double now) {
  State& state = *state_;
  Document& document = state.context.studio.document();
  const std::uint64_t revision = document.revision();
  state.follow_document();
  state.changes = state.context.studio.changes();
  state.frames_owed = std::max(state.frames_owed - 1, 0);
  const double passed = std::max(now - state.drawn_at.value_or(now), 1e-4);
  ImGui::GetIO().DeltaTime =
      static_cast<float>(key_is_repeating() ? std::min(passed, longest_key_frame_seconds) : passed);
  state.drawn_at = now;

  ImGui::NewFrame();
  begin_frame();
  if (ImGui::IsMouseDown(0)) {
    document.hold_gesture(true);
  }
  state.keyboard.act(state.context);
  state.draw_panels();
  document.hold_gesture(ImGui::IsMouseDown(0) || ImGui::GetIO().WantTextInput);
  end_frame();
  ImGui::Render();

  state.changed = document.revision() != revision;
  state.due_at = now + redraw_time() - ImGui::GetTime();
  if (input_is_waiting()) {
    invalidate();
  }
}

std::optional<Place> Workstation::locate(std::string_view name) const {
  const float zoom = state_->zoom;
  for (const NamedWidget& widget : named_widgets()) {
    if (widget.name == name) {
      const Box& box = widget.box;
      return Place{box.x * zoom, box.y * zoom, box.width * zoom, box.height * zoom};
    }
  }
  return std::nullopt;
}

std::vector<std::string> Workstation::widgets() const {
  std::vector<std::string> names;
  for (const NamedWidget& widget : named_widgets()) {
    names.push_back(widget.name);
  }
  return names;
}

View& Workstation::view() { return state_->view; }

}  // namespace quern::ui
