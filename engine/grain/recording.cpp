// Prepares a recording: each octave is the one above, filtered and read at every second sample.
#include "engine/grain/recording.h"

#include <hwy/highway.h>

#include <algorithm>
#include <array>

#include "engine/dsp/kaiser.h"
#include "engine/grain/source_layout.h"

namespace quern {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The filter passes up to 0.2 of the rate and stops from 0.25, so nothing folds back.
constexpr std::size_t reach = 64;
constexpr std::size_t batch = 1024;
/// A whole number of samples in every octave, and long beside its margins.
constexpr std::size_t segment_frames = std::size_t{1} << 20;

/// How far past its ends an octave must be known to give all the lower ones their guards. A plain
/// wrap would not do: in a lower octave the loop is no whole number of samples long.
constexpr std::size_t margin(int octave) {
  return octave == layout::octaves - 1 ? layout::guard : 2 * margin(octave + 1) + reach + 2;
}

/// out[n] is the filter centred on in[2n].
void halve(const float* in, float* out, std::size_t count) {
  static const auto taps = [] {
    std::array<float, reach> values{};
    for (std::size_t k = 0; k < reach; ++k) {
      values[k] = static_cast<float>(kaiser_lowpass(static_cast<double>(k), 0.225, reach));
    }
    return values;
  }();
  const hn::FixedTag<float, 4> d;
  std::array<std::array<float, batch + reach>, 2> phases{};
  std::array<float, batch> sums{};
  for (std::size_t done = 0; done < count; done += batch) {
    const std::size_t size = std::min(batch, count - done);
    const float* first = in + 2 * done - reach;
    for (std::size_t n = 0; n < size + reach - 1; ++n) {
      phases[0][n] = first[2 * n];
      phases[1][n] = first[2 * n + 1];
    }
    for (std::size_t n = 0; n < size; n += 16) {
      std::array sum{hn::Zero(d), hn::Zero(d), hn::Zero(d), hn::Zero(d)};
      for (std::size_t k = reach; k-- > 0;) {
        const float* before = &phases[k % 2][n + (reach - k) / 2];
        const auto tap = hn::Set(d, k == 0 ? taps[0] / 2 : taps[k]);
        const auto pair = [&](int at) {
          return hn::LoadU(d, before + at) + hn::LoadU(d, before + k + at);
        };
        sum = {sum[0] + tap * pair(0), sum[1] + tap * pair(4), sum[2] + tap * pair(8),
               sum[3] + tap * pair(12)};
      }
      for (std::size_t part = 0; part < sum.size(); ++part) {
        hn::StoreU(sum[part], d, &sums[n + 4 * part]);
      }
    }
    std::copy_n(sums.begin(), size, out + done);
  }
}

/// The plane after the last channel is their mean.
void read_plane(const SourceShape& shape, const SampleReader& read, std::uint32_t plane,
                std::size_t first, std::span<float> out) {
  if (plane < shape.channels) {
    read(plane, first, out);
    return;
  }
  std::fill(out.begin(), out.end(), 0.0F);
  std::vector<float> samples(out.size());
  const float share = 1 / static_cast<float>(shape.channels);
  for (std::uint32_t channel = 0; channel < shape.channels; ++channel) {
    read(channel, first, samples);
    for (std::size_t n = 0; n < out.size(); ++n) {
      out[n] += share * samples[n];
    }
  }
}

struct Segment {
  std::uint32_t plane;
  std::size_t first;
  std::size_t frames;
};

/// Past the sound's ends, the margins go on as its loop would.
void read_with_margins(const SourceShape& shape, const SampleReader& read, const Segment& segment,
                       std::vector<float>& wide) {
  const auto loop = static_cast<std::size_t>(shape.frames);
  wide.resize(segment.frames + 2 * margin(0));
  std::size_t from = (segment.first + loop - margin(0) % loop) % loop;
  for (std::size_t done = 0; done < wide.size(); from = 0) {
    const std::size_t count = std::min(loop - from, wide.size() - done);
    read_plane(shape, read, segment.plane, from, std::span(wide).subspan(done, count));
    done += count;
  }
}

/// `start` is the segment's first sample in this octave. The outer segments bring the guards.
void write_octave(const SourceShape& shape, const Segment& segment, int octave, const float* start,
                  const BlockWriter& write) {
  const std::size_t at = segment.plane * layout::plane_size(shape.frames) +
                         layout::octave_start(shape.frames, octave) + (segment.first >> octave);
  const std::size_t count = layout::octave_frames(segment.frames, octave);
  if (segment.first == 0) {
    write(at - layout::guard, {start - layout::guard, layout::guard});
  }
  if (octave > 0 || segment.plane == shape.channels) {
    write(at, {start, count});
  }
  if (segment.first + segment.frames == shape.frames) {
    write(at + count, {start + count, layout::guard});
  }
}

}  // namespace

SourceShape recording_shape(const Audio& audio) {
  return {.form = SourceForm::recording,
          .channels = static_cast<std::uint32_t>(audio.channels.size()),
          .frames = audio.frames(),
          .rate = audio.rate};
}

SampleReader reader_of(const Audio& audio) {
  return [&audio](std::uint32_t channel, std::size_t first, std::span<float> out) {
    std::copy_n(&audio.channels[channel][first], out.size(), out.begin());
  };
}

std::size_t samples_start(const SourceShape& shape, std::uint32_t channel) {
  return channel * layout::plane_size(shape.frames) + layout::guard;
}

bool complete_recording(const SourceShape& shape, const SampleReader& read,
                        const BlockWriter& write, const Progress& progress) {
  const auto frames = static_cast<std::size_t>(shape.frames);
  const std::uint32_t planes = layout::planes(shape.channels);
  std::vector<float> samples;
  std::vector<float> lower;
  for (std::uint32_t plane = 0; plane < planes; ++plane) {
    for (std::size_t first = 0; first < frames; first += segment_frames) {
      if (!carry_on(progress,
                    (plane + static_cast<double>(first) / static_cast<double>(frames)) / planes)) {
        return false;
      }
      const Segment segment{plane, first, std::min(segment_frames, frames - first)};
      read_with_margins(shape, read, segment, samples);
      write_octave(shape, segment, 0, &samples[margin(0)], write);
      for (int octave = 1; octave < layout::octaves; ++octave) {
        lower.resize(layout::octave_frames(segment.frames, octave) + 2 * margin(octave));
        halve(&samples[margin(octave - 1) - 2 * margin(octave)], lower.data(), lower.size());
        write_octave(shape, segment, octave, &lower[margin(octave)], write);
        std::swap(samples, lower);
      }
    }
  }
  return true;
}

PreparedSource prepare_recording(Audio audio) {
  if (audio.frames() == 0) {
    return {};
  }
  PreparedSource source{recording_shape(audio)};
  const auto write = [&](std::size_t at, std::span<const float> floats) {
    std::copy(floats.begin(), floats.end(), &source.block[at]);
  };
  const auto read = [&](std::uint32_t channel, std::size_t first, std::span<float> out) {
    std::copy_n(&source.block[samples_start(source.shape, channel) + first], out.size(),
                out.begin());
  };
  source.block.reserve(block_size(source.shape));
  for (std::uint32_t channel = 0; channel < source.shape.channels; ++channel) {
    const std::vector<float> samples = std::move(audio.channels[channel]);
    source.block.resize(samples_start(source.shape, channel));
    source.block.insert(source.block.end(), samples.begin(), samples.end());
  }
  source.block.resize(block_size(source.shape));
  complete_recording(source.shape, read, write);
  return source;
}

}  // namespace quern
