#include "engine/player/client.h"

#include <algorithm>
#include <utility>

#include "engine/player/parts.h"
#include "engine/player/protocol.h"
#include "engine/player/report_reader.h"
#include "engine/player/uploader.h"

namespace quern {
namespace {

using protocol::Cue;

constexpr std::size_t receive_bytes = std::size_t{256} << 10;

}  // namespace

struct Client::State {
  /// An edit that has not been taken apart yet.
  struct Change {
    When when = When::now;
    bool restart = false;
  };

  void change(const Piece& next, Recordings sounds, When when, bool restart) {
    const Change earlier = changed.value_or(Change{});
    changed = {when == When::now ? earlier.when : when, restart || earlier.restart || !piece};
    piece = next;
    piece->patch.scenes.clear();
    recordings = std::move(sounds);
    if (restart) {
      seek_to.reset();
    }
  }

  void cue(Cue::Action action, double seconds = 0) {
    protocol::append(queued, Cue{action, seconds});
    ++cues;
  }

  /// Seeks are held back so that only the last of a drag is sent.
  void queue_seek() {
    if (seek_to) {
      cue(Cue::Action::seek, *std::exchange(seek_to, std::nullopt));
    }
  }

  /// Puts the next commands in `sending`. The piece goes first, because the others refer to it.
  bool refill() {
    sending.clear();
    sent = 0;
    if (changed) {
      uploader.want(maker.take_apart(*piece, recordings, reports.rate), changed->when,
                    changed->restart, warnings);
      changed.reset();
    }
    if (uploader.send_piece(sending)) {
      return true;
    }
    queue_seek();
    std::swap(sending, queued);
    uploader.send_probes(sending);
    return uploader.send_long_sound(sending) || !sending.empty();
  }

  void send(Connection& connection) {
    do {
      sent += connection.send(std::span(sending).subspan(sent));
    } while (sent == sending.size() && refill());
  }

  void receive(Connection& connection) {
    arrived.resize(protocol::longest_message + receive_bytes);
    while (const std::size_t count = connection.receive(std::span(arrived).subspan(unread))) {
      std::span<const std::byte> bytes(arrived.data(), unread + count);
      while (read_report(bytes)) {
      }
      std::copy(bytes.begin(), bytes.end(), arrived.begin());
      unread = bytes.size();
    }
    if (reports.meters.cues == cues) {
      playing = reports.meters.playing != 0;
    }
  }

  /// Takes one from the front, if all of it is there.
  bool read_report(std::span<const std::byte>& bytes) {
    std::span<const std::byte> rest = bytes;
    const auto header = protocol::take<protocol::Header>(rest);
    if (!header || header->size > rest.size()) {
      return false;
    }
    std::span<const std::byte> body = rest.first(header->size);
    bytes = rest.subspan(header->size);
    if (header->kind == protocol::Kind::probed) {
      uploader.on_probed(protocol::take<protocol::Probed>(body).value_or(protocol::Probed{}));
    } else if (header->kind == protocol::Kind::fault) {
      on_fault(protocol::take<protocol::Fault>(body).value_or(protocol::Fault{}));
    } else {
      reports.read(header->kind, body);
    }
    return true;
  }

  void on_fault(const protocol::Fault& fault) {
    if (fault.cause == protocol::Fault::Cause::out_of_memory) {
      uploader.on_out_of_memory(fault.arena_bytes, warnings);
    } else if (warnings.empty()) {
      warnings.emplace_back(fault.cause == protocol::Fault::Cause::other_version
                                ? "the audio engine is from another version of Quern: reload"
                                : "the audio engine refused a command");
    }
  }

  /// Forgets an engine that is gone, and queues what brings a new one to the same state.
  void start_over() {
    uploader = {};
    sending.clear();
    queued.clear();
    sent = 0;
    unread = 0;
    cues = 0;
    seek_to = seek_to.value_or(reports.meters.position);
    queue_seek();
    if (playing) {
      cue(Cue::Action::play);
    }
    protocol::append(queued, loop);
    protocol::append(queued, freeze);
    reports.meters = {};
    reports.live_peaks.clear();
    if (std::exchange(reports.recording, false)) {
      warnings.emplace_back("the recording ended because the audio device changed");
    }
  }

  std::optional<Piece> piece;
  Recordings recordings;
  std::optional<Change> changed;
  PartMaker maker;
  Uploader uploader;

  bool playing = false;
  std::uint32_t cues = 0;
  std::optional<double> seek_to;
  protocol::Loop loop{{0, 0}};
  protocol::Freeze freeze;

