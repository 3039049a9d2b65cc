#include "engine/sequence/run.h"

#include <algorithm>
#include <cmath>

#include "engine/dsp/math.h"

namespace quern {
namespace {

using image::hold;
using image::Timing;

/// Injected grains have random numbers apart from those of any note.
constexpr std::uint64_t injection_salt = scramble(~std::uint64_t{0});

double held(LaneId lane, double value) { return hold(value, parameter(lane).allowed); }

double wrapped(double position) { return hold(position - std::floor(position), {0, 1}); }

std::size_t source_of(const Grain& grain) {
  return static_cast<std::size_t>(static_cast<int>(grain[LaneId::source]));
}

}  // namespace

void Run::reset(image::Block block, RunName name) {
  name_ = name;
  rank_ = std::uint64_t{name.stream} << 56 | name.note;
  salt_ = scramble(name.note);
  out_.grain.stream = name.stream;
  out_.group = name.group;
  triggers_ = grains_ = 0;
  transposition_ = 0;
  time_ = began_ = never;
  window_ = {};
  playhead_ = {};
  tracker_ = {};
  take(block);
}

void Run::take(image::Block block) {
  block_ = block;
  const image::Stream& s = stream();
  fingerprint_ = s.fingerprint;
  timing_ = s.timing;
  has_own_run_ = s.notes.on == 0;
  adjusts_ = s.scan != 0 || s.order != 0 || s.level != 0 || s.normalize != 0 || name_.note != 0 ||
             s.timing == Timing::pitch || playhead_.has_moved();
  copies_left_ = 0;
  lanes_.place(block, salt_, triggers_, grains_, out_);
  metronome_.set_stream(block, salt_);
  plain_ = {s.fixed[LaneId::position], s.fixed[LaneId::pitch], s.fixed[LaneId::gain]};
}

void Run::begin(const Context& context, double time, double tick) {
  began_ = time;
  playhead_.restart(time);
  playhead_.set_speed(stream().scan, time);
  metronome_.begin(context, time, tick);
  wait_for_onset();
}

void Run::join_timeline(const Context& context, double now, double grid) {
  const Clock& clock = context.clock;
  window_ = has_own_run_ ? clock.window(stream(), now) : Window{};
  if (window_.open + instant < now && timing_ == Timing::ticks) {
    const double tick = clock.next_tick(now, grid);
    begin(context, std::max(now, clock.time_of_tick(tick)), tick);
    return;
  }
  const double time = std::max(now, window_.open);
  const double tick = clock.tick_at(time);
  // A start that is on a tick but for rounding must tie with the other streams' grains there.
  const double nearest = std::round(tick);
  begin(context, time, std::abs(tick - nearest) < 1e-6 ? nearest : tick);
}

void Run::play_note(const Context& context, double time) {
  window_ = {time, never};
  begin(context, time, context.clock.tick_at(time));
}

void Run::end_at(double time) {
  const bool has_ended = time_ == never && window_.close < never;
  if (!has_ended) {
    window_.close = time;
    if (copies_left_ == 0) {
      wait_for_onset();
    }
  }
}

void Run::pass_time(const Context& context) {
  if (time_ + instant < window_.close) {
    metronome_.search(context);
    wait_for_onset();
  } else if (name_.note == 0) {
    join_timeline(context, window_.close, 1);
  } else {
    time_ = never;
  }
}

void Run::listen(const Context& context, double now) {
  if (timing_ == Timing::live_crossings && copies_left_ == 0 && window_.close > now) {
    metronome_.listen(context, now);
    wait_for_onset();
  }
}

void Run::adopt(image::Block block, Context& context, double now, double grid) {
  const Timing old_timing = timing_;
  const std::uint64_t old_fingerprint = fingerprint_;
  playhead_.set_speed(block.head<image::Stream>().scan, now);
  take(block);

  const bool is_note = name_.note != 0;
  const Window window = is_note        ? window_
                        : has_own_run_ ? context.clock.window(stream(), now)
                                       : Window{};
  const bool goes_on = began_ < now && window.open <= now && timing_ == old_timing;
  if (window.close <= now) {
    time_ = never;
  } else if (goes_on) {
    window_ = window;
    if (triggers_ > 0 && fingerprint_ != old_fingerprint) {
      SequencedGrain last;
      LaneReader reader;
      reader.place(block, salt_, triggers_ - 1, grains_ - 1, last);
      last.grain.time = metronome_.last_onset();
      reader.read(context, true, last);
      metronome_.retime(context, last.grain, triggers_ - 1, now);
    }
    metronome_.follow_tempo(context.clock, now);
    wait_for_onset();
  } else if (is_note) {
    const double time = std::max(now, window.open);
    begin(context, time, context.clock.tick_at(time));
  } else {
    join_timeline(context, now, grid);
  }
}

double Run::scanned_position(const Context& context, const Grain& grain,
                             std::uint64_t trigger) const {
  const std::size_t source = source_of(grain);
  const double position = grain[LaneId::position];
  const double seconds = playhead_.seconds_at(grain.time);
  double passes = 0;
  if (context.is(source, SourceKind::live)) {
    // Its position counts backward in time.
    passes = -seconds / context.sources[source].live_seconds;
  } else if (const SourceView* sound = context.recording(source)) {
    passes = seconds * sound->shape.rate / static_cast<std::int32_t>(sound->shape.frames);
  }
  const double place =
      stream().order == 0 ? passes : ordered_place(stream(), passes, trigger, salt_);
  return place == 0 ? position : wrapped(position + place);
}

/// Gives the rate of the pitch trigger, and moves the grain's position onto a period's start.
double Run::follow_pitch(const Context& context) {
  Grain& grain = out_.grain;
  const std::size_t source = source_of(grain);
  double hz = context.is(source, SourceKind::wave) ? grain[LaneId::frequency] : 0;
  if (const SourceView* sound = context.recording(source); sound && sound->block != nullptr) {
    const auto frames = static_cast<double>(sound->shape.frames);
    const double frame = grain[LaneId::position] * frames;
    const double offset = grain[LaneId::offset] / 1000 * sound->shape.rate;
    const double period = tracker_.period(*sound, frame + offset, grain.time);
    grain[LaneId::position] = wrapped(tracker_.mark_near(frame) / frames);
    hz = period > 0 ? sound->shape.rate / period : 0;
  }
  return hz > 0 ? held(LaneId::density, hz * math::semitones_to_ratio(grain[LaneId::pitch]))
                : grain[LaneId::density];
}

double Run::normalizing_db() {
  if (const double overlap = metronome_.rate() * out_.grain.seconds(); overlap != overlap_) {
    overlap_ = overlap;
    overlap_db_ = overlap > 1 ? -10 * math::log10(overlap) : 0;
  }
  return overlap_db_;
}

void Run::read_adjusted(Context& context, bool first_copy) {
  Grain& grain = out_.grain;
  const double shared_position = grain[LaneId::position];
  grain[LaneId::position] = plain_.position;
  grain[LaneId::pitch] = plain_.pitch;
  grain[LaneId::gain] = plain_.gain;
  lanes_.read(context, first_copy, out_);
  plain_ = {grain[LaneId::position], grain[LaneId::pitch], grain[LaneId::gain]};

  if (transposition_ != 0) {
    grain[LaneId::pitch] = held(LaneId::pitch, plain_.pitch + transposition_);
  }
  if (first_copy) {
    grain[LaneId::position] = scanned_position(context, grain, triggers_);
    open_trigger(context,
                 timing_ == Timing::pitch ? follow_pitch(context) : grain[LaneId::density]);
  } else {
    grain[LaneId::position] = shared_position;
  }
  const double change = stream().level + (stream().normalize != 0 ? normalizing_db() : 0);
  grain[LaneId::gain] = held(LaneId::gain, plain_.gain + change);
}

SequencedGrain Run::injected(Context& context, const Grain& given, LaneMask own,
                             std::uint64_t index) const {
  SequencedGrain out = out_;
  Grain& grain = out.grain;
  LaneReader reader;
  reader.place(block_, injection_salt, index, index, out);
  grain.time = given.time;
  for (const LaneId lane : all_lanes) {
    if ((own & lane_bit(lane)) != 0) {
      grain[lane] = image::settled(lane, given[lane]);
    }
  }
  reader.read_except(context, own, out);
  if ((own & lane_bit(LaneId::position)) == 0) {
    grain[LaneId::position] = scanned_position(context, grain, index);
  }
  grain[LaneId::gain] = held(LaneId::gain, grain[LaneId::gain] + stream().level);
  return out;
}

}  // namespace quern
