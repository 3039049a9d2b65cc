#include "app/cli/arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <vector>

#include "app/cli/commands.h"
#include "app/cli/terminal.h"
#include "engine/analysis/pursuit.h"
#include "engine/base/limits.h"
#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/project/export_settings.h"
#include "engine/sequence/lcg.h"

namespace quern::cli {
namespace {

constexpr double shortest_seconds = 1e-6;
constexpr double largest_count = 1e15;

/// CLI11's own conversions would take "nan" for a number, and "010" for 8.
template <typename Number, typename Target>
CLI::Option* add_number(CLI::App& app, const std::string& name, Target& target, double least,
                        double most, const std::string& unit, const std::string& help) {
  const auto take = [=, &target](const std::string& text) {
    constexpr bool whole = std::is_integral_v<Number>;
    const auto value = parse_number(text);
    if (!value || *value < least || *value > most || (whole && *value != std::floor(*value))) {
      throw CLI::ValidationError(name, in_quotes(text) + " is not a " + (whole ? "whole " : "") +
                                           "number from " + print_number(least) + " to " +
                                           print_number(most));
    }
    target = static_cast<Number>(*value);
  };
  return app.add_option_function<std::string>(name, take, help)->type_name(unit);
}

bool ends_with_any(const std::string& path, std::initializer_list<std::string_view> endings) {
  const std::string name = lower_case(path);
  return std::any_of(endings.begin(), endings.end(),
                     [&](std::string_view ending) { return name.ends_with(ending); });
}

/// Declares each command's options, which write into one Arguments.
class Grammar {
 public:
  Grammar(CLI::App& app, Arguments& arguments) : app_(app), to_(arguments) {
    add_render();
    add_grains();
    add_conversions();
    add_lcg();
    add_analysis();
    command("presets", list_presets, "Print the presets' names");
    command("sounds", list_sounds, "Print the factory sounds' names");
  }

 private:
  CLI::App& command(const std::string& name, Command run, const std::string& help) {
    return *app_.add_subcommand(name, help)->callback([&to = to_, run] { to.command = run; });
  }

  CLI::App& piece_command(const std::string& name, Command run, const std::string& help) {
    CLI::App& app = command(name, run, help);
    app.add_option("INPUT", to_.input,
                   "A patch, project, chart or grain list, a link, seed:N or preset:NAME")
        ->required()
        ->type_name("");
    app.add_option("--patch", to_.list_patch, "The sources and envelopes for a grain list")
        ->type_name("FILE");
    return app;
  }

  CLI::App& sound_command(const std::string& name, Command run, const std::string& help) {
    CLI::App& app = command(name, run, help);
    app.add_option("SOUND", to_.input, "A WAV, AIFF, FLAC, MP3 or Ogg Vorbis file")
        ->required()
        ->type_name("");
    return app;
  }

  CLI::Option* add_output(CLI::App& app,
                          const std::string& help = "Write here, and print nothing") {
    return app.add_option("-o,--output", to_.output, help)->type_name("FILE");
  }

  CLI::Option* add_seconds(CLI::App& app,
                           const std::string& help = "Length (30, or a chart's or a list's own)") {
    return add_number<double>(app, "--seconds", to_.seconds, shortest_seconds,
                              longest_export_seconds, "S", help);
  }

  void add_start(CLI::App& app) {
    add_number<double>(app, "--start", to_.start, 0, longest_export_seconds, "S",
                       "Begin this far in (0)");
  }

  void add_rate(CLI::App& app) {
    add_number<int>(app, "--rate", to_.rate, limits::lowest_rate, limits::highest_rate, "HZ",
                    "Sample rate (48000, or a chart's own)");
  }

  void add_performance(CLI::App& app) {
    add_rate(app);
    app.add_option("--input", to_.live_input, "Feed this sound to the live source")
        ->type_name("SOUND");
    app.add_option("--midi", to_.midi, "Play the notes and controllers of a MIDI file")
        ->type_name("FILE");
  }

  void add_render() {
    CLI::App& app = piece_command("render", render, "Render a piece to a WAV file");
    add_output(app, "The WAV file, or - for standard output")
        ->required()
        ->check([](const std::string& path) -> std::string {
          const bool other = ends_with_any(path, {".mp3", ".flac", ".ogg", ".opus", ".m4a", ".aif",
                                                  ".aiff", ".json", ".quern", ".somg", ".csv"});
          return other ? path + " would hold WAV data: give it the ending .wav" : "";
        });
    add_seconds(app);
    add_start(app);
    add_performance(app);
    add_number<int>(app, "--speakers", to_.speakers, 1, limits::speakers, "N",
                    "Speakers (the piece's own)");
    add_number<int>(app, "--block", to_.block, 1, largest_export_block, "N",
                    "Frames asked of the engine at a time; it never changes the result");
    const auto take_format = [&to = to_](const std::string& name) {
      to.format = name == "f32"   ? SampleFormat::f32
                  : name == "s16" ? SampleFormat::s16
                                  : SampleFormat::s24;
    };
    app.add_option_function<std::string>("--format", take_format, "Samples (s24); s16 is dithered")
        ->check(CLI::IsMember({"f32", "s24", "s16"}).description(""))
        ->type_name("f32|s24|s16");
    app.add_flag("--stems", to_.stems, "Write a file for each stream: OUT-1.wav, OUT-2.wav …");
    app.add_flag("--loop", to_.loop, "Make the end lead into the start without a seam");
  }

