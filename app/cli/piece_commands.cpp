// The commands that give a piece another form.
#include "app/cli/commands.h"
#include "app/cli/session.h"
#include "engine/link/open.h"
#include "engine/patch/json.h"

namespace quern::cli {

Status print_patch(const Arguments& arguments, Session& session) {
  const auto loaded = session.loader.open(arguments.input, arguments.list_patch);
  QUERN_TRY(loaded);
  if (loaded->piece.score) {
    session.warnings.emplace_back(
        "this patch holds the sources and envelopes of the chart or list, and not its grains");
  }
  return session.write(arguments.output, write_patch(loaded->piece.patch));
}

Status print_link(const Arguments& arguments, Session& session) {
  const auto loaded = session.loader.open(arguments.input, arguments.list_patch);
  QUERN_TRY(loaded);
  const auto link = link_of(loaded->piece);
  if (!link) {
    return link.error().in(input_name(arguments.input));
  }
  const std::string base = arguments.base_url.substr(0, arguments.base_url.find('#'));
  return session.write(arguments.output, base + *link + "\n");
}

Status save_project(const Arguments& arguments, Session& session) {
  auto loaded = session.loader.open(arguments.input, arguments.list_patch);
  QUERN_TRY(loaded);
  const Score* score = loaded->piece.score.get();
  if (score != nullptr && score->kind == ScoreKind::list) {
    return Error{"a project holds a patch or a chart, and not a grain list"}.in(
        input_name(arguments.input));
  }
  const Project project{loaded->piece.patch, std::move(loaded->sounds),
                        score != nullptr ? score->text : loaded->draft_chart, score != nullptr};
  for (const Source& source : project.patch.sources) {
    if (source.kind == SourceKind::file && !has_sound(project.sounds, source.hash)) {
      session.warnings.push_back("the project lacks the sound " + source.name);
    }
  }
  const auto bytes = pack_project(project);
  if (!bytes) {
    return bytes.error().in(arguments.output);
  }
  return session.write(arguments.output, *bytes);
}

}  // namespace quern::cli
