#include "app/jobs/analysis_jobs.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "app/jobs/analysis_parcels.h"
#include "app/jobs/packing.h"
#include "app/jobs/parcels.h"
#include "app/jobs/waveform.h"
#include "engine/analysis/pursuit.h"
#include "engine/analysis/texture.h"
#include "engine/analysis/tone_study.h"
#include "engine/audio_file/decode.h"
#include "engine/player/offline.h"
#include "engine/score/chart_export.h"
#include "engine/score/grain_list.h"

namespace quern {
namespace {

/// A recording plays as Hann grains of twice this length, which sum to 1 and let a seek land
/// anywhere.
constexpr double playback_hop_seconds = 0.05;

/// Lets go of the file, which may be as large as the samples. Warnings were shown when it was
/// opened.
Result<Audio> decode(Blob& file, const JobContext& context) {
  Warnings warnings;
  return decode_sound(std::exchange(file, {}).view(), warnings,
                      [&](double /*done*/) { return carry_on(context.progress, 0); });
}

SoundFacts facts_of(const Blobs& input) { return Unpacker(input[0]).value<SoundFacts>(); }

std::vector<Grain> grains_of(const Blobs& input) { return to_grains(input[1].items<Atom>()); }

Result<Piece> piece_of(const Blobs& input) {
  const SoundFacts facts = facts_of(input);
  Patch patch = plain_score_patch();
  patch.name = "Atoms";
  return piece_from_grains(grains_of(input), patch, facts.seconds, static_cast<int>(facts.rate));
}

/// The sound on two speakers, as the pursuit hears it, in `frames` frames.
Audio in_stereo(Audio sound, std::size_t frames) {
  if (sound.channels.size() != 2) {
    std::vector<float> mean(sound.frames());
    for (const std::vector<float>& channel : sound.channels) {
      for (std::size_t n = 0; n < mean.size(); ++n) {
        mean[n] += channel[n] / static_cast<float>(sound.channels.size());
      }
    }
    sound.channels.assign(2, mean);
  }
  for (std::vector<float>& channel : sound.channels) {
    channel.resize(frames);
  }
  return sound;
}

Status subtract(Audio& sound, const Piece& piece, const Progress& progress) {
  constexpr std::size_t block = 16384;
  OfflineRenderer renderer(piece, {}, {.rate = sound.rate});
  std::vector<float> rendered(2 * block);
  for (std::size_t first = 0; first < sound.frames(); first += block) {
    const std::size_t count = std::min(block, sound.frames() - first);
    renderer.render(std::array{rendered.data(), rendered.data() + block}, count);
    for (std::size_t n = 0; n < count; ++n) {
      sound.channels[0][first + n] -= rendered[n];
      sound.channels[1][first + n] -= rendered[block + n];
    }
    if (!carry_on(progress, static_cast<double>(first) / static_cast<double>(sound.frames()))) {
      return Error{"cancelled"};
    }
  }
  return {};
}

Result<Piece> playback_of(const SoundFacts& facts) {
  Patch patch = plain_score_patch();
  patch.sources = {{.kind = SourceKind::file, .name = "Residual"}};
  patch.streams[0].interpolation = Interpolation::sinc;
  std::vector<Grain> grains;
  for (int hop = -1; hop * playback_hop_seconds < facts.seconds; ++hop) {
    Grain& grain = grains.emplace_back(default_grain());
    grain.time = hop * playback_hop_seconds;
    grain[LaneId::offset] = 1000 * grain.time;
    grain[LaneId::duration] = 2000 * playback_hop_seconds;
  }
  return piece_from_grains(grains, patch, facts.seconds, static_cast<int>(facts.rate));
}

Result<PreparedSource> prepare(const Source& source, Blob& file, const JobContext& context) {
  if (source.kind == SourceKind::wave) {
    return prepare_wave(source.wave, source.harmonics);
  }
  if (file.empty()) {
    return PreparedSource{};
  }
  Result<Audio> sound = decode(file, context);
  QUERN_TRY(sound);
  return prepare_recording(*std::move(sound));
}

}  // namespace

Result<Blobs> analyse_job(Blobs input, const JobContext& context) {
  const Result<Audio> sound = decode(input[1], context);
  QUERN_TRY(sound);
  context.partial({Packer().value(SoundFacts{sound->seconds(), sound->rate}).finish(),
                   Blob::of(waveform_of(*sound))});
  const Result<Analysis> analysis =
      analyse(*sound, Unpacker(input[0]).value<PursuitOptions>(), context.progress,
              [&](std::span<const Atom> atoms, std::span<const float> srr_db) {
                context.partial({Blob::of(std::vector(atoms.begin(), atoms.end())),
                                 Blob::of(std::vector(srr_db.begin(), srr_db.end()))});
              });
  QUERN_TRY(analysis);
  return Blobs{Packer().value(analysis->ending).finish()};
}

Result<Blobs> atoms_to_piece_job(Blobs input, const JobContext& /*context*/) {
  const Result<Piece> piece = piece_of(input);
  QUERN_TRY(piece);
  return Blobs{pack_piece(*piece)};
}

Result<Blobs> atoms_to_texture_job(Blobs input, const JobContext& /*context*/) {
  const Result<Patch> patch = make_texture(input[1].items<Atom>(), facts_of(input).seconds);
  QUERN_TRY(patch);
  return Blobs{pack_piece({*patch})};
}

Result<Blobs> atoms_to_list_job(Blobs input, const JobContext& /*context*/) {
  return Blobs{Blob::of(print_grain_list(grains_of(input)))};
}

Result<Blobs> atoms_to_chart_job(Blobs input, const JobContext& /*context*/) {
  const SoundFacts facts = facts_of(input);
  Result<std::string> chart = chart_from_grains(grains_of(input), plain_score_patch(),
                                                facts.seconds, static_cast<int>(facts.rate));
  QUERN_TRY(chart);
  return Blobs{Blob::of(*std::move(chart))};
}

Result<Blobs> residual_to_piece_job(Blobs input, const JobContext& context) {
  Result<Audio> sound = decode(input[2], context);
  QUERN_TRY(sound);
  const SoundFacts facts{sound->seconds(), sound->rate};
  // Reading wraps round, so the last grain needs silence to read.
  const std::size_t frames =
      sound->frames() + static_cast<std::size_t>(3 * playback_hop_seconds * facts.rate);
  Audio residual = in_stereo(*std::move(sound), frames);
  if (!input[1].empty()) {
    const Result<Piece> atoms = piece_of(input);
    QUERN_TRY(atoms);
    QUERN_TRY(subtract(residual, *atoms, context.progress));
  }
  const Result<Piece> piece = playback_of(facts);
  QUERN_TRY(piece);
  PreparedSource source = prepare_recording(std::move(residual));
  return Blobs{pack_piece(*piece), Packer().value(source.shape).finish(),
               Blob::of(std::move(source.block))};
}

Result<Blobs> find_partials_job(Blobs input, const JobContext& context) {
  const auto request = Unpacker(input[0]).value<PartialsRequest>();
  const Result<Audio> sound = decode(input[1], context);
  QUERN_TRY(sound);
  const double from = request.seconds.low + (request.seconds.low < 0 ? sound->seconds() : 0);
  return Blobs{Blob::of(salient_partials(*sound, from, request.seconds.high, request.count))};
}

Result<Blobs> study_tone_job(Blobs input, const JobContext& context) {
  const auto request = Unpacker(input[0]).value<ToneRequest>();
  const Result<Piece> piece = unpack_piece(input[1]);
  QUERN_TRY(piece);
  std::vector<PreparedSource> sources;
  for (const Source& source : piece->patch.sources) {
    Result<PreparedSource> prepared = prepare(source, input[2 + sources.size()], context);
    QUERN_TRY(prepared);
    sources.push_back(*std::move(prepared));
  }
  const SourceView modulator = sources.back().view();
  ToneStudy study = study_tone(request.grain, request.voicing, sources[0].view(),
                               sources.size() > 1 ? &modulator : nullptr, request.rate);
  return Blobs{Blob::of(std::move(study.lines)), Blob::of(std::move(study.spectrum))};
}

}  // namespace quern
