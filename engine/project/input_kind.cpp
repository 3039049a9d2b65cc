#include "engine/project/input_kind.h"

#include <string>

#include "engine/audio_file/sound_format.h"
#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/link/open.h"
#include "engine/project/project.h"
#include "engine/score/chart_reader.h"

namespace quern {

InputKind kind_of_input(std::string_view file_name, std::string_view bytes) {
  if (looks_like_project(bytes)) {
    return InputKind::project;
  }
  if (sound_format(bytes) != SoundFormat::unknown) {
    return InputKind::sound;
  }
  const Result<std::string> head = decode_text(bytes.substr(0, 4 * limits::link_bytes));
  const std::string_view start = head ? trim(*head) : "";
  if (start.starts_with('{')) {
    return InputKind::patch;
  }
  if (looks_like_chart(bytes)) {
    return InputKind::other_text;
  }
  const std::string name = lower_case(file_name);
  if (name.ends_with(".csv") || name.ends_with(".tsv")) {
    return InputKind::grain_list;
  }
  if ((head && (start.empty() || names_a_piece(start))) || name.ends_with(".json") ||
      name.ends_with(".somg")) {
    return InputKind::other_text;
  }
  return name.ends_with(".quern") ? InputKind::project : InputKind::grain_list;
}

}  // namespace quern
