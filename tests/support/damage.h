#pragma once

#include <string>

#include "engine/dsp/random.h"

namespace quern::test {

/// The text with a few bytes changed, removed, or copied from elsewhere in it.
inline std::string damaged(std::string text, Random& random) {
  for (int edits = 1 + random.below(3); edits > 0 && !text.empty(); --edits) {
    const int at = random.below(static_cast<int>(text.size()));
    const int from = random.below(static_cast<int>(text.size()));
    switch (random.below(4)) {
      case 0:
        text[at] = static_cast<char>(random.below(256));
        break;
      case 1:
        text[at] = "0123456789-e."[random.below(13)];
        break;
      case 2:
        text.erase(at, random.below(12));
        break;
      default:
        text.insert(at, text.substr(from, random.below(24)));
    }
  }
  return text;
}

}  // namespace quern::test
