#include "app/cli/terminal.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

namespace quern::cli {
namespace {

void print_line(const char* prefix, std::string_view message) {
  // A file's name may hold line ends and escape codes.
  std::string line(message);
  std::replace_if(
      line.begin(), line.end(), [](char c) { return static_cast<unsigned char>(c) < ' '; }, '?');
  std::fprintf(stderr, "%s%s\n", prefix, line.c_str());
}

}  // namespace

void print_error(std::string_view message) { print_line("quern: ", message); }
void print_warning(std::string_view message) { print_line("quern: warning: ", message); }

ProgressBar::ProgressBar(std::string label) : label_(std::move(label)) {}

ProgressBar::~ProgressBar() {
  if (percent_ >= 0) {
    std::fputs("\r\x1b[K", stderr);
  }
}

Progress ProgressBar::progress() {
  if (isatty(STDERR_FILENO) == 0) {
    return {};
  }
  return [this](double done) {
    draw(done);
    return true;
  };
}

void ProgressBar::draw(double done) {
  constexpr std::size_t width = 40;
  const int percent = static_cast<int>(100 * std::clamp(done, 0.0, 1.0));
  if (percent != percent_) {
    percent_ = percent;
    std::string bar(static_cast<std::size_t>(percent) * width / 100, '#');
    bar.resize(width, '-');
    std::fprintf(stderr, "\r%s [%s] %3d%%", label_.c_str(), bar.c_str(), percent);
  }
}

}  // namespace quern::cli
