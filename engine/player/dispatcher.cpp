#include "engine/player/dispatcher.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/player/binding.h"

namespace quern {
namespace {

// What commands cost, as the number of bytes that could be copied in the same time.
constexpr std::size_t command_work = 1024;
constexpr std::size_t bind_work = 32 << 10;
constexpr std::size_t grain_search_work = 64 << 10;

constexpr double latest_seconds = 1e9;

double held_within(double value, Range range, double in_place_of_nan) {
  return std::isnan(value) ? in_place_of_nan : std::clamp(value, range.low, range.high);
}

double as_time(double seconds) { return held_within(seconds, {0, latest_seconds}, 0); }

}  // namespace

bool Dispatcher::obey(std::size_t budget) {
  for (work_ = 0; work_ < budget;) {
    bytes_to_skip_ -= ring_.skip(bytes_to_skip_);
    protocol::Header header;
    if (bytes_to_skip_ > 0 || !reporter_.can_answer() ||
        ring_.peek(std::as_writable_bytes(std::span(&header, 1))) < sizeof(header)) {
      return false;
    }
    const bool fits = header.size <= body_.size();
    if (fits && ring_.waiting() < sizeof(header) + header.size) {
      return false;
    }
    ring_.skip(sizeof(header));
    bytes_to_skip_ = fits ? 0 : header.size;
    const std::span body(body_.data(), fits ? header.size : 0);
    ring_.read(body);
    work_ += command_work;
    if (!fits || !dispatch(header.kind, body)) {
      report(protocol::Fault::Cause::bad_command);
    }
  }
  return true;
}

template <typename Message>
bool Dispatcher::dispatch_as(Bytes body) {
  const auto message = protocol::take<Message>(body);
  return message && obey(*message, body);
}

bool Dispatcher::dispatch(protocol::Kind kind, Bytes body) {
  using protocol::Kind;
  switch (kind) {
    case Kind::write:
      return dispatch_as<protocol::Write>(body);
    case Kind::zero:
      return dispatch_as<protocol::Zero>(body);
    case Kind::bind:
      return dispatch_as<protocol::Bind>(body);
    case Kind::probe:
      return dispatch_as<protocol::Probe>(body);
    case Kind::cue:
      return dispatch_as<protocol::Cue>(body);
    case Kind::loop:
      return dispatch_as<protocol::Loop>(body);
    case Kind::midi:
      return dispatch_as<protocol::Midi>(body);
    case Kind::inject:
      return dispatch_as<protocol::Inject>(body);
    case Kind::audition:
      return dispatch_as<protocol::Audition>(body);
    case Kind::freeze:
      return dispatch_as<protocol::Freeze>(body);
    case Kind::record:
      return dispatch_as<protocol::Record>(body);
    case Kind::fetch_live:
      return dispatch_as<protocol::FetchLive>(body);
    default:
      return false;
  }
}

void Dispatcher::report(protocol::Fault::Cause cause) {
  reporter_.answer(protocol::Fault{cause, arena_.memory().size()});
}

bool Dispatcher::fill(protocol::Block block, Bytes bytes) {
  if (block.size > protocol::piece_bytes || block.offset > ~std::uint64_t{0} - block.size) {
    return false;
  }
  work_ += static_cast<std::size_t>(block.size);
  if (!find_block(arena_.memory(), block) && !out_of_memory_) {
    arena_.grow(block.offset + block.size);
  }
  const auto memory = find_block(arena_.memory(), block);
  if (!memory) {
    // An empty block only asks for room. The writes that follow find out how much there is.
    if (block.size > 0 && !std::exchange(out_of_memory_, true)) {
      report(protocol::Fault::Cause::out_of_memory);
    }
    return true;
  }
  if (performer_.uses(*memory)) {
    return false;
  }
  if (bytes.empty()) {
    std::fill(memory->begin(), memory->end(), std::byte{0});
  } else {
    std::copy(bytes.begin(), bytes.end(), memory->begin());
  }
  return true;
}

bool Dispatcher::obey(const protocol::Write& write, Bytes tail) {
  return fill({write.offset, tail.size()}, tail);
}

bool Dispatcher::obey(const protocol::Zero& zero, Bytes) { return fill(zero.block, {}); }

bool Dispatcher::obey(const protocol::Bind& bind, Bytes tail) {
  const bool short_of_memory = std::exchange(out_of_memory_, false);
  if (bind.version != protocol::version) {
    report(protocol::Fault::Cause::other_version);
    return true;
  }
  work_ += bind_work;
  if (bind.when > static_cast<int>(When::bar) ||
      !read_binding(bind, tail, arena_.memory(), arriving_)) {
    return short_of_memory;  // That has been reported.
  }
  const Setup& playing = performer_.setup();
  if (!records_safely(playing, arriving_) || !records_safely(arriving_, playing)) {
    return false;
  }
  if (bind.restart != 0) {
    performer_.load(arriving_);
  } else {
    performer_.edit(arriving_, static_cast<When>(bind.when));
  }
  return true;
}

bool Dispatcher::obey(const protocol::Probe& probe, Bytes) {
  // A block that reaches past the end was never bound, because memory ran out.
  const auto memory = find_block(arena_.memory(), probe.block);
  bool used = memory && performer_.uses(*memory);
  if (memory && !used && probe.read_by_grains != 0) {
    work_ += grain_search_work;
    used = performer_.grains_read(*memory);
  }
  reporter_.answer(protocol::Probed{probe.block, used ? 0U : 1U});
  return true;
}

bool Dispatcher::obey(const protocol::Cue& cue, Bytes) {
  reporter_.note_cue();
  work_ += bind_work;
  switch (cue.action) {
    case protocol::Cue::Action::play:
      performer_.play();
      return true;
    case protocol::Cue::Action::stop:
      performer_.stop();
      return true;
    case protocol::Cue::Action::seek:
      performer_.seek(as_time(cue.seconds));
      return true;
  }
  return false;
}

bool Dispatcher::obey(const protocol::Loop& loop, Bytes) {
  performer_.loop({as_time(loop.seconds.low), as_time(loop.seconds.high)});
  return true;
}

bool Dispatcher::obey(const protocol::Midi& midi, Bytes) {
  if (midi.what > static_cast<int>(MidiKind::bend) || midi.channel > 16 || midi.number > 127) {
    return false;
  }
  const auto kind = static_cast<MidiKind>(midi.what);
  performer_.midi({kind, midi.channel, static_cast<int>(midi.number),
                   held_within(midi.value, {kind == MidiKind::bend ? -1.0 : 0.0, 1}, 0)});
  return true;
}

bool Dispatcher::obey(const protocol::Inject& inject, Bytes) {
  // An edit may have removed the stream while the grain was on its way, which is nobody's fault.
  if (inject.stream >= performer_.setup().settings.stream_count) {
    return true;
  }
  Grain grain{as_time(inject.delay_seconds), static_cast<std::uint8_t>(inject.stream)};
  for (const LaneId lane : all_lanes) {
    const Parameter& about = parameter(lane);
    const double value = held_within(inject.values[lane], about.allowed, about.default_value);
    grain[lane] = about.taper == Taper::whole ? std::round(value) : value;
  }
  performer_.inject(grain, inject.own);
  return true;
}

bool Dispatcher::obey(const protocol::Audition& audition, Bytes) {
  performer_.audition(audition.source);
  return true;
}

bool Dispatcher::obey(const protocol::Freeze& freeze, Bytes) {
  performer_.freeze(freeze.frozen != 0);
  return true;
}

bool Dispatcher::obey(const protocol::Record& record, Bytes) {
  reporter_.record(record.take);
  return true;
}

bool Dispatcher::obey(const protocol::FetchLive& fetch, Bytes) {
  reporter_.fetch_live(performer_.setup(), fetch.source);
  return true;
}

}  // namespace quern
