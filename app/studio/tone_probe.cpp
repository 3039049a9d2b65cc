#include "app/studio/tone_probe.h"

#include <utility>

#include "app/jobs/analysis_parcels.h"
#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/patch/voicing.h"
#include "engine/sequence/listing.h"

namespace quern {
namespace {

/// A stream's grain `number`, as if nothing kept the stream from sounding.
Grain grain_of(const Patch& whole, int index, int number) {
  Patch patch{.seed = whole.seed, .sources = whole.sources, .envelopes = whole.envelopes};
  // A stream's place seeds its draws, so silent streams keep it there.
  patch.streams.resize(static_cast<std::size_t>(index), {.trigger = Trigger::manual});
  Stream& stream = patch.streams.emplace_back();
  stream.lanes = whole.streams[index].lanes;
  stream.lanes[LaneId::chance].reset();
  stream.lanes[LaneId::delay].reset();
  const std::vector<Grain> grains =
      list_grains(patch, {.count = static_cast<std::uint64_t>(number) + 1});
  return grains.empty() ? default_grain() : grains.back();
}

}  // namespace

void ToneProbe::look_at(int stream, int number) {
  const Patch& patch = studio_.patch();
  const double device_rate = studio_.platform().audio().state().rate;
  Subject subject{patch.streams[stream],       patch.sources, patch.seed,
                  studio_.sounds().revision(), stream,        number};
  subject.rate = device_rate > 0 ? device_rate : subject.rate;
  if (subject != subject_) {
    subject_ = std::move(subject);
    tone_ = {grain_of(patch, stream, number), voicing_of(subject_.stream)};
    stale_ = true;
  }
  // A drag changes the stream in every frame. Each job finishes, and the next takes the latest.
  if (stale_ && !job_.running()) {
    stale_ = false;
    measure();
  }
}

void ToneProbe::measure() {
  std::vector<int> used{static_cast<int>(tone_.grain[LaneId::source])};
  if (subject_.stream.modulator && subject_.stream.modulation != Modulation::none) {
    used.push_back(*subject_.stream.modulator);
  }
  Piece piece;
  Blobs input{Packer().value(ToneRequest{tone_.grain, tone_.voicing, subject_.rate}).finish(), {}};
  for (const int source : used) {
    piece.patch.sources.push_back(subject_.sources[source]);
    input.push_back(studio_.sounds().at(source).file);
  }
  input[1] = pack_piece(piece);
  job_.start("study_tone", std::move(input), [this](const Result<Blobs>& result) {
    study_ =
        result ? ToneStudy{(*result)[0].items<Line>(), (*result)[1].items<float>()} : ToneStudy{};
  });
}

}  // namespace quern
