#pragma once

#include <string>

#include "app/ui/context.h"
#include "app/ui/kit/popups.h"

namespace quern::ui {

/// The factory presets by category, and the user's shelf.
class PresetBrowser {
 public:
  void draw(Context& context, Dialog& dialog);

 private:
  std::string category_;  ///< Empty: all.
  std::string search_;
  std::string name_;  ///< To save the piece under.
};

class ExportDialog {
 public:
  void draw(Context& context, Dialog& dialog);

 private:
  ExportSettings settings_;
  std::uint64_t identity_ = 0;  ///< Of the piece that the settings were suggested for.
  bool started_ = false;
};

/// Opens what View::asked names.
class Dialogs {
 public:
  /// Returns whether one is open. It has then drawn the messages too.
  bool draw(Context& context);

 private:
  PresetBrowser presets_;
  ExportDialog export_;
};

}  // namespace quern::ui
