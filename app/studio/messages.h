#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "app/studio/platform.h"

namespace quern {

enum class Severity : std::uint8_t { note, warning, error };

/// What a message offers to do.
struct Action {
  std::string label;  ///< Empty: nothing.
  std::function<void()> run;
};

struct Message {
  int id = 0;
  Severity severity = Severity::note;
  std::string text;  ///< May hold the user's own text.
  Action action;
  double time = 0;
  bool pinned = false;
};

/// What the studio tells the user. Messages go by themselves, the graver ones later.
class Messages {
 public:
  explicit Messages(Platform& platform) : platform_(platform) {}

  /// Each gives the message's id. Saying the same again only renews it.
  int note(std::string text, Action action = {});
  int warn(std::string text, Action action = {});
  int fail(std::string text, Action action = {});
  void warn(const Warnings& warnings, const std::string& place = {});
  /// Shows the error of a failed Status or Result. Returns whether it succeeded.
  template <typename Outcome>
  bool check(const Outcome& outcome) {
    if (!outcome) {
      fail(outcome.error().message);
    }
    return static_cast<bool>(outcome);
  }

  /// Oldest first. A copy, because acting on a message changes the list.
  [[nodiscard]] std::vector<Message> list() const { return messages_; }
  /// Makes it stay until it is dismissed or acted on, whatever else is said.
  void pin(int id);
  void dismiss(int id);
  /// Dismisses the message and runs its action.
  void act(int id);

  void update();
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

 private:
  int add(Severity severity, std::string text, Action action);

  Platform& platform_;
  std::vector<Message> messages_;
  int last_id_ = 0;
  std::uint64_t revision_ = 0;
};

}  // namespace quern
