#include "app/studio/messages.h"

#include <algorithm>
#include <utility>

namespace quern {
namespace {

constexpr std::size_t most_messages = 4;

double lifetime_seconds(const Message& message) {
  if (message.severity != Severity::note) {
    return 30;
  }
  return message.action.label.empty() ? 5 : 15;
}

}  // namespace

int Messages::note(std::string text, Action action) {
  return add(Severity::note, std::move(text), std::move(action));
}

int Messages::warn(std::string text, Action action) {
  return add(Severity::warning, std::move(text), std::move(action));
}

int Messages::fail(std::string text, Action action) {
  return add(Severity::error, std::move(text), std::move(action));
}

void Messages::warn(const Warnings& warnings, const std::string& place) {
  for (const std::string& warning : warnings) {
    warn(place.empty() ? warning : place + ": " + warning);
  }
}

void Messages::pin(int id) {
  for (Message& message : messages_) {
    message.pinned = message.pinned || message.id == id;
  }
}

void Messages::dismiss(int id) {
  revision_ += std::erase_if(messages_, [id](const Message& message) { return message.id == id; });
}

void Messages::act(int id) {
  for (const Message& message : list()) {
    if (message.id == id && message.action.run) {
      dismiss(id);
      message.action.run();
    }
  }
}

void Messages::update() {
  const double now = platform_.now();
  revision_ += std::erase_if(messages_, [now](const Message& message) {
    return !message.pinned && now - message.time > lifetime_seconds(message);
  });
}

int Messages::add(Severity severity, std::string text, Action action) {
  for (Message& message : messages_) {
    if (message.text == text && !message.pinned) {
      message.time = platform_.now();
      message.action = std::move(action);
      return message.id;
    }
  }
  // The oldest of the least grave gives way.
  const auto least =
      std::min_element(messages_.begin(), messages_.end(), [](const Message& a, const Message& b) {
        return std::pair(a.pinned, a.severity) < std::pair(b.pinned, b.severity);
      });
  if (messages_.size() >= most_messages && !least->pinned) {
    messages_.erase(least);
  }
  platform_.announce(text, severity == Severity::error);
  messages_.push_back({++last_id_, severity, std::move(text), std::move(action), platform_.now()});
  ++revision_;
  return last_id_;
}

}  // namespace quern
