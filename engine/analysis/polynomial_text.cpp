#include "engine/analysis/polynomial_text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "engine/base/limits.h"
#include "engine/base/numbers.h"

namespace quern {
namespace {

struct Spelling {
  std::string_view typed;
  std::string_view plain;
};

constexpr std::array<Spelling, 18> spellings{{{" ", ""},
                                              {"**", "^"},
                                              {"*", ""},
                                              {"·", ""},
                                              {"−", "-"},
                                              {",", "."},
                                              {"X", "x"},
                                              {"E", "e"},
                                              {"⁰", "0"},
                                              {"¹", "1"},
                                              {"²", "2"},
                                              {"³", "3"},
                                              {"⁴", "4"},
                                              {"⁵", "5"},
                                              {"⁶", "6"},
                                              {"⁷", "7"},
                                              {"⁸", "8"},
                                              {"⁹", "9"}}};

std::string plain(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto* spelling =
        std::find_if(spellings.begin(), spellings.end(),
                     [&](const Spelling& one) { return text.starts_with(one.typed); });
    const bool known = spelling != spellings.end();
    result += known ? spelling->plain : text.substr(0, 1);
    text.remove_prefix(known ? spelling->typed.size() : 1);
  }
  return result;
}

/// Up to the next sign that is not an exponent's.
std::string_view next_term(std::string_view& sum) {
  std::size_t end = 0;
  do {
    end = sum.find_first_of("+-", end + 1);
  } while (end != std::string_view::npos && sum[end - 1] == 'e');
  const std::string_view term = sum.substr(0, end);
  sum.remove_prefix(term.size());
  return term;
}

}  // namespace

Result<std::vector<double>> parse_polynomial(std::string_view text) {
  const Error unreadable{"Type a sum of powers of x, such as x + 0.5x^2 - x^5"};
  const std::string whole = plain(text);
  std::vector<double> terms;
  for (std::string_view sum = whole; !sum.empty();) {
    const std::string_view term = next_term(sum);
    const std::size_t x = term.find('x');
    std::string factor(term.substr(0, x));
    std::optional<double> power = 0;
    if (x != std::string_view::npos) {
      const std::string_view rest = term.substr(x + 1);
      power = rest.empty() ? 1 : parse_number(rest.substr(rest[0] == '^' ? 1 : 0));
      factor += factor.empty() || factor == "+" || factor == "-" ? "1" : "";
    }
    const std::optional<double> coefficient = parse_number(factor);
    if (!coefficient || !power || *power < 0 || *power != std::floor(*power)) {
      return unreadable;
    }
    if (*power > limits::shaper_degree) {
      return Error{"The highest power is x^" + std::to_string(limits::shaper_degree)};
    }
    const auto degree = static_cast<std::size_t>(*power);
    terms.resize(std::max(terms.size(), degree + 1));
    terms[degree] += *coefficient;
  }
  if (terms.empty()) {
    return unreadable;
  }
  return terms;
}

std::string print_polynomial(std::span<const double> terms) {
  std::string text;
  for (std::size_t degree = 0; degree < terms.size(); ++degree) {
    const double size = round_to_digits(std::abs(terms[degree]), 6);
    // What converting from harmonics leaves of a term that cancels.
    if (size < 1e-12) {
      continue;
    }
    if (text.empty()) {
      text = terms[degree] < 0 ? "-" : "";
    } else {
      text += terms[degree] < 0 ? " - " : " + ";
    }
    text += size != 1 || degree == 0 ? print_number(size) : "";
    text += degree == 0 ? "" : degree == 1 ? "x" : "x^" + std::to_string(degree);
  }
  return text.empty() ? "0" : text;
}

}  // namespace quern
