#pragma once

#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <string>
#include <vector>

#include "engine/score/chart_reader.h"
#include "engine/score/cursor.h"

namespace quern::test {

inline Piece playable(Result<Piece> piece) {
  INFO(piece.error().message);
  REQUIRE(static_cast<bool>(piece));
  return *std::move(piece);
}

inline Piece chart(const std::string& text) { return playable(piece_from_chart(text)); }

inline std::vector<Grain> grains_of(const Piece& piece) {
  std::vector<Grain> grains;
  for_each_score_grain(piece, 1e9, [&](const Grain& grain) {
    grains.push_back(grain);
    return true;
  });
  return grains;
}

/// Onsets in whole microseconds, which compare exactly.
inline std::vector<long> microseconds(const std::vector<Grain>& grains) {
  std::vector<long> times;
  for (const Grain& grain : grains) {
    times.push_back(std::lround(grain.time * 1e6));
  }
  return times;
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) {
    all += text;
  }
  return all;
}

/// ASCII as UTF-16, low byte first, with its mark.
inline std::string utf16(const std::string& ascii) {
  std::string bytes = "\xff\xfe";
  for (const char c : ascii) {
    bytes += {c, '\0'};
  }
  return bytes;
}

inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace quern::test
