// Uses the workstation as a script says, and saves pictures of it. It needs no screen.
//
//   quern-picture preset:jungle size=1280x720 click=play wait=3 click=tab/score save=score.png
//
// After the piece come any of these, in order:
//
//   size=WxH[@RATIO]  open=PIECE  drop=FILE  wait=SECONDS  list (prints the widgets' names)
//   click=NAME[@X,Y]  right=NAME  hover=NAME[@X,Y]  drag=NAME@X,Y@X,Y…
//   type=TEXT  enter  escape  save=FILE.png[@LEFT,TOP,WIDTH,HEIGHT]
//
// X and Y are shares of the widget from its top left. Each save also prints any layout faults.
#include <cstdio>
#include <string>
#include <vector>

#include "app/ui/kit/theme.h"
#include "engine/project/disk.h"
#include "tests/app/ui/driver.h"
#include "tests/pictures/raster.h"

namespace quern::test {
namespace {

/// "verb=subject@detail@detail"
struct Command {
  explicit Command(const std::string& word) : verb(word.substr(0, word.find('='))) {
    std::string rest = word.substr(std::min(verb.size() + 1, word.size()));
    for (std::size_t at = rest.rfind('@'); at != std::string::npos; at = rest.rfind('@')) {
      details.insert(details.begin(), rest.substr(at + 1));
      rest.resize(at);
    }
    subject = rest;
  }

  [[nodiscard]] std::vector<Spot> spots() const {
    std::vector<Spot> path(std::max<std::size_t>(details.size(), 1));
    for (std::size_t i = 0; i < details.size(); ++i) {
      std::sscanf(details[i].c_str(), "%f,%f", &path[i].across, &path[i].down);
    }
    return path;
  }

  std::string verb;
  std::string subject;
  std::vector<std::string> details;
};

bool save(Driver& driver, const Command& command, float ratio) {
  driver.frames(1);
  for (const std::string& fault : driver.layout_faults()) {
    std::printf("%s: %s\n", command.subject.c_str(), fault.c_str());
  }
  const ImDrawData& frame = *ImGui::GetDrawData();
  const ImVec2 pixels = frame.DisplaySize * frame.FramebufferScale;
  ui::Place crop{0, 0, pixels.x, pixels.y};
  if (!command.details.empty()) {
    std::sscanf(command.details[0].c_str(), "%f,%f,%f,%f", &crop.x, &crop.y, &crop.width,
                &crop.height);
    crop = {crop.x * ratio, crop.y * ratio, crop.width * ratio, crop.height * ratio};
  }
  return static_cast<bool>(write_file(command.subject, png_of(frame, ui::colour::ground, crop)));
}

bool carry_out(Driver& driver, const Command& command, float& ratio) {
  const auto& [verb, subject, details] = command;
  if (verb == "click" || verb == "right") {
    return driver.click(subject, command.spots()[0], verb == "click" ? 0 : 1);
  }
  if (verb == "hover" || verb == "drag") {
    return verb == "drag" ? driver.drag(subject, command.spots())
                          : driver.hover(subject, command.spots()[0]);
  }
  if (verb == "save") {
    return save(driver, command, ratio);
  }
  if (verb == "size") {
    int width = 0;
    int height = 0;
    ratio = details.empty() ? 1 : std::strtof(details[0].c_str(), nullptr);
    if (std::sscanf(subject.c_str(), "%dx%d", &width, &height) != 2 || !(ratio > 0)) {
      return false;
    }
    driver.resize(width, height, ratio);
  } else if (verb == "open") {
    driver.studio.messages().check(driver.studio.pieces().open(subject));
    driver.settle();
    driver.wait(0.2);
  } else if (verb == "drop") {
    const Result<std::string> bytes = read_file(subject);
    if (!bytes) {
      return false;
    }
    driver.drop(subject.substr(subject.rfind('/') + 1), *bytes);
    driver.wait(0.2);
  } else if (verb == "wait") {
    driver.wait(std::strtod(subject.c_str(), nullptr));
  } else if (verb == "type") {
    driver.type(subject);
  } else if (verb == "enter" || verb == "escape") {
    driver.key(verb == "enter" ? ImGuiKey_Enter : ImGuiKey_Escape);
  } else if (verb == "list") {
    for (const std::string& name : driver.ui.widgets()) {
      std::puts(name.c_str());
    }
  } else {
    return false;
  }
  return true;
}

}  // namespace
}  // namespace quern::test

int main(int count, char** words) {
  if (count < 3) {
    std::fputs("usage: quern-picture PIECE COMMAND… (see tests/pictures/main.cpp)\n", stderr);
    return 2;
  }
  quern::test::Driver driver(words[1]);
  driver.settle();
  driver.wait(0.2);
  float ratio = 1;
  for (int i = 2; i < count; ++i) {
    if (!carry_out(driver, quern::test::Command(words[i]), ratio)) {
      std::fprintf(stderr, "quern-picture: cannot %s\n", words[i]);
      return 1;
    }
  }
}
