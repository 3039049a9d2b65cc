#include "app/jobs/file_jobs.h"

#include <algorithm>

#include "app/jobs/parcels.h"
#include "engine/audio_file/decode.h"
#include "engine/audio_file/sound_format.h"
#include "engine/base/text.h"
#include "engine/link/open.h"
#include "engine/patch/json.h"
#include "engine/project/input_kind.h"
#include "engine/project/project.h"
#include "engine/score/chart_reader.h"
#include "engine/score/grain_list.h"

namespace quern {
namespace {

Result<FileContent> read_project(std::string_view bytes) {
  FileContent content{.kind = FileContent::Kind::project};
  auto project = unpack_project(bytes, content.warnings);
  QUERN_TRY(project);
  content.text = std::move(project->chart);
  const auto piece = project->chart_plays ? piece_from_chart(content.text, &content.warnings)
                                          : Piece{.patch = std::move(project->patch)};
  QUERN_TRY(piece);
  content.piece = pack_piece(*piece);
  for (ProjectSound& sound : project->sounds) {
    content.hashes.push_back(sound.hash);
    content.sounds.push_back(Blob::of(std::move(sound.bytes)));
  }
  return content;
}

Result<Piece> read_list(std::string_view text, const std::string& patch_json, Warnings& warnings) {
  const auto patch = patch_json.empty() ? plain_score_patch() : read_patch(patch_json);
  QUERN_TRY(patch);
  return piece_from_grain_list(text, *patch, &warnings);
}

Result<Piece> read_piece(const UnknownFile& file, std::string_view text, Warnings& warnings) {
  const InputKind kind = kind_of_input(file.name, text);
  if (kind == InputKind::patch || kind == InputKind::other_text) {
    return open_text(text, &warnings);
  }
  auto piece = read_list(text, file.list_patch, warnings);
  if (!piece && file.list_patch.empty()) {
    if (auto other = read_list(text, file.fallback_patch, warnings)) {
      return other;
    }
  }
  if (!piece && !lower_case(file.name).ends_with(".csv") &&
      lower_case(trim(text).substr(0, 4096)).find("time") == std::string::npos) {
    return Error{"this is not a sound, a patch, a project, a chart, a grain list or a scale"};
  }
  return piece;
}

Result<FileContent> identify(const UnknownFile& file) {
  const FileView view = file.bytes.file();
  if (view.empty()) {
    return Error{"the file is empty"};
  }
  if (sound_format(view) != SoundFormat::unknown) {
    return FileContent{.kind = FileContent::Kind::sound, .text = link_in_wav(view).value_or("")};
  }
  const std::string_view bytes = file.bytes.view();
  if (looks_like_project(bytes)) {
    return read_project(bytes);
  }
  if (bytes.size() > limits::score_bytes) {
    return Error{"this is not a sound, and a chart or a grain list holds at most 256 MiB"};
  }
  FileContent content{.kind = FileContent::Kind::piece};
  auto text = decode_text(bytes, &content.warnings);
  if (!text) {
    // The platform may know a format that we do not.
    return FileContent{.kind = FileContent::Kind::sound};
  }
  if (trim(*text).starts_with('!') || lower_case(file.name).ends_with(".scl")) {
    content.kind = FileContent::Kind::scale;
    content.text = *std::move(text);
    return content;
  }
  const auto piece = read_piece(file, *text, content.warnings);
  QUERN_TRY(piece);
  content.piece = pack_piece(*piece);
  return content;
}

}  // namespace

Result<Blobs> identify_file_job(Blobs input, const JobContext& /*context*/) {
  const auto content = identify(UnknownFile::unpack(input));
  QUERN_TRY(content);
  return content->pack();
}

Result<Blobs> pack_project_job(Blobs input, const JobContext& /*context*/) {
  FileContent content = FileContent::unpack(std::exchange(input, {}));
  auto piece = unpack_piece(content.piece);
  QUERN_TRY(piece);
  Project project{.patch = std::move(piece->patch),
                  .chart = piece->score ? piece->score->text : content.text,
                  .chart_plays = piece->score != nullptr};
  for (std::size_t i = 0; i < content.sounds.size(); ++i) {
    const auto& sources = project.patch.sources;
    const auto source = std::find_if(sources.begin(), sources.end(), [&](const Source& one) {
      return one.hash == content.hashes[i];
    });
    if (source != sources.end()) {
      project.sounds.push_back(
          {source->hash, source->name, std::exchange(content.sounds[i], {}).text()});
    }
  }
  auto zip = pack_project(project);
  QUERN_TRY(zip);
  return Blobs{Blob::of(*std::move(zip))};
}

}  // namespace quern
