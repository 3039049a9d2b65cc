#include "engine/link/digit_coder.h"

#include <algorithm>

namespace quern::links {

DigitCoder::DigitCoder(std::span<const std::uint8_t> input) : reading_(true), input_(input) {
  for (std::size_t i = 0; i < window_digits; ++i) {
    shift_digit();
  }
}

bool DigitCoder::bit(bool value, std::uint32_t chance) {
  const std::uint64_t split = range_ - range_ / certain * chance;
  value = reading_ ? low_ >= split : value;
  narrow(value ? split : 0, value ? range_ - split : split);
  return value;
}

std::uint64_t DigitCoder::uniform(std::uint64_t value, std::uint64_t count) {
  const std::uint64_t share = range_ / count;
  value = reading_ ? std::min(low_ / share, count - 1) : value;
  narrow(value * share, value + 1 < count ? share : range_ - value * share);
  return value;
}

void DigitCoder::narrow(std::uint64_t start, std::uint64_t size) {
  low_ = reading_ ? low_ - start : low_ + start;
  if (low_ >= window) {
    low_ -= window;
    // The interval never leaves [0, 1), so the carry always stops.
    for (std::size_t i = output_.size() - 1; ++output_[i] == radix; --i) {
      output_[i] = 0;
    }
  }
  for (range_ = size; range_ <= window / radix; range_ *= radix) {
    shift_digit();
  }
}

void DigitCoder::shift_digit() {
  if (reading_) {
    low_ = low_ * radix + (next_ < input_.size() ? input_[next_] : 0);
    ++next_;
  } else {
    output_.push_back(static_cast<std::uint8_t>(low_ / (window / radix)));
    low_ = low_ % (window / radix) * radix;
  }
}

bool DigitCoder::shorter_than(const DigitCoder& other) const {
  return written() != other.written() ? written() < other.written() : range_ > other.range_;
}

Digits DigitCoder::finish() {
  // A reader takes missing digits as 0. The interval is wider than one step of the next digit, so
  // it holds a value that needs only that digit, and perhaps one that needs none.
  const bool needs_digit = (window - low_) % window >= range_;
  const std::uint64_t step = needs_digit ? window / radix : window;
  narrow((step - low_ % step) % step, window);
  if (needs_digit) {
    shift_digit();
  }
  return std::move(output_);
}

}  // namespace quern::links
