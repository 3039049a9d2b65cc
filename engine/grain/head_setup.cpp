#include "engine/grain/head_setup.h"

namespace quern {
namespace {

/// A number from a table's header. The block may have come from anywhere, so it is not trusted.
std::size_t whole(float value) {
  return value >= 0 && value <= layout::largest_wave_block ? static_cast<std::size_t>(value) : 0;
}

}  // namespace

bool aim_at_wave(Head& head, const SourceView& source, double fastest) {
  head.channels = 1;
  if (source.shape.form == SourceForm::sine) {
    head.form = HeadForm::sine;
    return true;
  }
  const auto size = static_cast<std::size_t>(source.shape.frames);
  const std::size_t copies = std::min(whole(source.block[0]), (size - 1) / layout::wave_row);
  const float* row = source.block + 1;
  if (copies == 0 || row[0] * std::min(fastest, 0.499) >= 0.5) {
    return false;
  }
  for (std::size_t k = 1; k < copies && row[layout::wave_row] * fastest < 0.5; ++k) {
    row += layout::wave_row;
  }
  const std::size_t bits = std::clamp<std::size_t>(whole(row[1]), 1, layout::longest_wave_bits);
  const std::size_t start = whole(row[2]);
  if (start < layout::wave_guard || start + (std::size_t{1} << bits) + layout::wave_guard > size) {
    return false;
  }
  head.form = HeadForm::table;
  head.table_bits = static_cast<std::uint8_t>(bits);
  head.planes[0] = source.block + start;
  return true;
}

}  // namespace quern
