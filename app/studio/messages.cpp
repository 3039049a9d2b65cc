#include "app/studio/messages.h"

#include <algorithm>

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
    return now - message.time > lifetime_seconds(message);
  });
}

int Messages::add(Severity severity, std::string text, Action action) {
  for (Message& message : messages_) {
    if (message.text == text) {
      message.time = platform_.now();
      message.action = std::move(action);
      return message.id;
    }
  }
  if (messages_.size() == most_messages) {
    // The oldest of the least grave gives way.
    messages_.erase(std::min_element(
        messages_.begin(), messages_.end(),
        [](const Message& a, const Message& b) { return a.severity < b.severity; }));
  }
  platform_.announce(text, severity == Severity::error);
  messages_.push_back({++last_id_, severity, std::move(text), std::move(action), platform_.now()});
  ++revision_;
  return last_id_;
}

}  // namespace quern
