#include <cstdio>
#include <cstdlib>
#include <new>

#include "app/cli/arguments.h"
#include "app/cli/session.h"
#include "app/cli/terminal.h"

namespace {

using quern::cli::ExitStatus;

/// The engine is built without exceptions, so nothing could unwind to tidy up.
[[noreturn]] void end_without_memory() {
  quern::remove_unfinished_files();
  std::fputs("quern: there is not enough memory for this input\n", stderr);
  std::_Exit(static_cast<int>(ExitStatus::bad_input));
}

ExitStatus run(const quern::cli::Arguments& arguments) {
  quern::cli::Session session;
  if (const quern::Status status = arguments.command(arguments, session); !status) {
    quern::cli::print_error(status.error().message);
    return ExitStatus::bad_input;
  }
  session.print_warnings();
  return ExitStatus::success;
}

}  // namespace

int main(int argc, char** argv) {
  quern::remove_unfinished_files_on_signals();
  std::set_new_handler(end_without_memory);
  const auto parsed = quern::cli::parse_arguments(argc, argv);
  const auto* arguments = std::get_if<quern::cli::Arguments>(&parsed);
  return static_cast<int>(arguments != nullptr ? run(*arguments) : std::get<ExitStatus>(parsed));
}
