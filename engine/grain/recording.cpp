// Prepares a recording: each octave is the one above, filtered and read at every second sample.
#include <hwy/highway.h>

#include <algorithm>
#include <array>

#include "engine/dsp/kaiser.h"
#include "engine/grain/source.h"
#include "engine/grain/source_layout.h"

namespace quern {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

/// The filter passes up to 0.2 of the rate and stops from 0.25, so nothing folds back.
constexpr std::size_t reach = 64;
constexpr std::size_t batch = 1024;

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

std::vector<float> with_margins(const std::vector<float>& samples) {
  const std::size_t frames = samples.size();
  std::vector<float> wide(frames + 2 * margin(0));
  std::size_t from = (frames - margin(0) % frames) % frames;
  for (std::size_t done = 0; done < wide.size(); from = 0) {
    const std::size_t count = std::min(frames - from, wide.size() - done);
    std::copy_n(&samples[from], count, &wide[done]);
    done += count;
  }
  return wide;
}

void append_plane(std::vector<float> samples, std::vector<float>& block) {
  const std::size_t frames = samples.size();
  samples = with_margins(samples);
  for (int octave = 0;; ++octave) {
    const float* start = samples.data() + margin(octave);
    block.insert(block.end(), start - layout::guard,
                 start + layout::octave_frames(frames, octave) + layout::guard);
    if (octave == layout::octaves - 1) {
      return;
    }
    std::vector<float> lower(layout::octave_frames(frames, octave + 1) + 2 * margin(octave + 1));
    halve(start - 2 * margin(octave + 1), lower.data(), lower.size());
    samples = std::move(lower);
  }
}

std::vector<float> mean_of(const Audio& audio) {
  std::vector<float> mean(audio.frames());
  const float share = 1 / static_cast<float>(audio.channels.size());
  for (const auto& channel : audio.channels) {
    for (std::size_t n = 0; n < mean.size(); ++n) {
      mean[n] += share * channel[n];
    }
  }
  return mean;
}

}  // namespace

PreparedSource prepare_recording(Audio audio) {
  if (audio.frames() == 0) {
    return {};
  }
  PreparedSource source{{.form = SourceForm::recording,
                         .channels = static_cast<std::uint32_t>(audio.channels.size()),
                         .frames = audio.frames(),
                         .rate = audio.rate}};
  if (layout::planes(source.shape.channels) > source.shape.channels) {
    audio.channels.push_back(mean_of(audio));
  }
  source.block.reserve(block_size(source.shape));
  for (auto& channel : audio.channels) {
    append_plane(std::move(channel), source.block);
  }
  return source;
}

}  // namespace quern
