#include "engine/sequence/sequencer_state.h"

#include <algorithm>

namespace quern {
namespace {

bool sooner(const Run* a, const Run* b) {
  return a->time() != b->time() ? a->time() < b->time() : a->rank() < b->rank();
}

/// A stream that an edit starts waits for the next sixteenth note, if it counts ticks.
constexpr double sixteenth = ticks_per_beat / 4.0;

}  // namespace

Sequencer::State::State() {
  due.reserve(Ensemble::groups + 2);
  group_changes.reserve(3 * Ensemble::groups);
  in_flight.reserve(limits::grains_at_once);
  sort_runs();
}

void Sequencer::State::read(const Program& next) {
  program = next;
  waiting = {};
  switch_at = never;
  const image::Block block(program.image.data());
  header = program.image.empty() ? image::Header{} : block.head<image::Header>();
  context.clock.set(header, now);
  context.sources = block[header.sources];
  context.sounds = program.sources;

  std::uint32_t muted = 0;
  const std::uint32_t was_audible = audible;
  audible = 0;
  for (std::size_t stream = 0; stream < header.stream_count; ++stream) {
    blocks[stream] = image::Block(block[header.streams[stream]].data());
    (blocks[stream].head<image::Stream>().audible != 0 ? audible : muted) |= 1U << stream;
  }
  newly_muted = muted & (newly_muted | was_audible);
}

void Sequencer::State::reset_run(std::size_t stream, double grid) {
  const auto index = static_cast<std::uint8_t>(stream);
  runs[stream].reset(blocks[stream], {index, index, 0});
  runs[stream].join_timeline(context, now, grid);
}

void Sequencer::State::restart(const Program& next) {
  now = 0;
  skipped = 0;
  injections = {};
  seeking.reset();
  in_flight.clear();
  in_flight_given = 0;
  ensemble.restart();
  delayed.clear();
  cap.clear();
  for (GrainCap& stream_cap : stream_caps) {
    stream_cap.clear();
  }
  context.clock = {};
  context.live.forget();
  read(next);
  for (std::size_t stream = 0; stream < header.stream_count; ++stream) {
    reset_run(stream, 1);
  }
  sort_runs();
}

void Sequencer::State::adopt(const Program& next, bool on_tick) {
  const std::size_t old_count = header.stream_count;
  read(next);
  for (std::size_t stream = 0; stream < header.stream_count; ++stream) {
    const bool differs =
        blocks[stream].head<image::Stream>().fingerprint != runs[stream].fingerprint();
    if (stream >= old_count || (on_tick && differs)) {
      reset_run(stream, sixteenth);
    } else {
      runs[stream].adopt(blocks[stream], context, now, sixteenth);
    }
  }
  ensemble.adopt(streams(), context, now);
  in_flight_given = in_flight.size();
  sort_runs();
}

void Sequencer::State::sort_runs() {
  due.clear();
  for (std::size_t stream = 0; stream < header.stream_count; ++stream) {
    due.push_back(&runs[stream]);
  }
  ensemble.add_runs(due);
  std::make_heap(due.begin(), due.end(), sooner);
  std::sort_heap(due.begin(), due.end(), sooner);
  due.insert(due.end(), 2, &last_in_line);
}

void Sequencer::State::requeue_first() {
  Run* const run = due[0];
  std::size_t at = 0;
  for (; at + 3 < due.size() && sooner(due[at + 1], run); ++at) {
    due[at] = due[at + 1];
  }
  due[at] = run;
}

const Run* Sequencer::State::shown_run(int stream) const {
  if (static_cast<std::uint32_t>(stream) >= header.stream_count) {
    return nullptr;
  }
  const Run* note = ensemble.newest_run(stream);
  return note != nullptr ? note : &runs[stream];
}

[[gnu::always_inline]] inline bool Sequencer::State::admit(const Grain& grain,
                                                           std::size_t stream_cap) {
  GrainCap& own = stream_caps[grain.stream];
  if (!cap.has_room(grain.time, header.max_grains) ||
      (stream_cap > 0 && !own.has_room(grain.time, stream_cap))) {
    ++skipped;
    return false;
  }
  // A grain that starts as another ends must find its place free, however the sum was rounded.
  const double end = grain.time + grain.seconds() - instant;
  cap.add(end);
  if (stream_cap > 0) {
    own.add(end);
  }
  now = grain.time;
  return true;
}

/// Null if its stream or its note has gone while it waited.
[[gnu::noinline]] const SequencedGrain* Sequencer::State::take_delayed() {
  auto& [item, note] = delayed.pop();
  Grain& grain = item.grain;
  if ((audible >> grain.stream & 1) == 0 || (note != 0 && !ensemble.plays(item.group, note))) {
    return nullptr;
  }
  const auto keep_below = [&](LaneId lane, std::uint32_t count) {
    grain[lane] = std::min(grain[lane], std::max(count, 1U) - 1.0);
  };
  keep_below(LaneId::source, header.sources.count);
  keep_below(LaneId::envelope, header.envelope_count);
  return admit(grain, blocks[grain.stream].head<image::Stream>().max_grains) ? &item : nullptr;
}

const SequencedGrain* Sequencer::State::advance(double until, std::int64_t& work) {
  while (work > 0) {
    Run& run = *due[0];
    const double time = std::min(run.time(), delayed.time());
    if (!(time < until && time < switch_at)) {
      if (!(switch_at < until)) {
        now = until > now && until < never ? until : now;
        return nullptr;
      }
      now = std::max(now, switch_at);
      adopt(Program(waiting), true);
      continue;
    }
    --work;
    if (delayed.time() == time && (time < run.time() || delayed.stream() <= run.name().stream)) {
      if (const SequencedGrain* item = take_delayed()) {
        return item;
      }
      continue;
    }
    const bool sounds = run.fire(context);
    if (due[1]->time() <= run.time()) {
      requeue_first();
    }
    const SequencedGrain& item = run.grain();
    if (!sounds || (audible >> item.grain.stream & 1) == 0) {
      continue;
    }
    if (item.grain[LaneId::delay] > 0) {
      delay(item, run.name().note);
    } else if (admit(item.grain, run.stream().max_grains)) {
      return &item;
    }
  }
  return nullptr;
}

}  // namespace quern
