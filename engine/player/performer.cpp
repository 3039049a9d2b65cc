#include "engine/player/performer.h"

#include <algorithm>

#include "engine/dsp/whole_number.h"
#include "engine/grain/live_buffer.h"

namespace quern {
namespace {

/// About half a millisecond of work.
constexpr int seek_grains_per_quantum = 16384;
/// Longer than a quantum at any rate, so a loop wraps at most once in each.
constexpr double shortest_loop_seconds = 0.02;
constexpr double chart_bend_semitones = 2;
constexpr float loudest_input = 16;

}  // namespace

Performer::Performer(double rate, GrainWatcher* watcher)
    : rate_(rate), watcher_(watcher), renderer_(rate), master_(rate) {
  stop();
}

Program Performer::program_of(const Setup& setup) const {
  return {playing_ && setup.score.empty() ? setup.image : setup.resting_image, setup.sources()};
}

double Performer::time(int frames) const { return origin_seconds_ + (frames_ + frames) / rate_; }

double Performer::position() const {
  if (!playing_ || cued_) {
    return cue_seconds_;
  }
  return has_score() ? cursor_.position(time()) : time();
}

bool Performer::loops() const { return loop_.high - loop_.low >= shortest_loop_seconds; }

bool Performer::uses(std::span<const std::byte> memory) const {
  return setup().parts_in(memory) > 0 || (waiting_ && waiting()->parts_in(memory) > 0);
}

void Performer::load(const Setup& setup) {
  waiting_ = false;
  current_ = 1 - current_;
  setups_[current_] = setup;
  cue(playing_, 0);
}

void Performer::edit(const Setup& setup, When when) {
  if (setup.score.empty() == has_score()) {
    load(setup);
    return;
  }
  if (!streams_play() || cued_) {
    when = When::now;
  } else if (waiting_ && when == When::now) {
    when = waiting_for_;
  }
  const std::span<const std::byte> old_score = (waiting_ ? *waiting() : this->setup()).score;
  if (setup.score.data() != old_score.data() || setup.score.size() != old_score.size()) {
    keyboard_.open(setup.score);
    if (playing_) {
      skipped_ += cursor_.skipped();
      cursor_.start(setup.score, position(), time(), cued_ ? InFlight::join : InFlight::leave);
    }
  }
  Setup& next = setups_[1 - current_];
  next = setup;
  waiting_ = true;
  waiting_for_ = when;
  sequencer_.update(program_of(next), when);
  follow_sequencer();
}

/// The sequencer decides the tick on which a waiting setup takes over.
void Performer::follow_sequencer() {
  if (waiting_ && sequencer_.program().sources.data() == waiting()->source_slots.data()) {
    settings_stale_ = true;
    waiting_ = false;
    current_ = 1 - current_;
  }
}

void Performer::apply_settings() {
  const Settings& settings = setup().settings;
  live_ = setup().has_live_source();
  speakers_ = settings.speakers;
  renderer_.set_speakers(static_cast<int>(settings.speakers));
  cursor_.set_max_grains(static_cast<int>(settings.max_grains));
  master_.set(settings, live_, playing_);
  settings_stale_ = false;
}

void Performer::play() {
  if (!playing_) {
    cue(true, cue_seconds_);
  }
}

void Performer::cue(bool playing, double seconds) {
  audition_ = {};
  skipped_ = 0;
  rewind(playing, seconds);
  hush();
  cued_ = true;
}

void Performer::rewind(bool playing, double seconds) {
  if (waiting_) {
    waiting_ = false;
    current_ = 1 - current_;
  }
  settings_stale_ = true;
  playing_ = playing;
  cue_seconds_ = seconds;
  frames_ = 0;
  origin_seconds_ = streams_play() ? seconds : 0;
  score_overlap_ = 0;
  keys_.reset();
  sequencer_.start(program_of(setup()));
  if (origin_seconds_ > 0) {
    sequencer_.seek(origin_seconds_);
  }
  cursor_.start(playing ? setup().score : std::span<const std::byte>(), seconds);
  keyboard_.open(setup().score);
}

void Performer::hush() {
  if (hush_quanta_ > 0) {
    return;
  }
  if (quiet_ && renderer_.silent()) {
    hush_quanta_ = 1;
  } else {
    hush_quanta_ = 1 + MasterChain::fade_quanta;
    master_.fade_out();
  }
}

void Performer::panic() {
  sequencer_.panic();
  keyboard_.open(setup().score);
  keyboard_.set_sustain(false);
  keyboard_.set_bend(0);
  keys_.reset();
  audition_ = {};
  hush();
}

void Performer::midi(const MidiMessage& message, double delay_seconds) {
  const auto [kind, channel, number, value] = message;
  const double when = time() + delay_seconds;
  if (kind == MidiKind::note_on) {
    keys_[number] = true;
    if (has_score()) {
      keyboard_.note_on(number, value, when);
    } else {
      sequencer_.note_on(channel, number, value, when);
    }
  } else if (kind == MidiKind::note_off) {
    keys_[number] = false;
    keyboard_.note_off(number);
    sequencer_.note_off(channel, number, when);
  } else if (kind == MidiKind::bend) {
    keyboard_.set_bend(value * chart_bend_semitones);
    sequencer_.bend(channel, value);
  } else if (kind == MidiKind::controller && number == sustain_controller) {
    keyboard_.set_sustain(value >= 0.5);
    sequencer_.sustain(channel, value >= 0.5);
  } else if (kind == MidiKind::controller && number == all_notes_off_controller) {
    for (int key = 0; key < static_cast<int>(keys_.size()); ++key) {
      midi({MidiKind::note_off, channel, key}, delay_seconds);
    }
  } else if (kind == MidiKind::controller && number == all_sound_off_controller) {
    panic();
  }
}

void Performer::inject(Grain grain, LaneMask own) {
  grain.time += time();
  sequencer_.inject(grain, own);
}

/// Returns whether time moves in this quantum.
bool Performer::get_ready() {
  if (hush_quanta_ > 0 && --hush_quanta_ == 0) {
    renderer_.clear();
    apply_settings();
    master_.reset();
  }
  if (cued_) {
    if (hush_quanta_ > 0 || !sequencer_.catch_up(seek_grains_per_quantum)) {
      return false;
    }
    cued_ = false;
    if (playing_ && cue_seconds_ > 0) {
      master_.fade_in();  // Grains that are joined part of the way through would click.
    }
  }
  if (settings_stale_) {
    apply_settings();
  }
  return true;
}

ConstBus Performer::render(StereoTrack& input) {
  const std::uint64_t started_before = started_;
  const bool running = get_ready();
  if (running) {
    apply_group_changes();
  }
  renderer_.begin();
  if (running) {
    start_stream_grains();
    if (has_score()) {
      start_score_grains();
    }
    audition_.play_quantum(setup().sources(), rate_, renderer_);
  }
  const Bus bus(bus_.data(), speakers_);
  std::array<float*, limits::speakers> tracks{};
  std::transform(bus.begin(), bus.end(), tracks.begin(), [](Track& track) { return track.data(); });
  renderer_.finish({tracks.data(), bus.size()});

  confine(input[0], loudest_input);
  confine(input[1], loudest_input);
  if (live_ && running) {
    sequencer_.hear(input[0], input[1], rate_);
  }
  master_.process(bus, input);
  if (live_) {
    record_input(input);
  }

  active_ = running && (playing_ || started_ != started_before);
  quiet_ = !active_ && peak_of(bus) == 0;
  if (running) {
    frames_ += quantum_frames;
    check_end();
  }
  return bus;
}

void Performer::apply_group_changes() {
  for (const GroupChange& change : sequencer_.group_changes(time(quantum_frames))) {
    switch (change.kind) {
      case GroupChange::Kind::move:
        renderer_.set_group_gain(change.group, change.gain);
        break;
      case GroupChange::Kind::reset:
        renderer_.reset_group_gain(change.group, change.gain);
        break;
      case GroupChange::Kind::fade_out:
        renderer_.fade_out_group(change.group);
        break;
    }
  }
}

void Performer::start_stream_grains() {
  const double end = time(quantum_frames);
  while (const SequencedGrain* next = sequencer_.next(end)) {
    follow_sequencer();
    start_grain(next->grain, next->group, &next->steps);
  }
  follow_sequencer();
}

void Performer::start_score_grains() {
  const double end = time(quantum_frames);
  double started_seconds = 0;
  const auto start_until = [&](auto& reader, double until) {
    while (const Grain* grain = reader.next(until)) {
      started_seconds += grain->seconds();
      start_grain(*grain, 0, nullptr);
    }
  };

  cursor_.begin(time());
  if (playing_ && loops()) {
    if (const double wrap = time() + std::max(0.0, loop_.high - position()); wrap < end) {
      start_until(cursor_, wrap);
      skipped_ += cursor_.skipped();
      cursor_.start(setup().score, loop_.low, wrap, InFlight::leave);
      cursor_.begin(wrap);
    }
  }
  start_until(cursor_, end);
  keyboard_.begin();
  start_until(keyboard_, end);

  // The overlap is the grain-seconds started in a second.
  score_overlap_ += started_seconds - score_overlap_ * quantum_frames / rate_;
}

void Performer::start_grain(const Grain& grain, int group, const PerLane<std::uint8_t>* steps) {
  const Setup& setup = setups_[current_];
  const Settings& settings = setup.settings;
  const auto source = static_cast<std::uint32_t>(whole_number(grain[LaneId::source]));
  const auto envelope = static_cast<std::uint32_t>(whole_number(grain[LaneId::envelope]));
  if (source >= settings.source_count || envelope >= settings.envelope_count ||
      grain.stream >= limits::streams) {
    return;
  }
  const Settings::StreamSound& sound = settings.streams[grain.stream];
  const Material material{
      .source = &setup.source_slots[source],
      .envelope = &setup.envelope_slots[envelope],
      .voicing = &sound.voicing,
      .modulator = sound.modulator < 0 ? nullptr : &setup.source_slots[sound.modulator],
      .group = group,
  };
  const double onset = (grain.time - origin_seconds_) * rate_ - frames_;
  if (!renderer_.start(grain, onset, material)) {
    ++skipped_;
    return;
  }
  ++started_;
  if (watcher_) {
    watcher_->on_grain(grain, steps, onset);
  }
}

void Performer::record_input(const StereoTrack& input) {
  for (const SourceView& source : setup().sources()) {
    if (source.shape.form == SourceForm::live) {
      LiveBuffer(source.shape, const_cast<float*>(source.block))
          .record(input[0].data(), input[1].data(), frozen_);
    }
  }
}

void Performer::check_end() {
  if (!playing_) {
    return;
  }
  if (loops()) {
    if (!has_score() && time() >= loop_.high) {
      seek(loop_.low);
    }
    return;
  }
  const bool ended =
      has_score() ? cursor_.ended(time()) && !keyboard_.playing() : sequencer_.finished();
  if (ended && keys_.none() && renderer_.silent()) {
    // Without a hush, so that the reverb rings on.
    skipped_ = skipped();
    rewind(false, 0);
  }
}

std::uint64_t Performer::skipped() const {
  return skipped_ + sequencer_.skipped() + cursor_.skipped();
}

void Performer::describe(Meters& meters) const {
  meters.position = position();
  meters.timeline = streams_play() && !cued_ ? sequencer_.timeline_time() : meters.position;
  meters.beats = streams_play() ? sequencer_.beats() : 0;
  meters.started = started_;
  meters.skipped = skipped();
  const double overlap = renderer_.silent() ? 0 : std::ceil(score_overlap_) + sequencer_.sounding();
  meters.grains = static_cast<std::uint32_t>(std::min<double>(overlap, limits::grains_at_once));
  meters.notes = static_cast<std::uint32_t>(keys_.count());
  meters.speakers = static_cast<std::uint32_t>(speakers_);
  meters.playing = playing_;
  meters.frozen = frozen_;
  meters.edit_waiting = waiting_;
  meters.auditioning = audition_.playing();
  for (std::uint32_t stream = 0; stream < setup().settings.stream_count; ++stream) {
    meters.steps[stream] = sequencer_.steps(static_cast<int>(stream));
  }
}

}  // namespace quern
