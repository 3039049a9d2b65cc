#include "app/studio/atom_player.h"

#include <utility>

#include "app/jobs/analysis_parcels.h"
#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"

namespace quern {
namespace {

/// Until a seek shows in the engine's reports, they give the place that it left.
constexpr double round_trip_seconds = 0.1;

}  // namespace

AtomPlayer::AtomPlayer(Studio& studio, std::function<Blobs(Hearing)> input_for)
    : studio_(studio), input_for_(std::move(input_for)), job_(studio.platform().jobs()) {}

void AtomPlayer::hear(Hearing hearing) {
  job_.cancel();
  hearing_ = hearing;
  stale_ = hearing != Hearing::nothing;
  if (stale_) {
    // A browser starts its device only in answer to a click.
    studio_.transport().wake();
  } else if (std::exchange(sounding_, false) && studio_.transport().previewing()) {
    studio_.transport().stop();
  }
}

void AtomPlayer::refresh() {
  stale_ = stale_ || hearing_ == Hearing::atoms || hearing_ == Hearing::residual;
}

void AtomPlayer::seek(double seconds) {
  cue_ = seconds;
  cued_at_ = studio_.platform().now();
  if (sounding_) {
    studio_.transport().seek(seconds);
  }
}

double AtomPlayer::position() const {
  const bool reported = sounding_ && studio_.platform().now() - cued_at_ > round_trip_seconds;
  return reported ? studio_.transport().position() : cue_;
}

void AtomPlayer::update() {
  if (sounding_ && !studio_.transport().previewing()) {
    hear(Hearing::nothing);
  }
  // A drag changes the atoms in every frame. Each job finishes, and the next takes the latest.
  if (stale_ && !job_.running()) {
    stale_ = false;
    Blobs input = input_for_(hearing_);
    const double seconds = Unpacker(input[0]).value<SoundFacts>().seconds;
    job_.start(hearing_ == Hearing::atoms ? "atoms_to_piece" : "residual_to_piece",
               std::move(input),
               [this, seconds](const Result<Blobs>& result) { play(result, seconds); });
  }
}

void AtomPlayer::play(const Result<Blobs>& result, double seconds) {
  const Result<Piece> piece = result ? unpack_piece((*result)[0]) : result.error();
  if (!studio_.messages().check(piece)) {
    hear(Hearing::nothing);
    return;
  }
  SourceFeeds feeds;
  if (result->size() > 1) {
    feeds.push_back(feed_of(Unpacker((*result)[1]).value<SourceShape>(), {(*result)[2]}));
  }
  const double from = position() < seconds ? position() : 0;
  if (!sounding_) {
    seek(from);
  }
  studio_.transport().preview(*piece, feeds, seconds, from);
  sounding_ = true;
}

}  // namespace quern
