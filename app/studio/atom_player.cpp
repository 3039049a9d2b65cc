#include "app/studio/atom_player.h"

#include <utility>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"

namespace quern {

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
  if (sounding_) {
    studio_.transport().seek(seconds);
  }
}

double AtomPlayer::position() const { return sounding_ ? studio_.transport().position() : cue_; }

void AtomPlayer::update() {
  if (sounding_ && !studio_.transport().previewing()) {
    hear(Hearing::nothing);
  }
  // A drag changes the atoms in every frame. Each job finishes, and the next takes the latest.
  if (stale_ && !job_.running()) {
    stale_ = false;
    job_.start(hearing_ == Hearing::atoms ? "atoms_to_piece" : "residual_to_piece",
               input_for_(hearing_), [this](const Result<Blobs>& result) { play(result); });
  }
}

void AtomPlayer::play(const Result<Blobs>& result) {
  const Result<Piece> piece = result ? unpack_piece((*result)[0]) : result.error();
  if (!studio_.messages().check(piece)) {
    hear(Hearing::nothing);
    return;
  }
  SourceFeeds feeds;
  if (result->size() > 1) {
    const auto read = [block = (*result)[2]](std::size_t first, std::span<float> floats) {
      block.read(first * sizeof(float), std::as_writable_bytes(floats));
    };
    feeds.push_back(std::make_shared<const SourceFeed>(
        SourceFeed{Unpacker((*result)[1]).value<SourceShape>(), read}));
  }
  const double from = position();
  studio_.transport().preview(*piece, feeds, from < piece->score->seconds ? from : 0);
  sounding_ = true;
}

}  // namespace quern
