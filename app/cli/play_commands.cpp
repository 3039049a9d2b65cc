// The commands that play a piece through time.
#include <unistd.h>

#include <algorithm>
#include <limits>
#include <map>

#include "app/cli/commands.h"
#include "app/cli/session.h"
#include "app/cli/terminal.h"
#include "engine/base/text.h"
#include "engine/project/export.h"
#include "engine/score/chart_export.h"
#include "engine/score/grain_list.h"
#include "engine/sequence/listing.h"

namespace quern::cli {
namespace {

/// A piece with everything that is played into it.
struct Performance {
  Piece piece;
  Sources sources;
  std::optional<Audio> live_input;
  std::vector<MidiEvent> midi;
  int rate = 0;

  [[nodiscard]] RenderOptions options() const {
    return {static_cast<double>(rate), live_input ? &*live_input : nullptr, midi};
  }
};

int rate_of(const Piece& piece, const Arguments& arguments) {
  return arguments.rate.value_or(piece.score ? piece.score->rate : ExportSettings{}.rate);
}

double seconds_of(const Piece& piece, const Arguments& arguments) {
  if (arguments.seconds || !piece.score) {
    return arguments.seconds.value_or(ExportSettings{}.seconds);
  }
  const double end = arguments.loop ? piece.score->loop_seconds : piece.score->seconds;
  return std::max(0.0, end - arguments.start.value_or(0));
}

Result<std::vector<MidiEvent>> read_midi(const std::string& path, Session& session) {
  const auto bytes = session.loader.read(path, limits::midi_bytes);
  QUERN_TRY(bytes);
  auto events =
      parse_midi_file({reinterpret_cast<const std::uint8_t*>(bytes->data()), bytes->size()});
  if (!events) {
    return events.error().in(path);
  }
  return events;
}

/// Says why a render may be silent, or may ignore what it was given.
void warn_of_mismatches(const Performance& performance, Warnings& warnings) {
  const Patch& patch = performance.piece.patch;
  const bool live = std::any_of(patch.sources.begin(), patch.sources.end(),
                                [](const Source& s) { return s.kind == SourceKind::live; });
  if (performance.live_input && !live) {
    warnings.emplace_back("--input is not used, because the piece has no live source");
  } else if (live && !performance.live_input && !performance.sources.empty()) {
    warnings.emplace_back("the live source is silent without --input");
  }
  const bool notes = std::any_of(patch.streams.begin(), patch.streams.end(),
                                 [](const Stream& stream) { return stream.notes.has_value(); });
  if (!performance.midi.empty() && !notes && patch.midi.empty() && patch.scenes.empty() &&
      !performance.piece.score) {
    warnings.emplace_back("--midi is not used, because no stream of the patch has \"notes\"");
  }
  if (performance.midi.empty() && notes && !performance.piece.score) {
    warnings.emplace_back("a stream with \"notes\" is silent without --midi");
  }
}

enum class Need : std::uint8_t { sound, grains };

Result<Performance> load_performance(const Arguments& arguments, Need need, Session& session) {
  auto loaded = session.loader.open(arguments.input, arguments.list_patch);
  QUERN_TRY(loaded);
  Performance performance{std::move(loaded->piece)};
  const Piece& piece = performance.piece;
  performance.rate = rate_of(piece, arguments);
  if (need == Need::sound || (!piece.score && grains_depend_on_sounds(piece.patch))) {
    auto sources = session.loader.prepare_sources(piece.patch, std::move(loaded->sounds));
    QUERN_TRY(sources);
    performance.sources = *std::move(sources);
  }
  if (!arguments.live_input.empty()) {
    auto audio = session.loader.read_sound(arguments.live_input);
    QUERN_TRY(audio);
    performance.live_input = *std::move(audio);
  }
  if (!arguments.midi.empty()) {
    auto events = read_midi(arguments.midi, session);
    QUERN_TRY(events);
    performance.midi = *std::move(events);
  }
  warn_of_mismatches(performance, session.warnings);
  return performance;
}

ExportSettings settings_of(const Performance& performance, const Arguments& arguments) {
  ExportSettings settings;
  settings.seconds = seconds_of(performance.piece, arguments);
  settings.start = arguments.start.value_or(0);
  settings.rate = performance.rate;
  settings.speakers = arguments.speakers.value_or(performance.piece.patch.speakers);
  settings.block = arguments.block.value_or(settings.block);
  settings.format = arguments.format;
  settings.stems = arguments.stems;
  settings.loop = arguments.loop;
  return settings;
}

Status check_render(const Piece& piece, const ExportSettings& settings) {
  if (settings.start > 0 && settings.seconds == 0) {
    return Error{"--start lies past the end of the piece"};
  }
  return check_export(piece, settings);
}

std::string with_suffix(std::string path, const std::string& suffix) {
  return path.insert(path.size() - (lower_case(path).ends_with(".wav") ? 4 : 0), suffix);
}

}  // namespace

Status render(const Arguments& arguments, Session& session) {
  if (arguments.output == "-" && (arguments.stems || isatty(STDOUT_FILENO) != 0)) {
    return Error{arguments.stems ? "stems need a file name after -o"
                                 : "a WAV file cannot be written to a terminal"};
  }
  const auto performance = load_performance(arguments, Need::sound, session);
  QUERN_TRY(performance);
  const ExportSettings settings = settings_of(*performance, arguments);
  if (const Status possible = check_render(performance->piece, settings); !possible) {
    return possible.error().in(input_name(arguments.input));
  }

  // Every file is opened before the first is rendered, and none appears until all are whole.
  std::map<std::string, std::unique_ptr<OutputFile>> files;
  for (const std::string& suffix : export_suffixes(performance->piece, settings)) {
    auto file = session.create(with_suffix(arguments.output, suffix));
    QUERN_TRY(file);
    QUERN_TRY((*file)->check_room(export_file_bytes(settings) * (files.size() + 1)));
    files[suffix] = *std::move(file);
  }
  const OpenExport open = [&](const std::string& suffix) {
    return ByteSink([&file = *files[suffix]](std::string_view bytes) { return file.write(bytes); });
  };
  ProgressBar bar("Rendering");
  QUERN_TRY(export_wav(performance->piece, performance->sources, settings, open, session.warnings,
                       bar.progress(), performance->options()));
  for (const auto& file : files) {
    QUERN_TRY(file.second->flush());
  }
  for (const auto& file : files) {
    QUERN_TRY(file.second->commit());
  }
  return {};
}

Status print_grains(const Arguments& arguments, Session& session) {
  const auto performance = load_performance(arguments, Need::grains, session);
  QUERN_TRY(performance);
  const auto file = session.create(arguments.output);
  QUERN_TRY(file);

  const bool endless = arguments.count || (performance->piece.score && !arguments.seconds);
  const double seconds =
      endless ? std::numeric_limits<double>::infinity() : seconds_of(performance->piece, arguments);
  std::uint64_t left = arguments.count.value_or(UINT64_MAX);
  std::string csv = grain_list_header();
  Status written;
  const auto print = [&](const Grain& grain) {
    constexpr std::size_t batch_bytes = std::size_t{1} << 16;
    append_grain_row(csv, grain);
    if (csv.size() >= batch_bytes) {
      written = (*file)->write(csv);
      csv.clear();
    }
    return written && --left > 0;
  };
  const std::uint64_t skipped = left == 0 ? 0
                                          : list_grains(performance->piece, performance->sources,
                                                        seconds, print, performance->options());
  QUERN_TRY(written);
  QUERN_TRY((*file)->write(csv));
  if (skipped > 0) {
    session.warnings.push_back(skipped_grains_warning(skipped));
  }
  return (*file)->commit();
}

Status print_chart(const Arguments& arguments, Session& session) {
  const auto loaded = session.loader.open(arguments.input, arguments.list_patch);
  QUERN_TRY(loaded);
  const Piece& piece = loaded->piece;
  if (piece.score && piece.score->kind == ScoreKind::chart && !arguments.seconds &&
      !arguments.rate) {
    return session.write(arguments.output, piece.score->text);
  }
  const auto chart = chart_from_piece(piece, seconds_of(piece, arguments),
                                      rate_of(piece, arguments), ProgressBar("Writing").progress());
  if (!chart) {
    return chart.error().in(input_name(arguments.input));
  }
  return session.write(arguments.output, *chart);
}

}  // namespace quern::cli
