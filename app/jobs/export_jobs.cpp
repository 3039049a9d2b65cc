#include "app/jobs/export_jobs.h"

#include <algorithm>

#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "engine/audio_file/decode.h"
#include "engine/project/export.h"
#include "engine/score/chart.h"
#include "engine/score/chart_export.h"
#include "engine/score/grain_list.h"

namespace quern {
namespace {

constexpr std::size_t piece_bytes = std::size_t{4} << 20;

struct Playable {
  Piece piece;
  Sources sources;
};

Result<Playable> prepare(ExportRequest& request) {
  auto piece = unpack_piece(request.piece);
  QUERN_TRY(piece);
  const std::vector<Source>& named = piece->patch.sources;
  Sources sources(named.size());
  for (std::size_t i = 0; i < request.sounds.size(); ++i) {
    const std::size_t first = std::find(named.begin(), named.end(), named[i]) - named.begin();
    if (first < i || request.sounds[i].empty()) {
      sources[i] = sources[first];
      continue;
    }
    // The user saw the warnings when the sound was opened.
    Warnings seen;
    auto audio = decode_sound(std::exchange(request.sounds[i], {}).view(), seen);
    if (!audio) {
      return audio.error().in(named[i].name);
    }
    sources[i] = share(prepare_recording(*std::move(audio)));
  }
  return Playable{*std::move(piece), std::move(sources)};
}

/// Hands files over as partial results, so that a long one is never whole in the job's memory.
struct Output {
  const JobContext& context;
  std::string suffix;
  std::string bytes;

  void flush(std::size_t at_least = 1) {
    if (bytes.size() >= at_least) {
      context.partial({Blob::of(suffix), Blob::of(std::exchange(bytes, {}))});
    }
  }
};

}  // namespace

Result<Blobs> export_sound_job(Blobs input, const JobContext& context) {
  ExportRequest request = ExportRequest::unpack(std::exchange(input, {}));
  const auto playable = prepare(request);
  QUERN_TRY(playable);
  Output output{context};
  const auto open = [&](const std::string& suffix) -> Result<ByteSink> {
    output.flush();
    output.suffix = suffix;
    return ByteSink([&](std::string_view bytes) {
      output.bytes.append(bytes);
      output.flush(piece_bytes);
      return Status{};
    });
  };
  Warnings warnings;
  QUERN_TRY(export_wav(playable->piece, playable->sources, request.settings, open, warnings,
                       context.progress));
  output.flush();
  return Blobs{Packer().texts(warnings).finish()};
}

Result<Blobs> export_grains_job(Blobs input, const JobContext& context) {
  ExportRequest request = ExportRequest::unpack(std::exchange(input, {}));
  const auto playable = prepare(request);
  QUERN_TRY(playable);
  Output output{.context = context, .bytes = grain_list_header()};
  const double seconds = request.settings.seconds;
  std::size_t size = 0;
  const std::uint64_t skipped =
      list_grains(playable->piece, playable->sources, seconds, [&](const Grain& grain) {
        const std::size_t before = output.bytes.size();
        append_grain_row(output.bytes, grain);
        size += output.bytes.size() - before;
        output.flush(piece_bytes);
        return size <= limits::score_bytes && carry_on(context.progress, grain.time / seconds);
      });
  if (size > limits::score_bytes) {
    return Error{"a grain list holds at most 256 MiB: export fewer seconds"};
  }
  output.flush();
  return Blobs{Packer()
                   .texts(skipped > 0 ? Warnings{skipped_grains_warning(skipped)} : Warnings{})
                   .finish()};
}

Result<Blobs> piece_as_chart_job(Blobs input, const JobContext& context) {
  const Result<Piece> piece = unpack_piece(input[0]);
  QUERN_TRY(piece);
  const int rate = piece->score ? piece->score->rate : Chart{}.rate;
  Result<std::string> text =
      chart_from_piece(*piece, Unpacker(input[1]).value<double>(), rate, context.progress);
  QUERN_TRY(text);
  return Blobs{Blob::of(*std::move(text))};
}

}  // namespace quern
