#include "engine/patch/scales.h"

#include <array>
#include <iterator>
#include <vector>

#include "engine/base/limits.h"
#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/dsp/math.h"

namespace quern {
namespace {

struct BuiltIn {
  std::string_view name;
  std::string_view pitches;  ///< As a Scala file has them: cents with a point, or else ratios.
};

// Links hold positions in this list, so new scales go at the end. Slendro and pelog differ from one
// gamelan to the next: these are five equal steps, and seven of nine equal steps.
constexpr BuiltIn built_in[]{
    {"chromatic", "100. 200. 300. 400. 500. 600. 700. 800. 900. 1000. 1100. 2"},
    {"major", "200. 400. 500. 700. 900. 1100. 2"},
    {"minor", "200. 300. 500. 700. 800. 1000. 2"},
    {"harmonic_minor", "200. 300. 500. 700. 800. 1100. 2"},
    {"melodic_minor", "200. 300. 500. 700. 900. 1100. 2"},
    {"dorian", "200. 300. 500. 700. 900. 1000. 2"},
    {"phrygian", "100. 300. 500. 700. 800. 1000. 2"},
    {"lydian", "200. 400. 600. 700. 900. 1100. 2"},
    {"mixolydian", "200. 400. 500. 700. 900. 1000. 2"},
    {"locrian", "100. 300. 500. 600. 800. 1000. 2"},
    {"major_pentatonic", "200. 400. 700. 900. 2"},
    {"minor_pentatonic", "300. 500. 700. 1000. 2"},
    {"blues", "300. 500. 600. 700. 1000. 2"},
    {"whole_tone", "200. 400. 600. 800. 1000. 2"},
    {"octatonic", "200. 300. 500. 600. 800. 900. 1100. 2"},
    {"hirajoshi", "200. 300. 700. 800. 2"},
    {"hijaz", "100. 400. 500. 700. 800. 1000. 2"},
    {"major_triad", "400. 700. 2"},
    {"minor_triad", "300. 700. 2"},
    {"fifths", "700. 2"},
    {"octaves", "2"},
    {"quarter_tone",
     "50. 100. 150. 200. 250. 300. 350. 400. 450. 500. 550. 600. 650. 700. 750. 800. 850. 900. "
     "950. 1000. 1050. 1100. 1150. 2"},
    {"just_major", "9/8 5/4 4/3 3/2 5/3 15/8 2"},
    {"harmonic", "9/8 10/8 11/8 12/8 13/8 14/8 15/8 2"},
    {"slendro", "240. 480. 720. 960. 2"},
    {"pelog", "133.333 266.667 533.333 666.667 800. 933.333 2"},
    {"bohlen_pierce", "27/25 25/21 9/7 7/5 75/49 5/3 9/5 49/25 15/7 7/3 63/25 25/9 3"},
};
constexpr std::size_t scale_count = std::size(built_in);

/// Takes the text up to the first of `ends` off the front, and drops that one end.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view taken = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(taken.size() + 1, text.size()));
  return taken;
}

/// Scala lets any words follow a number.
std::optional<double> take_number(std::string_view& text) {
  text = trim(text);
  const std::string_view word = text.substr(0, text.find_first_of(" \t/!c;(\xc2"));
  text = trim(text.substr(word.size()));
  return parse_number(word, word.find('.') == std::string_view::npos ? ',' : '.');
}

/// A ratio is rounded to a millionth of a cent, which keeps it short in files and links.
std::optional<double> cents_of(std::string_view pitch) {
  std::string_view rest = pitch;
  const auto first = take_number(rest);
  if (!first || pitch.substr(0, pitch.size() - rest.size()).find_first_of(".,") != pitch.npos) {
    return rest.starts_with('/') ? std::nullopt : first;
  }
  std::optional<double> below = 1;
  if (rest.starts_with('/')) {
    rest.remove_prefix(1);
    below = take_number(rest);
  }
  if (!below || *first <= 0 || *below <= 0) {
    return std::nullopt;
  }
  return parse_number(print_fixed(1200 * (math::log2(*first) - math::log2(*below)), 6));
}

/// The lines of a Scala file that are not comments.
class ScalaLines {
 public:
  explicit ScalaLines(std::string_view text) : rest_(text) {}

  std::optional<std::string_view> next(bool skip_blank = true) {
    while (!rest_.empty()) {
      const std::string_view line = trim(take_until(rest_, "\n"));
      ++number_;
      if (!line.starts_with('!') && !(skip_blank && line.empty())) {
        return line;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Error error(const std::string& cause) const {
    return Error{cause}.in("line " + std::to_string(std::max(number_, 1)));
  }

 private:
  std::string_view rest_;
  int number_ = 0;
};

/// A blank line before the count is the description, unless a description follows it.
std::string_view take_description(ScalaLines& lines) {
  ScalaLines ahead = lines;
  const std::string_view first = ahead.next().value_or("");
  std::string_view after_number = first;
  if (take_number(after_number) && (after_number.empty() || after_number.starts_with('!'))) {
    return lines.next(false).value_or("");
  }
  lines = ahead;
  return first;
}

}  // namespace

Names scale_names() {
  static constexpr auto names = [] {
    std::array<std::string_view, scale_count> list;
    for (std::size_t i = 0; i < scale_count; ++i) {
      list[i] = built_in[i].name;
    }
    return list;
  }();
  return names;
}

std::span<const double> scale_cents(const Tuning& tuning) {
  static const auto scales = [] {
    std::array<std::vector<double>, scale_count> list;
    for (std::size_t i = 0; i < scale_count; ++i) {
      for (std::string_view rest = built_in[i].pitches; !rest.empty();) {
        list[i].push_back(*cents_of(take_until(rest, " ")));
      }
    }
    return list;
  }();
  const auto index = index_of(tuning.name, scale_names());
  return tuning.cents.empty() && index ? scales[*index] : tuning.cents;
}

Result<Tuning> read_scala(std::string_view bytes, Warnings* warnings) {
  if (bytes.size() > limits::patch_bytes) {
    return Error{"the file is too large to be a scale"};
  }
  const auto text = decode_text(bytes, warnings);
  QUERN_TRY(text);
  ScalaLines lines(*text);
  Tuning tuning{.name = std::string(first_bytes(take_description(lines), 60))};

  std::string_view count_line = lines.next().value_or("");
  const double count = take_number(count_line).value_or(-1);
  if (count < 1 || count > limits::scale_degrees || count != static_cast<int>(count)) {
    return lines.error("expected the number of notes, from 1 to " +
                       std::to_string(limits::scale_degrees) + ", after the description");
  }
  while (static_cast<double>(tuning.cents.size()) < count) {
    const auto line = lines.next();
    if (!line) {
      return lines.error("the file ends after " + std::to_string(tuning.cents.size()) + " of its " +
                         print_number(count) + " notes");
    }
    const auto cents = cents_of(*line);
    if (!cents || *cents < -1e6 || *cents > 1e6) {
      return lines.error(in_quotes(*line) +
                         " is no pitch; write cents as 701.955, or a ratio as 3/2");
    }
    tuning.cents.push_back(*cents);
  }
  if (tuning.cents.back() < smallest_period_cents) {
    return lines.error("the last note is the scale's period, and must lie above the root");
  }
  return tuning;
}

}  // namespace quern