  std::vector<std::byte> queued;
  std::vector<std::byte> sending;
  std::size_t sent = 0;
  std::vector<std::byte> arrived;
  std::size_t unread = 0;
  ReportReader reports;
  Warnings warnings;
};

Client::Client() : state_(std::make_unique<State>()) {}
Client::~Client() = default;

void Client::connect(double rate) {
  if (state_->reports.rate != 0) {
    state_->start_over();
  }
  state_->reports.rate = rate;
  if (state_->piece) {
    state_->changed = {When::now, true};
  }
}

void Client::exchange(Connection& connection) {
  if (state_->reports.rate != 0) {
    state_->receive(connection);
    state_->send(connection);
  }
}

bool Client::busy() const {
  return state_->changed || state_->seek_to || state_->uploader.busy() || !state_->queued.empty() ||
         state_->sent < state_->sending.size();
}

void Client::edit(const Piece& piece, const Sources& sources, When when) {
  state_->change(piece, recordings_of(sources), when, false);
}

void Client::edit(const Piece& piece, const SourceFeeds& sources, When when) {
  state_->change(piece, recordings_of(sources), when, false);
}

void Client::load(const Piece& piece, const Sources& sources) {
  state_->change(piece, recordings_of(sources), When::now, true);
}

void Client::load(const Piece& piece, const SourceFeeds& sources) {
  state_->change(piece, recordings_of(sources), When::now, true);
}

void Client::play() {
  state_->queue_seek();
  state_->cue(Cue::Action::play);
  state_->playing = true;
}

void Client::stop() {
  state_->seek_to.reset();
  state_->cue(Cue::Action::stop);
  state_->playing = false;
}

void Client::seek(double seconds) { state_->seek_to = seconds; }

void Client::loop(double from_seconds, double to_seconds) {
  state_->loop = {{from_seconds, to_seconds}};
  protocol::append(state_->queued, state_->loop);
}

bool Client::playing() const { return state_->playing; }

void Client::midi(const MidiMessage& message) {
  if (message.number >= 0 && message.number <= 127 && message.channel >= 0 &&
      message.channel <= 16) {
    protocol::append(state_->queued,
                     protocol::Midi{static_cast<std::uint16_t>(message.kind),
                                    static_cast<std::uint16_t>(message.channel),
                                    static_cast<std::uint32_t>(message.number), message.value});
  }
}

void Client::panic() { midi({MidiKind::controller, 0, all_sound_off_controller}); }

void Client::inject(const Grain& grain, LaneMask own) {
  protocol::append(state_->queued, protocol::Inject{grain.time, grain.stream, own, grain.values});
}

void Client::audition(std::optional<int> source) {
  protocol::append(state_->queued, protocol::Audition{source.value_or(-1)});
}

void Client::freeze(bool frozen) {
  state_->freeze.frozen = frozen;
  protocol::append(state_->queued, state_->freeze);
}

void Client::start_recording() {
  state_->reports.begin_take();
  protocol::append(state_->queued, protocol::Record{state_->reports.take});
}

void Client::stop_recording() {
  protocol::append(state_->queued, protocol::Record{});
  // Without an engine, no answer will end it.
  state_->reports.recording &= state_->reports.rate != 0;
}

bool Client::recording() const { return state_->reports.recording; }

Audio Client::take_recorded() {
  Audio& recorded = state_->reports.recorded;
  Audio taken{state_->reports.rate, std::move(recorded.channels)};
  recorded.channels.assign(taken.channels.size(), {});
  return taken;
}

std::uint64_t Client::frames_lost() const { return state_->reports.frames_lost; }

void Client::fetch_live_buffer(int source) {
  protocol::append(state_->queued, protocol::FetchLive{static_cast<std::uint32_t>(source)});
}

std::optional<Audio> Client::take_live_buffer() {
  return std::exchange(state_->reports.live_buffer, std::nullopt);
}

std::span<const float> Client::live_peaks() const { return state_->reports.live_peaks; }

const Meters& Client::meters() const { return state_->reports.meters; }

std::vector<GrainEvent> Client::take_grains() { return std::exchange(state_->reports.grains, {}); }

Warnings Client::take_warnings() { return std::exchange(state_->warnings, {}); }

double Client::rate() const { return state_->reports.rate; }

namespace {

std::vector<std::byte> script_for(const Piece& piece, const Recordings& sounds, double rate) {
  std::vector<std::byte> commands;
  Warnings none;
  Uploader uploader;
  uploader.want(PartMaker().take_apart(piece, sounds, rate), When::now, true, none);
  // With every block sent before the bind, long sounds are there from the first quantum too.
  while (uploader.send_long_sound(commands) || uploader.send_piece(commands)) {
  }
  protocol::append(commands, Cue{Cue::Action::play});
  return commands;
}

}  // namespace

std::vector<std::byte> commands_to_play(const Piece& piece, const Sources& sources, double rate) {
  return script_for(piece, recordings_of(sources), rate);
}

std::vector<std::byte> commands_to_play(const Piece& piece, const SourceFeeds& sources,
                                        double rate) {
  return script_for(piece, recordings_of(sources), rate);
}

}  // namespace quern
