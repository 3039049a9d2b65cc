#include "engine/score/image_reader.h"

#include <algorithm>
#include <cmath>

#include "engine/base/limits.h"

namespace quern::score_image {
namespace {

bool is_time(double seconds) { return std::abs(seconds) <= furthest_seconds; }

}  // namespace

Reader::Reader() { open_.reserve(open_notes); }

void Reader::open(std::span<const std::byte> image) {
  view_ = score_image::open(image).value_or(View{});
  grain_.stream = 0;
  for (const LaneId lane : all_lanes) {
    grain_[lane] = allowed_value(lane, header().constants[lane]);
  }
  seek(-furthest_seconds);
}

void Reader::seek(double seconds) {
  from_ = seconds;
  open_.clear();
  next_entry_ = bisect(0, header().entries, [&](std::uint32_t entry) {
    return (header().kind == ScoreKind::chart ? view_.notes[entry].reach
                                              : view_.cells[entry * view_.row_width]) < seconds;
  });
}

Reader::Step Reader::step(double until) {
  if (done()) {
    return Step::done;
  }
  return header().kind == ScoreKind::chart ? step_chart(until) : step_list(until);
}

Reader::Step Reader::step_list(double until) {
  std::size_t cell = next_entry_ * view_.row_width;
  const double time = view_.cells[cell++];
  if (is_time(time) && time >= until) {
    return Step::waiting;
  }
  ++next_entry_;
  const double stream = view_.cells[cell++];
  if (!is_time(time) || !(stream >= 0 && stream < limits::streams)) {
    return Step::working;
  }
  grain_.time = time;
  grain_.stream = static_cast<std::uint8_t>(stream);
  for (const LaneId lane : all_lanes) {
    if ((header().columns >> static_cast<int>(lane) & 1) != 0) {
      grain_[lane] = allowed_value(lane, view_.cells[cell++]);
    }
  }
  return Step::grain;
}

Reader::Step Reader::step_chart(double until) {
  if (next_entry_ < header().entries) {
    const Note note = view_.notes[next_entry_];
    if (open_.empty() || note.first_onset < open_.front().onset) {
      const auto is_past = [&](std::uint32_t grain) {
        return note.start + view_.grains[note.first_grain + grain].onset < from_;
      };
      keep_open(next_entry_++, note,
                note.first_onset < from_ ? bisect(0, note.grains, is_past) : 0);
      return Step::working;
    }
  }
  const OpenNote earliest = open_.front();
  if (earliest.onset >= until) {
    return Step::waiting;
  }
  std::pop_heap(open_.begin(), open_.end());
  open_.pop_back();
  const Note note = view_.notes[earliest.note];
  keep_open(earliest.note, note, earliest.grain + 1);
  grain_.time = earliest.onset;
  const InstrumentGrain written = view_.grains[note.first_grain + earliest.grain];
  return voice(header(), note, written, grain_) ? Step::grain : Step::working;
}

void Reader::keep_open(std::uint32_t index, const Note& note, std::uint32_t grain) {
  const std::uint64_t place = std::uint64_t{note.first_grain} + grain;
  if (grain >= note.grains || place >= view_.grains.size || open_.size() >= open_notes) {
    return;
  }
  const double onset = note.start + view_.grains[static_cast<std::size_t>(place)].onset;
  if (is_time(onset)) {
    open_.push_back({onset, index, grain});
    std::push_heap(open_.begin(), open_.end());
  }
}

}  // namespace quern::score_image
