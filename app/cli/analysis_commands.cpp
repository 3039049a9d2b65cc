// The commands that listen to a sound.
#include <cmath>

#include "app/cli/commands.h"
#include "app/cli/session.h"
#include "app/cli/terminal.h"
#include "engine/analysis/partials.h"
#include "engine/analysis/pursuit.h"
#include "engine/analysis/texture.h"
#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/dsp/math.h"
#include "engine/patch/json.h"
#include "engine/score/chart_export.h"
#include "engine/score/grain_list.h"

namespace quern::cli {
namespace {

Result<std::string> text_for(const std::string& path, const Analysis& analysis) {
  const std::string name = lower_case(path);
  if (name.ends_with(".json")) {
    const auto texture = make_texture(analysis.atoms, analysis.seconds);
    QUERN_TRY(texture);
    return write_patch(*texture);
  }
  const std::vector<Grain> grains = to_grains(analysis.atoms);
  if (name.ends_with(".somg")) {
    return chart_from_grains(grains, plain_score_patch(), analysis.seconds,
                             static_cast<int>(std::lround(analysis.rate)));
  }
  return print_grain_list(grains);
}

}  // namespace

Status analyze(const Arguments& arguments, Session& session) {
  const auto sound = session.loader.read_sound(arguments.input);
  QUERN_TRY(sound);
  const auto file = session.create(arguments.output);
  QUERN_TRY(file);

  PursuitOptions options;
  options.srr_db = arguments.srr_db.value_or(arguments.count ? highest_srr_db : options.srr_db);
  options.max_atoms = static_cast<std::size_t>(arguments.count.value_or(0));
  const auto analysis = analyse(*sound, options, ProgressBar("Analysing").progress());
  const auto text = analysis ? text_for(arguments.output, *analysis) : analysis.error();
  if (!text) {
    return text.error().in(arguments.input);
  }
  QUERN_TRY((*file)->write(*text));
  QUERN_TRY((*file)->commit());
  return session.write("-", summary(*analysis) + "\n");
}

Status print_partials(const Arguments& arguments, Session& session) {
  const auto sound = session.loader.read_sound(arguments.input);
  QUERN_TRY(sound);
  const double from = arguments.start.value_or(0);
  if (from >= sound->seconds()) {
    return Error{"--start lies past the end of the sound"}.in(arguments.input);
  }
  const double to = std::min(sound->seconds(), from + arguments.seconds.value_or(sound->seconds()));
  const auto count = static_cast<int>(arguments.count.value_or(usual_partial_count));
  std::string csv = "frequency,gain,salience\n";
  for (const Partial& partial : salient_partials(*sound, from, to, count)) {
    csv += print_fixed(partial.frequency_hz, 3) + "," +
           print_fixed(math::gain_to_db(partial.amplitude), 2) + "," +
           print_fixed(partial.salience, 3) + "\n";
  }
  return session.write(arguments.output, csv);
}

}  // namespace quern::cli
