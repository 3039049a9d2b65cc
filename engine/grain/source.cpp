#include "engine/grain/source.h"

#include "engine/base/limits.h"
#include "engine/grain/quantum.h"
#include "engine/grain/recording.h"
#include "engine/grain/source_layout.h"

namespace quern {

bool is_valid(const SourceShape& shape) {
  if (!(shape.rate >= 1 && shape.rate <= 1e6)) {
    return false;
  }
  switch (shape.form) {
    case SourceForm::silence:
    case SourceForm::sine:
      return true;
    case SourceForm::wave_table:
      return shape.frames >= 1 && shape.frames <= layout::largest_wave_block;
    case SourceForm::noise:
    case SourceForm::recording:
      return shape.channels >= 1 && shape.channels <= limits::sound_channels && shape.frames >= 1 &&
             shape.frames <= limits::samples_in_sound / shape.channels;
    case SourceForm::live:
      return shape.channels == 2 && shape.frames > layout::live_spare &&
             shape.frames % quantum_frames == 0 && shape.frames <= limits::samples_in_sound / 2;
  }
  return false;
}

std::size_t block_size(const SourceShape& shape) {
  switch (shape.form) {
    case SourceForm::silence:
    case SourceForm::sine:
      break;
    case SourceForm::wave_table:
      return static_cast<std::size_t>(shape.frames);
    case SourceForm::noise:
    case SourceForm::recording:
      return layout::planes(shape.channels) * layout::plane_size(shape.frames);
    case SourceForm::live:
      return layout::live_start(shape.frames, 2) - layout::guard;
  }
  return 0;
}

std::span<const float> SourceView::samples(int channel) const {
  const auto frames = static_cast<std::size_t>(shape.frames);
  if (shape.form == SourceForm::recording || shape.form == SourceForm::noise) {
    return {block + samples_start(shape, channel), frames};
  }
  if (shape.form == SourceForm::live) {
    return {block + layout::live_start(frames, channel), frames};
  }
  return {};
}

}  // namespace quern
