// The embed module's client: it opens and edits a piece, and talks to the engine. Its other half is
// web/src/embed/quern.js.
//
// Text and bytes come in through the request buffer and go out through the answer buffer. A call
// that returns false leaves its error in the answer, and the piece as it was.

#include <algorithm>
#include <limits>
#include <string>
#include <utility>

#include "engine/audio_file/decode.h"
#include "engine/link/open.h"
#include "engine/patch/address.h"
#include "engine/patch/factory_sounds.h"
#include "engine/patch/json.h"
#include "engine/patch/morph.h"
#include "engine/patch/validate.h"
#include "engine/player/client.h"

namespace quern {
namespace {

std::string request;
std::string answer;

Client client;
Piece piece;
Sources sources;
Sources staged_sources;

/// Reads reports from the request, and writes up to `room` bytes of commands to the answer.
class Buffers : public Connection {
 public:
  explicit Buffers(std::size_t room) : room_(room), reports_(std::as_bytes(std::span(request))) {}

  std::size_t send(std::span<const std::byte> bytes) override {
    const std::size_t count = std::min(bytes.size(), room_ - answer.size());
    answer.append(reinterpret_cast<const char*>(bytes.data()), count);
    return count;
  }

  std::size_t receive(std::span<std::byte> room) override {
    const std::size_t count = std::min(room.size(), reports_.size());
    std::copy_n(reports_.data(), count, room.data());
    reports_ = reports_.subspan(count);
    return count;
  }

 private:
  std::size_t room_;
  std::span<const std::byte> reports_;
};

bool fail(const Error& error) {
  answer = error.message;
  return false;
}

std::uint64_t staged_samples() {
  std::uint64_t samples = 0;
  for (const SharedSource& source : staged_sources) {
    samples += source ? source->shape.frames * source->shape.channels : 0;
  }
  return samples;
}

bool commit(Patch patch, int when) {
  if (const Status valid = validate(patch); !valid) {
    return fail(valid.error());
  }
  piece.patch = std::move(patch);
  client.edit(piece, sources, static_cast<When>(when));
  return true;
}

}  // namespace

extern "C" {

char* quern_request(std::size_t size) {
  request = std::string(size, '\0');
  return request.data();
}
const char* quern_answer() { return answer.data(); }
std::size_t quern_answer_size() { return answer.size(); }

void quern_connect(double rate) { client.connect(rate); }

void quern_exchange(std::size_t room) {
  answer.clear();
  Buffers buffers(room);
  client.exchange(buffers);
  client.take_grains();
}

/// Answers with the patch that the request opens, so that its sounds can be fetched.
bool quern_inspect() {
  const Result<Piece> opened = open_text(request);
  if (!opened) {
    return fail(opened.error());
  }
  answer = write_patch(opened->patch);
  return true;
}

void quern_stand_in() { answer = stand_in_sound().name; }

/// Decodes the request as a source of the next piece to be loaded.
bool quern_stage_sound(std::size_t index) {
  Warnings warnings;
  const Status fits = check_total_length(staged_samples() + claimed_samples(request));
  Result<Audio> audio = fits ? decode_sound(std::exchange(request, {}), warnings) : fits.error();
  if (!audio) {
    staged_sources.clear();
    return fail(audio.error());
  }
  staged_sources.resize(std::max(staged_sources.size(), index + 1));
  staged_sources[index] = share(prepare_recording(*std::move(audio)));
  return true;
}

bool quern_load() {
  Result<Piece> opened = open_text(request);
  if (!opened) {
    return fail(opened.error());
  }
  piece = *std::move(opened);
  sources = std::exchange(staged_sources, {});
  client.load(piece, sources);
  return true;
}

void quern_patch() { answer = write_patch(piece.patch); }
void quern_play() { client.play(); }
void quern_stop() { client.stop(); }

bool quern_scene(std::size_t scene, int when) {
  Patch patch = piece.patch;
  patch.streams = patch.scenes[scene].streams;
  return commit(std::move(patch), when);
}

bool quern_morph(std::size_t from, std::size_t to, double amount) {
  Patch patch = piece.patch;
  patch.streams = morph(patch.scenes[from].streams, patch.scenes[to].streams, amount);
  return commit(std::move(patch), 0);
}

/// The request is the lane's name, a space, and its JSON.
bool quern_set_lane(std::size_t stream, int when) {
  const std::string name = request.substr(0, request.find(' '));
  const std::optional<LaneId> id = lane_named(name);
  if (!id) {
    return fail({"there is no lane named \"" + name + "\""});
  }
  Result<Lane> lane = read_lane(std::string_view(request).substr(name.size()), *id);
  if (!lane) {
    return fail(lane.error());
  }
  Patch patch = piece.patch;
  patch.streams[stream].lanes[*id] = *std::move(lane);
  return commit(std::move(patch), when);
}

bool quern_set(double value, int when) {
  Patch patch = piece.patch;
  const Status status = set_value(patch, request, value);
  return status ? commit(std::move(patch), when) : fail(status.error());
}

/// NaN where the request is no address.
double quern_get() {
  return get_value(piece.patch, request).value_or(std::numeric_limits<double>::quiet_NaN());
}

void quern_midi() {
  const std::span bytes(reinterpret_cast<const std::uint8_t*>(request.data()), request.size());
  if (const auto message = parse_midi_message(bytes)) {
    client.midi(*message);
  }
}

/// Answers with doubles, in the order that quern.js reads them.
void quern_status() {
  const Meters& meters = client.meters();
  const double values[] = {client.playing() ? 1.0 : 0.0,
                           meters.position,
                           meters.beats,
                           static_cast<double>(meters.grains),
                           *std::max_element(meters.peak.begin(), meters.peak.end()),
                           meters.load};
  answer.assign(reinterpret_cast<const char*>(values), sizeof values);
}

}  // extern "C"

}  // namespace quern
