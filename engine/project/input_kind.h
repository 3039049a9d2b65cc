#pragma once

#include <cstdint>
#include <string_view>

namespace quern {

enum class InputKind : std::uint8_t { project, sound, patch, other_text, grain_list };

/// How to open a file, on the command line and in the workstation. The content decides. The name
/// only tells a grain list whose title quotes a link from the link itself, and chooses the error
/// for a file that is none of them.
InputKind kind_of_input(std::string_view file_name, std::string_view bytes);

}  // namespace quern
