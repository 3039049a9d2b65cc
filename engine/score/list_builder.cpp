#include "engine/score/list_builder.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/base/numbers.h"
#include "engine/score/image.h"

namespace quern {
namespace {

using score_image::row_lead;

Status check_index(const Grain& grain, LaneId lane, std::size_t count) {
  if (grain[lane] < static_cast<double>(count)) {
    return {};
  }
  const std::string name(parameter(lane).name);
  return Error{"there is no " + name + " " + print_number(grain[lane]) + ": they count from 0, " +
               "and the list's patch has " + std::to_string(count) + "; give a patch that has it"};
}

/// The stream with all but its voicing left behind. A list's gains already hold its level.
Stream only_voicing(const Stream& stream) {
  return {.name = stream.name,
          .trigger = Trigger::manual,
          .interpolation = stream.interpolation,
          .modulation = stream.modulation,
          .modulator = stream.modulator,
          .envelope_scales_mod = stream.envelope_scales_mod,
          .envelope_scales_drive = stream.envelope_scales_drive,
          .shaper = stream.shaper};
}

Patch lend_sound(Patch patch, std::size_t streams) {
  patch.streams.resize(std::max(patch.streams.size(), streams));
  for (Stream& stream : patch.streams) {
    stream = only_voicing(stream);
  }
  patch.timeline = {};
  patch.scenes.clear();
  patch.midi.clear();
  return patch;
}

}  // namespace

Error too_many_grains() { return {"a list can hold at most 100 million grains"}; }

ListBuilder::ListBuilder(const Patch& patch, std::vector<LaneId> lanes)
    : patch_(patch), lanes_(std::move(lanes)) {
  std::sort(lanes_.begin(), lanes_.end());
}

std::size_t ListBuilder::width() const { return row_lead + lanes_.size(); }

Status ListBuilder::add(const Grain& grain) {
  if (rows_ >= limits::grains_in_score) {
    return too_many_grains();
  }
  if (!(std::abs(grain.time) <= score_image::furthest_seconds)) {
    return Error{"time must be within ±" + print_number(score_image::furthest_seconds) + " s"};
  }
  if (grain.stream >= limits::streams) {
    return Error{"stream must be less than " + std::to_string(limits::streams)};
  }
  QUERN_TRY(check_index(grain, LaneId::source, patch_.sources.size()));
  QUERN_TRY(check_index(grain, LaneId::envelope, patch_.envelopes.size()));
  cells_.push_back(grain.time);
  cells_.push_back(grain.stream);
  for (const LaneId lane : lanes_) {
    cells_.push_back(grain[lane]);
  }
  ++rows_;
  streams_ = std::max<std::size_t>(streams_, grain.stream + 1);
  last_end_ = std::max(last_end_, grain.time + grain.seconds());
  longest_ = std::max(longest_, grain.seconds());
  return {};
}

std::vector<std::uint32_t> ListBuilder::rows_in_time_order() const {
  std::vector<std::uint32_t> order(rows_);
  std::iota(order.begin(), order.end(), 0);
  const auto earlier = [this](std::uint32_t a, std::uint32_t b) {
    const double* first = &cells_[a * width()];
    const double* second = &cells_[b * width()];
    if (first[0] != second[0]) {
      return first[0] < second[0];
    }
    return first[1] != second[1] ? first[1] < second[1] : a < b;
  };
  if (!std::is_sorted(order.begin(), order.end(), earlier)) {
    std::sort(order.begin(), order.end(), earlier);
  }
  return order;
}

Piece ListBuilder::finish(double seconds, int rate) const {
  seconds = std::max(last_end_, std::min(seconds, score_image::furthest_seconds));
  score_image::Header header{.kind = ScoreKind::list,
                             .entries = rows_,
                             .seconds = seconds,
                             .longest_grain_seconds = longest_,
                             .constants = default_grain().values};
  std::vector<std::size_t> kept{0, 1};
  for (std::size_t column = row_lead; column < width() && rows_ > 0; ++column) {
    const LaneId lane = lanes_[column - row_lead];
    header.constants[lane] = cells_[column];
    for (std::size_t cell = column; cell < cells_.size(); cell += width()) {
      if (cells_[cell] != cells_[column]) {
        header.columns |= std::uint64_t{1} << static_cast<int>(lane);
        kept.push_back(column);
        break;
      }
    }
  }

  Score score{.seconds = seconds, .loop_seconds = seconds, .rate = rate, .grains = rows_};
  score.image.resize(sizeof header + rows_ * kept.size() * sizeof(double));
  std::memcpy(score.image.data(), &header, sizeof header);
  std::byte* out = score.image.data() + sizeof header;
  for (const std::uint32_t row : rows_in_time_order()) {
    for (const std::size_t column : kept) {
      std::memcpy(out, &cells_[row * width() + column], sizeof(double));
      out += sizeof(double);
    }
  }
  return {lend_sound(patch_, streams_), std::make_shared<const Score>(std::move(score))};
}

}  // namespace quern
