#include "engine/link/value_coder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "engine/base/numbers.h"
#include "engine/dsp/random.h"

namespace quern::links {
namespace {

constexpr std::size_t recent_numbers = 8;
constexpr int most_digits = 17;

std::uint32_t mixed(std::uint32_t context, std::uint32_t part) {
  return static_cast<std::uint32_t>(random_bits(context, part) >> 32);
}

/// The power of ten just above a decimal's first digit.
int magnitude(const Decimal& decimal) {
  return static_cast<int>(std::to_string(decimal.digits).size()) + decimal.exponent;
}

}  // namespace

Context Context::then(std::uint32_t part) const { return {mixed(broad, part), mixed(exact, part)}; }

Context Context::then(std::string_view part) const {
  std::uint32_t hash = 0;
  for (const char c : part) {
    hash = hash * 131 + static_cast<std::uint8_t>(c);
  }
  return then(hash);
}

ValueCoder::ValueCoder(DigitCoder digits, int memory_bits)
    : digits_(std::move(digits)), tallies_(memory_bits) {}

/// Each context's odds are its own tally, with the broader estimate counted as two observations.
bool ValueCoder::bit(bool value, std::initializer_list<std::uint32_t> broad_to_exact, int percent) {
  std::array<Tally*, 4> used{};
  std::size_t count = 0;
  std::uint64_t chance = certain * percent / 100;
  for (const std::uint32_t context : broad_to_exact) {
    Tally* const seen = tallies_.find(context);
    if (seen != nullptr && std::find(used.begin(), used.end(), seen) == used.end()) {
      chance = (std::uint64_t{seen->ones} * certain + 2 * chance) / (seen->all + 2);
      ++seen->all;
      used[count++] = seen;
    }
  }
  if (!learning_only_) {
    value = digits_.bit(value, std::clamp<std::uint32_t>(chance, 1, certain - 1));
  }
  for (std::size_t i = 0; i < count; ++i) {
    used[i]->ones += value ? 1 : 0;
    if (used[i]->all == 1 << 15) {
      used[i]->ones /= 2;
      used[i]->all /= 2;
    }
  }
  return value;
}

bool ValueCoder::flag(bool value, Context context, int percent) {
  return bit(value, {context.broad, context.exact}, percent);
}

/// `percents` are the chances of going on past 0, 1, 2 …; the last serves for the rest.
int ValueCoder::unary(int value, int most, Context context, std::initializer_list<int> percents) {
  int found = 0;
  const int* percent = percents.begin();
  while (found < most && flag(found < value, context.then(found), *percent)) {
    ++found;
    percent = std::min(percent + 1, percents.end() - 1);
  }
  return found;
}

std::uint64_t ValueCoder::count(std::uint64_t value, Context context) {
  const int width =
      unary(static_cast<int>(std::bit_width(value)), 33, context.then("width"), {85, 75});
  std::uint64_t found = width > 0 ? 1 : 0;
  for (int place = width - 2; place >= 0; --place) {
    const bool one = ((value >> place) & 1) != 0;
    const bool learnt = found < 8;  // Only the first few bits have a pattern.
    const Context here = context.then(width).then(static_cast<std::uint32_t>(found));
    found = found * 2 + ((learnt ? flag(one, here) : digits_.bit(one, certain / 2)) ? 1 : 0);
  }
  return found;
}

double ValueCoder::decimal(double value, Context context, double typical) {
  // What is learnt of a number's form carries over to numbers of every kind.
  const Context form{0, context.exact};
  if (flag(value == 0, form.then("zero"), 6)) {
    return 0;
  }
  const Decimal given = to_decimal(value);
  Decimal found{.negative = flag(given.negative, context.then("sign"), 20)};

  const int expected = magnitude(to_decimal(typical));
  const int excess = magnitude(given) - expected;
  const bool smaller = flag(excess < 0, form.then("smaller"), 30);
  const int apart =
      unary(smaller ? -excess - 1 : excess, 700, form.then(smaller ? 1 : 2), {50, 50, 40, 20, 70});

  std::string text = std::to_string(given.digits);
  const int size = 1 + unary(static_cast<int>(text.size()) - 1, most_digits - 1, form.then(3),
                             {70, 60, 15, 60, 85});
  text.resize(size, '1');
  found.digits = 1 + unary(text[0] - '1', 8, Context{}.then(size == 1 ? 4 : 5),
                           {78, 82, 82, 80, 72, 72, 66, 50});
  for (int i = 1; i < size; ++i) {
    const int digit = text[i] - '0';
    found.digits *= 10;
    if (i + 1 < size) {
      found.digits += uniform(digit, 10);
    } else if (flag(digit == 5, Context{}.then("five"), 20)) {
      found.digits += 5;
    } else {  // The last digit is never 0.
      const std::uint64_t other = uniform(digit - (digit < 5 ? 1 : 2), 8);
      found.digits += other + (other < 4 ? 1 : 2);
    }
  }
  found.exponent = expected + (smaller ? -apart - 1 : apart) - size;
  return from_decimal(found);
}

double ValueCoder::number(double value, Context context, std::uint32_t family, double typical) {
  std::vector<double>& recent = recent_[family];
  const int size = static_cast<int>(recent.size());
  int age = static_cast<int>(std::find(recent.begin(), recent.end(), value) - recent.begin());
  if (size > 0 && flag(age < size, context.then("again").then(std::min(size, 3)), 25)) {
    age = unary(age, size - 1, context.then("age"), {65});
    value = recent[age];
    recent.erase(recent.begin() + age);
  } else {
    value = decimal(value, context, typical);
  }
  recent.insert(recent.begin(), value);
  recent.resize(std::min(recent.size(), recent_numbers));
  return value;
}

char ValueCoder::character(char value, std::string_view before) {
  std::array<std::uint32_t, 4> orders{1};
  for (std::size_t i = 1; i < orders.size(); ++i) {
    const char earlier = i <= before.size() ? before[before.size() - i] : '\n';
    orders[i] = mixed(orders[i - 1], 256 + static_cast<std::uint8_t>(earlier));
  }
  std::uint32_t found = 1;
  for (int place = 7; place >= 0; --place) {
    const bool one = bit(((static_cast<std::uint8_t>(value) >> place) & 1) != 0,
                         {mixed(orders[0], found), mixed(orders[1], found), mixed(orders[2], found),
                          mixed(orders[3], found)},
                         50);
    found = found * 2 + (one ? 1 : 0);
  }
  return static_cast<char>(found);
}

std::string ValueCoder::text(std::string_view value, std::size_t most) {
  const std::uint64_t size = count(value.size(), Context{}.then("text"));
  std::string found;
  failed_ = failed_ || size > most;
  while (found.size() < size && !failed()) {
    found += character(found.size() < value.size() ? value[found.size()] : '\0', found);
  }
  return found;
}

void ValueCoder::expect_text(std::string_view sample) {
  learning_only_ = true;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    character(sample[i], sample.substr(0, i));
  }
  learning_only_ = false;
}

}  // namespace quern::links
