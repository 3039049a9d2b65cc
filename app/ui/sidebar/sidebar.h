// The left column: streams, sources and scenes.
#pragma once

#include "app/ui/context.h"
#include "app/ui/kit/box.h"

namespace quern::ui {

void draw_sidebar(Context& context, Box box);

void draw_streams(Context& context, Column& column);
void draw_sources(Context& context, Column& column);
void draw_scenes(Context& context, Column& column);

}  // namespace quern::ui
