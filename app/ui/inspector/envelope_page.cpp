#include "app/document/edits.h"
#include "app/ui/controls.h"
#include "app/ui/inspector/inspector.h"
#include "app/ui/inspector/point_editor.h"
#include "app/ui/kit/icons.h"
#include "app/ui/kit/plots.h"
#include "app/ui/labels.h"
#include "app/ui/values.h"
#include "engine/patch/names.h"

namespace quern::ui {
namespace {

constexpr int thumbnails_in_row = 4;

void plot_envelope(Box box, const Envelope& envelope, Colour colour) {
  // A shape that is given in times is shown on a grain that leaves it some level top.
  const double duration_ms =
      std::max(1.5 * (envelope.shape.attack_ms + envelope.shape.decay_ms), 1.0);
  plot_line(
      box,
      [&](double t) {
        return t == 0 || t == 1 ? 0 : std::abs(envelope_at(view(envelope), t, duration_ms));
      },
      colour, 0.14F);
}

void draw_thumbnails(Context& context, const Patch& patch, Column& column) {
  const int count = static_cast<int>(patch.envelopes.size());
  Box row;
  for (int i = 0; i < std::min(count + 1, limits::envelopes); ++i) {
    row = i % thumbnails_in_row == 0 ? column.row(44) : row;
    const Box box = row.column(i % thumbnails_in_row, thumbnails_in_row);
    if (i == count) {
      if (button("envelope/add", box,
                 {.icon = icon::plus, .help = "Add an envelope", .look = Look::quiet}) &&
          context.try_edit("Add envelope",
                           [](Patch& edited) { return add_envelope(edited, {}); })) {
        context.view.envelope = count;
      }
      continue;
    }
    const Press result = press("envelopes/" + std::to_string(i), box,
                               pretty(name_of(patch.envelopes[i].shape.kind)));
    context.view.envelope = result.clicked ? i : context.view.envelope;
    const bool selected = i == context.view.envelope;
    fill(box, result.hovered ? colour::hover : colour::control);
    plot_envelope(box.inset(8), patch.envelopes[i], selected ? colour::accent : colour::muted);
    if (selected) {
      outline(box, colour::accent);
    }
  }
}

}  // namespace

void draw_envelope_page(Context& context, Column& column) {
  draw_thumbnails(context, context.patch(), column);
  const Patch& patch = context.patch();
  const int index = context.view.envelope;
  const Envelope& envelope = patch.envelopes[index];
  const std::string address = "envelopes/" + std::to_string(index);
  column.space(size::gap);
  const Box box = column.row(168, size::gap);
  if (envelope.shape.kind == EnvelopeKind::points) {
    const bool bipolar = std::any_of(envelope.points.begin(), envelope.points.end(),
                                     [](Point p) { return p.y < 0; });
    if (const auto points = point_editor("envelope/points", box, envelope.points, {0, 1},
                                         {bipolar ? -1.0 : 0.0, 1})) {
      context.edit("Envelope", [&](Patch& edited) { edited.envelopes[index].points = *points; });
    }
  } else {
    fill(box, colour::well);
    plot_envelope(box.inset(10), envelope, colour::accent);
  }
  for (const char* key : {"shape", "attack", "decay", "pulses", "pulse_ratio"}) {
    setting(context, column, address + "/" + key);
  }
  column.space(4);
  if (envelope.shape.kind != EnvelopeKind::points) {
    paragraph(column, "Choose the shape Points to draw one of your own.");
  }
  if (context.studio.document().score()) {
    return;
  }
  if (context.view.stream_in(patch) &&
      button("envelope/use", column.row(size::control),
             {.label = "Use in " + stream_label(patch, context.view.stream),
              .help = "Give every grain of the selected stream this shape"})) {
    context.edit_stream("Choose envelope", [&](Stream& stream) {
      stream.lanes[LaneId::envelope] = fixed_lane(index);
    });
  }
  if (patch.envelopes.size() > 1 &&
      button("envelope/remove", column.row(size::control),
             {.label = "Remove envelope", .icon = icon::trash, .look = Look::quiet})) {
    context.try_edit("Remove envelope",
                     [&](Patch& edited) { return remove_envelope(edited, index); });
  }
}

}  // namespace quern::ui
