// What the user asked for. Only arguments.cpp sees CLI11.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>

#include "engine/audio_file/wav_writer.h"
#include "engine/base/result.h"
#include "engine/patch/lane.h"

namespace quern::cli {

enum class ExitStatus : std::uint8_t { success = 0, bad_input = 1, bad_call = 2 };

class Session;
struct Arguments;
using Command = Status (*)(const Arguments&, Session&);

/// Every value is within its range. Those left empty take the default of the command or the piece.
struct Arguments {
  Command command = nullptr;
  std::string input;
  std::string output = "-";
  std::string list_patch;
  std::string live_input;
  std::string midi;
  std::string base_url;

  std::optional<double> seconds;
  std::optional<double> start;
  std::optional<std::uint64_t> count;
  std::optional<int> rate;
  std::optional<int> speakers;
  std::optional<int> block;
  SampleFormat format = SampleFormat::s24;
  bool stems = false;
  bool loop = false;

  std::optional<double> srr_db;
  Lcg lcg;
};

/// An exit status where there is nothing more to do: help or an error has been printed.
std::variant<Arguments, ExitStatus> parse_arguments(int argc, const char* const* argv);

}  // namespace quern::cli
