#include "app/jobs/chart_job.h"

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/score/chart.h"
#include "engine/score/chart_export.h"

namespace quern {

Result<Blobs> piece_as_chart_job(Blobs input, const JobContext& context) {
  input.resize(2);
  const Result<Piece> piece = unpack_piece(input[0]);
  QUERN_TRY(piece);
  const int rate = piece->score ? piece->score->rate : Chart{}.rate;
  Result<std::string> text =
      chart_from_piece(*piece, Unpacker(input[1]).value<double>(), rate, context.progress);
  QUERN_TRY(text);
  return Blobs{Blob::of(*std::move(text))};
}

}  // namespace quern
