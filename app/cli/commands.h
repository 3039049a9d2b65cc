// The commands. docs/commands.md describes them.
#pragma once

#include "app/cli/arguments.h"

namespace quern::cli {

// play_commands.cpp
Status render(const Arguments& arguments, Session& session);
Status print_grains(const Arguments& arguments, Session& session);
Status print_chart(const Arguments& arguments, Session& session);

// piece_commands.cpp
Status print_patch(const Arguments& arguments, Session& session);
Status print_link(const Arguments& arguments, Session& session);
Status save_project(const Arguments& arguments, Session& session);

// analysis_commands.cpp
Status analyze(const Arguments& arguments, Session& session);
Status print_partials(const Arguments& arguments, Session& session);

// reference_commands.cpp
Status describe_lcg(const Arguments& arguments, Session& session);
Status list_presets(const Arguments& arguments, Session& session);
Status list_sounds(const Arguments& arguments, Session& session);

}  // namespace quern::cli
