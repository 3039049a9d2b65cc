#include "app/desktop/file_dialog.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

extern char** environ;

namespace quern {
namespace {

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    if (end > start) {
      lines.push_back(text.substr(start, end - start));
    }
    start = end + 1;
  }
  return lines;
}

/// With no shell between, so a file's name stays one argument. Returns the process, or 0.
pid_t spawn(std::vector<std::string>& command, int output) {
  std::vector<char*> arguments;
  for (std::string& argument : command) {
    arguments.push_back(argument.data());
  }
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  pid_t process = 0;
  const int error =
      posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return error == 0 ? process : 0;
}

}  // namespace

FileDialogs::~FileDialogs() {
  for (const Dialog& dialog : open_) {
    kill(dialog.process, SIGTERM);
    waitpid(dialog.process, nullptr, 0);
    close(dialog.pipe);
  }
}

bool FileDialogs::ask_to_open(const Chosen& chosen) {
  return run_first_of({{"zenity", "--file-selection", "--multiple", "--separator=\n"},
                       {"kdialog", "--getopenfilename", "--multiple", "--separate-output"},
                       {"osascript", "-e", "POSIX path of (choose file)"}},
                      chosen);
}

bool FileDialogs::ask_to_save(const std::string& folder, const std::string& name,
                              const Chosen& chosen) {
  const std::string path = folder + "/" + name;
  return run_first_of(
      {{"zenity", "--file-selection", "--save", "--confirm-overwrite", "--filename=" + path},
       {"kdialog", "--getsavefilename", path},
       {"osascript", "-e", "on run names", "-e",
        "POSIX path of (choose file name default name (item 1 of names))", "-e", "end run", "--",
        name}},
      chosen);
}

bool FileDialogs::run_first_of(std::vector<Command> commands, const Chosen& chosen) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) {
    return false;
  }
  fcntl(ends[0], F_SETFL, O_NONBLOCK);
  pid_t process = 0;
  for (auto command = commands.begin(); command != commands.end() && process == 0; ++command) {
    process = spawn(*command, ends[1]);
  }
  close(ends[1]);
  if (process == 0) {
    close(ends[0]);
    return false;
  }
  open_.push_back({process, ends[0], {}, chosen});
  return true;
}

void FileDialogs::poll() {
  for (auto dialog = open_.begin(); dialog != open_.end();) {
    const bool ended = waitpid(dialog->process, nullptr, WNOHANG) != 0;
    std::array<char, 4096> bytes{};
    for (ssize_t count = 0; (count = read(dialog->pipe, bytes.data(), bytes.size())) > 0;) {
      dialog->output.append(bytes.data(), static_cast<std::size_t>(count));
    }
    if (!ended) {
      ++dialog;
      continue;
    }
    const Dialog closed = std::move(*dialog);
    dialog = open_.erase(dialog);
    close(closed.pipe);
    closed.chosen(lines_of(closed.output));
  }
}

}  // namespace quern
