#pragma once

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

/// A shaper in its three forms, each following the others: harmonics to draw, a polynomial to type,
/// and the transfer function. `drive` marks how much of that a grain uses.
void shaper_editor(Context& context, Column& column, const Shaper& shaper, double drive);

}  // namespace quern::ui
