#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <utility>

namespace quern {

/// Runs disk work in order, off the UI thread. It finishes all of it before it is destroyed.
class DiskQueue {
 public:
  /// `done` gets the result of `work`, inside a later `poll`.
  template <typename Work, typename Done>
  void run(Work work, Done done) {
    const auto result = std::make_shared<std::optional<decltype(work())>>();
    auto previous = tasks_.empty() ? std::shared_future<void>() : tasks_.back().finished;
    auto task = [previous, result, work = std::move(work)]() mutable {
      if (previous.valid()) {
        // Letting go of it keeps a busy queue from holding every finished task in a chain.
        std::exchange(previous, {}).wait();
      }
      result->emplace(work());
    };
    tasks_.push_back({std::async(std::launch::async, std::move(task)),
                      [result, done = std::move(done)] { done(std::move(**result)); }});
  }

  void poll() {
    while (!tasks_.empty() &&
           tasks_.front().finished.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
      const std::function<void()> deliver = std::move(tasks_.front().deliver);
      tasks_.pop_front();
      deliver();
    }
  }

  [[nodiscard]] bool idle() const { return tasks_.empty(); }

 private:
  struct Task {
    std::shared_future<void> finished;
    std::function<void()> deliver;
  };

  std::deque<Task> tasks_;
};

}  // namespace quern
