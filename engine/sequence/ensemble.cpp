#include "engine/sequence/ensemble.h"

#include <algorithm>
#include <bit>
#include <tuple>

namespace quern {
namespace {

template <typename Visit>
void for_each_stream(std::uint32_t streams, Visit visit) {
  for (; streams != 0; streams &= streams - 1) {
    visit(std::countr_zero(streams));
  }
}

bool reaches(int channel, int listener) {
  return channel == 0 || listener == 0 || channel == listener;
}

double held_level(const image::Notes& notes, double age) {
  if (age < notes.attack_seconds) {
    return age / notes.attack_seconds;
  }
  const double decaying = age - notes.attack_seconds;
  return decaying < notes.decay_seconds ? 1 - (1 - notes.sustain) * decaying / notes.decay_seconds
                                        : notes.sustain;
}

/// An ADSR of straight lines.
double level(const image::Notes& notes, double on_time, double off_time, double time) {
  const double held = held_level(notes, std::max(0.0, std::min(time, off_time) - on_time));
  if (time <= off_time) {
    return held;
  }
  const double released = time - off_time;
  return released < notes.release_seconds ? held * (1 - released / notes.release_seconds) : 0;
}

}  // namespace

int Ensemble::group_of(const Voice& voice, int stream) const {
  return limits::streams * (1 + static_cast<int>(&voice - voices_.data())) + stream;
}

void Ensemble::end(Voice& voice, StreamSet streams) {
  voice.ended |= voice.playing & streams;
  voice.starting &= ~streams;
  voice.playing &= ~streams;
  voice.freed_at = notes_played_;
}

/// Makes room if it must, by ending the note that was released first, or else the oldest.
Ensemble::Voice& Ensemble::free_voice() {
  Voice* rested = nullptr;
  Voice* victim = nullptr;
  int sounding = 0;
  for (Voice& voice : voices_) {
    if (voice.playing == 0) {
      rested = rested == nullptr || voice.freed_at < rested->freed_at ? &voice : rested;
      continue;
    }
    ++sounding;
    if (victim == nullptr ||
        std::tie(voice.off_time, voice.number) < std::tie(victim->off_time, victim->number)) {
      victim = &voice;
    }
  }
  if (sounding == limits::notes_at_once) {
    end(*victim, victim->playing);
  }
  return *rested;
}

void Ensemble::tune(Voice& voice) {
  for_each_stream(voice.playing, [&](int stream) {
    Run& run = voice.runs[stream];
    const image::Notes& notes = run.stream().notes;
    run.set_transposition(voice.note - notes.root + wheels_[voice.channel] * notes.bend);
    run.end_at(voice.off_time + notes.release_seconds);
  });
}

void Ensemble::note_on(std::span<const image::Block> streams, const Context& context, int channel,
                       int note, double velocity, double time) {
  channel = std::clamp(channel, 0, channels - 1);
  StreamSet reached = 0;
  for (std::size_t stream = 0; stream < streams.size(); ++stream) {
    const image::Notes& notes = streams[stream].head<image::Stream>().notes;
    reached |= notes.on != 0 && reaches(channel, notes.channel) ? 1U << stream : 0;
  }
  if (reached == 0) {
    return;
  }
  for (Voice& voice : voices_) {
    if (voice.playing != 0 && voice.channel == channel && voice.note == note) {
      release(voice, time);
    }
  }
  ++notes_played_;
  Voice& voice = free_voice();
  voice.playing = voice.starting = reached;
  voice.number = notes_played_;
  voice.channel = channel;
  voice.note = note;
  voice.key_down = true;
  voice.amplitude = image::hold(velocity * velocity, {0, 1});
  voice.on_time = time;
  voice.off_time = never;
  for_each_stream(reached, [&](int stream) {
    Run& run = voice.runs[stream];
    run.reset(streams[stream], {static_cast<std::uint8_t>(stream),
                                static_cast<std::uint16_t>(group_of(voice, stream)), voice.number});
    run.play_note(context, time);
  });
  tune(voice);
}

void Ensemble::release(Voice& voice, double time) {
  voice.key_down = false;
  voice.off_time = std::min(voice.off_time, std::max(time, voice.on_time));
  tune(voice);
}

void Ensemble::note_off(int channel, int note, double time) {
  for (Voice& voice : voices_) {
    if (voice.playing != 0 && voice.note == note && reaches(channel, voice.channel)) {
      voice.key_down = false;
      if (!pedals_[voice.channel]) {
        release(voice, time);
      }
    }
  }
}

void Ensemble::sustain(int channel, bool down, double time) {
  for (int listener = 0; listener < channels; ++listener) {
    pedals_[listener] = reaches(channel, listener) ? down : pedals_[listener];
  }
  for (Voice& voice : voices_) {
    if (voice.playing != 0 && !voice.key_down && !pedals_[voice.channel]) {
      release(voice, time);
    }
  }
}

void Ensemble::bend(int channel, double amount) {
  for (int listener = 0; listener < channels; ++listener) {
    if (reaches(channel, listener)) {
      wheels_[listener] = image::hold(amount, {-1, 1});
    }
  }
  for (Voice& voice : voices_) {
    tune(voice);
  }
}

void Ensemble::panic() {
  for (Voice& voice : voices_) {
    if (voice.playing != 0) {
      end(voice, voice.playing);
    }
  }
  pedals_ = {};
  wheels_ = {};
}

void Ensemble::restart() {
  panic();
  notes_played_ = 0;
  for (Voice& voice : voices_) {
    voice.freed_at = voice.ended != 0 ? 1 : 0;
  }
}

void Ensemble::adopt(std::span<const image::Block> streams, Context& context, double now) {
  for (Voice& voice : voices_) {
    for_each_stream(voice.playing, [&](int stream) {
      const auto index = static_cast<std::size_t>(stream);
      if (index < streams.size() && streams[index].head<image::Stream>().notes.on != 0) {
        voice.runs[index].adopt(streams[index], context, now);
      } else {
        end(voice, 1U << stream);
      }
    });
    tune(voice);
  }
}

bool Ensemble::move_gains(double now, double until, std::vector<GroupChange>& changes) {
  using enum GroupChange::Kind;
  bool any_ended = false;
  for (Voice& voice : voices_) {
    for_each_stream(voice.playing, [&](int stream) {
      if (now >= voice.off_time + voice.runs[stream].stream().notes.release_seconds) {
        end(voice, 1U << stream);
        any_ended = true;
      }
    });
    for_each_stream(voice.ended, [&](int stream) {
      changes.push_back({fade_out, group_of(voice, stream), 0});
    });
    for_each_stream(voice.playing, [&](int stream) {
      const image::Stream& played = voice.runs[stream].stream();
      const auto gain_at = [&](double time) {
        const double adsr = level(played.notes, voice.on_time, voice.off_time, time);
        return static_cast<float>(played.audible != 0 ? voice.amplitude * adsr : 0);
      };
      if ((voice.starting >> stream & 1) != 0) {
        changes.push_back({reset, group_of(voice, stream), gain_at(now)});
      }
      changes.push_back({move, group_of(voice, stream), gain_at(until)});
    });
    voice.ended = voice.starting = 0;
  }
  return any_ended;
}

void Ensemble::add_runs(std::vector<Run*>& runs) {
  for (Voice& voice : voices_) {
    for_each_stream(voice.playing, [&](int stream) { runs.push_back(&voice.runs[stream]); });
  }
}

bool Ensemble::plays(int group, std::uint64_t note) const {
  const Voice& voice = voices_[group / limits::streams - 1];
  return voice.number == note && (voice.playing >> group % limits::streams & 1) != 0;
}

const Run* Ensemble::newest_run(int stream) const {
  const Voice* newest = nullptr;
  for (const Voice& voice : voices_) {
    if ((voice.playing >> stream & 1) != 0 && (!newest || voice.number > newest->number)) {
      newest = &voice;
    }
  }
  return newest != nullptr ? &newest->runs[stream] : nullptr;
}

}  // namespace quern
