#pragma once

#include <functional>
#include <list>
#include <string>
#include <vector>

namespace quern {

/// SDL2 has no file dialogs, so these come from zenity, kdialog or osascript, whichever is there.
/// They run beside the window, which keeps drawing and playing.
class FileDialogs {
 public:
  /// Gets no path if the user cancels.
  using Chosen = std::function<void(const std::vector<std::string>& paths)>;

  FileDialogs() = default;
  /// Closes those that are open.
  ~FileDialogs();
  FileDialogs(const FileDialogs&) = delete;
  FileDialogs& operator=(const FileDialogs&) = delete;

  /// Each returns false, and never calls back, if none of the programs is installed.
  bool ask_to_open(const Chosen& chosen);
  bool ask_to_save(const std::string& folder, const std::string& name, const Chosen& chosen);

  void poll();

 private:
  using Command = std::vector<std::string>;

  struct Dialog {
    int process = 0;
    int pipe = -1;
    std::string output;
    Chosen chosen;
  };

  bool run_first_of(std::vector<Command> commands, const Chosen& chosen);

  std::list<Dialog> open_;
};

}  // namespace quern