  void add_grains() {
    CLI::App& app = piece_command("grains", print_grains, "Print a piece's grains as CSV");
    CLI::Option* seconds = add_seconds(app);
    add_number<std::uint64_t>(app, "--count", to_.count, 0, largest_count, "N",
                              "Stop after this many grains")
        ->excludes(seconds);
    add_performance(app);
    add_output(app);
  }

  void add_conversions() {
    add_output(piece_command("patch", print_patch, "Print a patch as canonical JSON"));

    CLI::App& link = piece_command("link", print_link, "Print a piece's link, from # on");
    link.add_option("--base", to_.base_url, "Make it a whole URL on this site")->type_name("URL");
    add_output(link);

    CLI::App& chart = piece_command("chart", print_chart, "Print a piece as a SOM-G chart");
    add_seconds(chart);
    add_rate(chart);
    add_output(chart);

    add_output(piece_command("project", save_project, "Pack a piece and its sounds in one file"),
               "The .quern file")
        ->required();
  }

  void add_lcg() {
    CLI::App& app = command("lcg", describe_lcg, "Describe the generator x → (A·x + C) mod M");
    constexpr auto most = static_cast<double>(largest_modulus);
    add_number<std::uint64_t>(app, "A", to_.lcg.a, 0, most, "", "Multiplier")->required();
    add_number<std::uint64_t>(app, "C", to_.lcg.c, 0, most, "", "Increment")->required();
    add_number<std::uint64_t>(app, "M", to_.lcg.m, 2, most, "", "Modulus")->required();
    add_number<std::uint64_t>(app, "SEED", to_.lcg.seed, 0, most, "", "First value")->required();
    add_number<std::uint64_t>(app, "--count", to_.count, 1, 1e6, "N", "Values to print (32)");
    app.parse_complete_callback([&lcg = to_.lcg] {
      if (lcg.seed >= lcg.m) {
        throw CLI::ValidationError("SEED", "it must be less than M");
      }
    });
  }

  void add_analysis() {
    CLI::App& app = sound_command("analyze", analyze, "Take a sound apart into grains");
    app.alias("analyse");
    add_output(app, "A grain list (.csv), a chart (.somg) or an endless texture (.json)")
        ->required()
        ->check([](const std::string& path) -> std::string {
          const bool known = ends_with_any(path, {".csv", ".somg", ".json"});
          return known ? "" : path + " must end in .csv, .somg or .json";
        });
    add_number<double>(app, "--srr", to_.srr_db, 0.01, highest_srr_db, "DB",
                       "Stop at this signal-to-residual ratio (30, unless --atoms is given)");
    add_number<std::uint64_t>(app, "--atoms", to_.count, 1, most_atoms, "N",
                              "Stop at this many atoms");

    CLI::App& partials =
        sound_command("partials", print_partials, "Print a sound's salient partials as CSV");
    add_number<std::uint64_t>(partials, "--count", to_.count, 1, 256, "N",
                              "At most this many (12)");
    add_start(partials);
    add_seconds(partials, "How much to listen to (all of it)");
    add_output(partials);
  }

  CLI::App& app_;
  Arguments& to_;
};

std::string explain(CLI::App& app, const CLI::ParseError& error, std::string_view first_word) {
  if (!app.get_subcommands().empty()) {
    return std::string(error.what()) + " (see quern " + app.get_subcommands()[0]->get_name() +
           " --help)";
  }
  if (first_word.empty() || first_word == "help" || first_word.starts_with('-')) {
    return "a command is needed (see quern --help)";
  }
  std::vector<std::string_view> names;
  for (const CLI::App* command : app.get_subcommands({})) {
    names.emplace_back(command->get_name());
  }
  return "there is no command " + in_quotes(first_word) + suggestion(first_word, names);
}

}  // namespace

std::variant<Arguments, ExitStatus> parse_arguments(int argc, const char* const* argv) {
  CLI::App app("Quern, a granular-synthesis workstation", "quern");
  app.set_version_flag("--version", "quern " QUERN_VERSION);
  app.require_subcommand(1);
  Arguments arguments;
  const Grammar grammar(app, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return ExitStatus::success;
  } catch (const CLI::ParseError& error) {
    print_error(explain(app, error, argc > 1 ? argv[1] : ""));
    return ExitStatus::bad_call;
  }
  return arguments;
}

}  // namespace quern::cli
