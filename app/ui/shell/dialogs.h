#pragma once

#include <string>

#include "app/ui/context.h"

namespace quern::ui {

/// The factory presets by category, and the user's shelf.
class PresetBrowser {
 public:
  void draw(Context& context);

 private:
  std::string category_;  ///< Empty: all.
  std::string search_;
  std::string name_;  ///< To save the piece under.
};

class ExportDialog {
 public:
  void draw(Context& context);

 private:
  ExportSettings settings_;
  std::uint64_t identity_ = 0;  ///< Of the piece that the settings were suggested for.
  bool started_ = false;
};

/// Opens what View::asked names.
class Dialogs {
 public:
  void draw(Context& context);

 private:
  PresetBrowser presets_;
  ExportDialog export_;
};

}  // namespace quern::ui
