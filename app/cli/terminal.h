// Everything that goes to standard error.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/progress.h"

namespace quern::cli {

/// Each is one line, whatever the message holds.
void print_error(std::string_view message);
void print_warning(std::string_view message);

/// Drawn only on a terminal, and erased when it goes.
class ProgressBar {
 public:
  explicit ProgressBar(std::string label);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  Progress progress();

 private:
  void draw(double done);

  std::string label_;
  int percent_ = -1;
};

}  // namespace quern::cli
