#include "engine/sequence/sequencer.h"

#include <algorithm>
#include <limits>

#include "engine/grain/renderer.h"
#include "engine/sequence/sequencer_state.h"

namespace quern {

static_assert(Ensemble::groups < group_count, "The last group is left to the player");

namespace {

/// The later of the two. A time that is no number means now.
double not_before(double now, double time) { return time > now && time < never ? time : now; }

}  // namespace

Sequencer::Sequencer() : state_(std::make_unique<State>()) {}
Sequencer::~Sequencer() = default;

void Sequencer::start(const Program& program) { state_->restart(Program(program)); }

void Sequencer::update(const Program& program, When when) {
  State& s = *state_;
  if (const std::optional<double> target = s.seeking) {
    s.restart(Program(program));
    s.seeking = target;
  } else if (when == When::now) {
    s.adopt(Program(program), false);
  } else {
    const Clock& clock = s.context.clock;
    const int grid = when == When::bar ? beats_per_bar * ticks_per_beat : ticks_per_beat;
    s.waiting = program;
    s.switch_at = std::max(s.now, clock.time_of_tick(clock.next_tick(s.now, grid)));
  }
}

const Program& Sequencer::program() const { return state_->program; }

std::optional<double> Sequencer::switch_time() const {
  return state_->switch_at < never ? std::optional(state_->switch_at) : std::nullopt;
}

bool Sequencer::reads(const std::byte* image) const {
  return image != nullptr &&
         (image == state_->program.image.data() || image == state_->waiting.image.data());
}

const SequencedGrain* Sequencer::next(double until) {
  std::int64_t work = std::numeric_limits<std::int64_t>::max();
  return state_->next(until, work);
}

const SequencedGrain* Sequencer::next(double until, std::int64_t& work) {
  return state_->next(until, work);
}

void Sequencer::seek(double seconds) {
  State& s = *state_;
  s.restart(Program(s.switch_at < never ? s.waiting : s.program));
  if (seconds > 0 && seconds < never) {
    s.seeking = seconds;
  }
}

bool Sequencer::catch_up(int grains) {
  State& s = *state_;
  if (!s.seeking) {
    return true;
  }
  const double target = *s.seeking;
  std::int64_t work = std::max(grains, 1);
  while (const SequencedGrain* item = s.advance(target, work)) {
    // They all overlap at the target, so the cap has kept them within the room reserved.
    if (item->grain.time + item->grain.seconds() - instant > target) {
      s.in_flight.push_back(*item);
    }
  }
  if (work > 0) {
    s.seeking.reset();
  }
  return !s.seeking;
}

void Sequencer::inject(const Grain& grain, LaneMask own) {
  State& s = *state_;
  if (grain.stream < s.header.stream_count) {
    Grain given = grain;
    given.time = not_before(time(), grain.time);
    s.delay(s.runs[grain.stream].injected(s.context, given, own, s.injections[grain.stream]++), 0);
  }
}

void Sequencer::note_on(int channel, int note, double velocity, double time) {
  if (!(velocity > 0)) {
    note_off(channel, note, time);
    return;
  }
  State& s = *state_;
  s.ensemble.note_on(s.streams(), s.context, channel, note, velocity,
                     not_before(this->time(), time));
  s.sort_runs();
}

void Sequencer::note_off(int channel, int note, double time) {
  state_->ensemble.note_off(channel, note, not_before(this->time(), time));
  state_->sort_runs();
}

void Sequencer::sustain(int channel, bool down) {
  state_->ensemble.sustain(channel, down, time());
  state_->sort_runs();
}

void Sequencer::bend(int channel, double amount) { state_->ensemble.bend(channel, amount); }

void Sequencer::panic() {
  state_->ensemble.panic();
  state_->sort_runs();
}

std::span<const GroupChange> Sequencer::group_changes(double until) {
  State& s = *state_;
  s.group_changes.clear();
  for (int stream = 0; s.newly_muted != 0; ++stream, s.newly_muted >>= 1) {
    if ((s.newly_muted & 1) != 0) {
      s.group_changes.push_back({GroupChange::Kind::fade_out, stream, 0});
    }
  }
  if (s.ensemble.move_gains(time(), until, s.group_changes)) {
    s.sort_runs();
  }
  return s.group_changes;
}

void Sequencer::hear(std::span<const float> left, std::span<const float> right, double rate) {
  State& s = *state_;
  const auto listens = [](image::Block block) {
    return block.head<image::Stream>().timing == image::Timing::live_crossings;
  };
  const std::span<const image::Block> streams = s.streams();
  if (s.seeking || std::none_of(streams.begin(), streams.end(), listens)) {
    return;
  }
  s.context.live.hear(left, right, s.now, rate);
  for (Run* run : s.due) {
    run->listen(s.context, s.now);
  }
  s.sort_runs();
}

double Sequencer::time() const { return state_->seeking.value_or(state_->now); }

double Sequencer::beats() const { return state_->context.clock.tick_at(time()) / ticks_per_beat; }

double Sequencer::timeline_time() const { return state_->context.clock.timeline_at(time()); }

bool Sequencer::finished() const {
  const State& s = *state_;
  return !s.seeking && s.now >= s.context.clock.end() && s.delayed.time() == never &&
         s.in_flight_given == s.in_flight.size();
}

bool Sequencer::idle() const {
  const State& s = *state_;
  const auto is_idle = [&](const Run* run) {
    return run->time() == never || (s.audible >> run->name().stream & 1) == 0;
  };
  return !s.seeking && s.switch_at == never && s.delayed.time() == never &&
         s.in_flight_given == s.in_flight.size() &&
         std::all_of(s.due.begin(), s.due.end(), is_idle);
}

int Sequencer::sounding() const { return state_->cap.sounding(time()); }

std::uint64_t Sequencer::skipped() const { return state_->skipped; }

const PerLane<std::uint8_t>& Sequencer::steps(int stream) const {
  const Run* run = state_->shown_run(stream);
  return (run != nullptr ? *run : state_->last_in_line).grain().steps;
}

double Sequencer::playhead_seconds(int stream) const {
  const Run* run = state_->shown_run(stream);
  return run != nullptr ? run->playhead().seconds_at(time()) : 0;
}

}  // namespace quern
