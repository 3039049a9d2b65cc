#include "engine/score/chart_parser.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <span>

#include "engine/base/numbers.h"
#include "engine/base/text.h"
#include "engine/score/chart_fields.h"
#include "engine/score/chart_lexer.h"

namespace quern {
namespace {

using chart_fields::Field;
using Kind = ChartToken::Kind;

constexpr std::size_t most_warnings = 20;
constexpr std::size_t most_suggestions = 500;

struct Number {
  double value = 0;
  ChartToken token;
};

/// Recursive descent with two tokens in sight, because every form is "(" and then a word. Each
/// step returns false once it has recorded an error.
class Parser {
 public:
  Parser(std::string_view text, ChartReading& reading)
      : lexer_(text), after_(lexer_.next_but_comments()), reading_(reading), chart_(reading.chart) {
    advance();
  }

  bool chart() {
    if (!(at("VAL") ? val() : missing("(VAL t1 t2 rate)"))) {
      return false;
    }
    while ((at("FRM") && chart_.envelope.empty()) || (at("ESP") && chart_.spectrum.empty())) {
      if (!(at("FRM") ? frm() : esp())) {
        return false;
      }
    }
    do {
      if (!(at("INS") ? instrument() : missing("(INS name …), an instrument"))) {
        return false;
      }
    } while (at("INS"));
    do {
      if (!(at("EXE") ? block() : missing("another (INS …), or (EXE ta tb) to start a block"))) {
        return false;
      }
    } while (at("EXE"));
    if (!at("FIM")) {
      return missing("(FIM) to end the chart, or another (EXE ta tb)");
    }
    enter();
    return close("FIM") && (token_.kind == Kind::end || missing("nothing after (FIM)"));
  }

 private:
  void advance() {
    token_ = after_;
    if (after_.kind != Kind::end) {
      after_ = lexer_.next_but_comments();
    }
  }

  [[nodiscard]] bool at(std::string_view keyword) const {
    return token_.kind == Kind::open && equal_ignoring_case(after_.text, keyword);
  }

  /// Passes the bracket and the word that open a form, and returns the word.
  ChartToken enter() {
    advance();
    const ChartToken word = token_;
    advance();
    return word;
  }

  bool fail(const ChartToken& where, std::string message) {
    reading_.error = {where.place, where.length, std::move(message)};
    return false;
  }

  void warn(const ChartToken& where, std::string message) {
    if (reading_.warnings.size() < most_warnings) {
      reading_.warnings.push_back({where.place, where.length, std::move(message)});
    }
  }

  bool expected(const ChartToken& found, std::string_view what) {
    return fail(found,
                "expected " + std::string(what) + ", found " +
                    (found.kind == Kind::end ? "the end of the text" : in_quotes(found.text)));
  }

  /// Where a form is missing, the word of the one that stands there says more than its bracket.
  bool missing(std::string_view what) {
    return expected(token_.kind == Kind::open && after_.kind == Kind::word ? after_ : token_, what);
  }

  bool close(std::string_view form) {
    if (token_.kind != Kind::close) {
      return expected(token_, "\")\" to close " + std::string(form));
    }
    advance();
    return true;
  }

  bool number(const Field& field, std::string_view form, Number& out) {
    const Result<double> value = token_.kind == Kind::word ? chart_number(token_.text) : Error{};
    if (!value) {
      return value.error().message.empty()
                 ? expected(token_,
                            "a number for " + std::string(field.name) + " in " + std::string(form))
                 : fail(token_, value.error().message);
    }
    if (*value < field.allowed.low || *value > field.allowed.high ||
        (field.whole && *value != std::floor(*value))) {
      return expected(token_, std::string(field.name) + " to be " +
                                  (field.whole ? "a whole number " : "") + "from " +
                                  print_number(field.allowed.low) + " to " +
                                  print_number(field.allowed.high));
    }
    out = {*value, token_};
    advance();
    return true;
  }

  bool numbers(std::span<const Field> fields, std::string_view form, std::span<Number> out) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (!number(fields[i], form, out[i])) {
        return false;
      }
    }
    return true;
  }

  bool val() {
    constexpr std::string_view form = "(VAL t1 t2 rate T Tr N)";
    enter();
    const std::span<const Field> fields = chart_fields::val;
    std::array<Number, 3> window;
    std::array<Number, 3> factors{{{1}, {1}, {1}}};
    if (!numbers(fields.first(3), form, window) ||
        (token_.kind == Kind::word && !numbers(fields.last(3), form, factors))) {
      return false;
    }
    if (window[1].value < window[0].value) {
      return expected(window[1].token, "the end t2 to be no earlier than the start t1");
    }
    chart_.from = window[0].value;
    chart_.to = window[1].value;
    chart_.rate = static_cast<int>(window[2].value);
    chart_.time_scale = factors[0].value;
    chart_.transposition = factors[1].value;
    chart_.amplitude_scale = factors[2].value;
    return close("VAL");
  }

  bool frm() {
    const ChartToken keyword = enter();
    std::vector<Point>& points = chart_.envelope;
    bool heard = false;
    do {
      std::array<Number, 2> pair;
      if (!numbers(chart_fields::frm, "(FRM y1 x1 y2 x2 …)", pair)) {
        return false;
      }
      if (!points.empty() && pair[1].value < points.back().x) {
        return expected(pair[1].token, "x to be at least " + print_number(points.back().x) +
                                           ", as each FRM point is y and then a rising x");
      }
      if (points.size() == limits::points) {
        return fail(pair[0].token, "FRM can have " + std::to_string(limits::points) + " points");
      }
      points.push_back({pair[1].value, pair[0].value});
      heard = heard || pair[0].value != 0;
    } while (token_.kind == Kind::word || points.size() < 2);
    return close("FRM") && (heard || fail(keyword, "FRM needs a point whose height is not 0"));
  }

  bool esp() {
    const ChartToken keyword = enter();
    std::map<int, double> sums;
    do {
      std::array<Number, 2> pair;
      if (!numbers(chart_fields::esp, "(ESP order1 amplitude1 …)", pair)) {
        return false;
      }
      chart_.spectrum.push_back({static_cast<int>(pair[0].value), pair[1].value});
      sums[chart_.spectrum.back().order] += pair[1].value;
      if (sums.size() > limits::wave_partials) {
        return fail(pair[0].token,
                    "ESP can have " + std::to_string(limits::wave_partials) + " harmonics");
      }
    } while (token_.kind == Kind::word);
    const bool heard =
        std::any_of(sums.begin(), sums.end(), [](auto sum) { return sum.second != 0; });
    return close("ESP") && (heard || fail(keyword, "ESP needs an amplitude that is not 0"));
  }

  bool instrument() {
    enter();
    if (token_.kind != Kind::word || is_chart_keyword(token_.text) ||
        token_.text.size() > limits::name_bytes) {
      return expected(token_, "the instrument's name, one short word that is no keyword");
    }
    const auto index = static_cast<std::uint32_t>(chart_.instruments.size());
    if (!instruments_.try_emplace(fold_case(token_.text), index).second) {
      return fail(token_, "there is already an instrument " + in_quotes(token_.text));
    }
    chart_.instruments.push_back({std::string(token_.text), {}});
    advance();
    std::vector<Chart::InstrumentGrain>& grains = chart_.instruments.back().grains;
    while (token_.kind == Kind::open && !is_chart_keyword(after_.text)) {
      if (!grain(grains)) {
        return false;
      }
    }
    return grains.empty() ? missing("a grain (td fb I d fi o)") : close("INS");
  }

  bool grain(std::vector<Chart::InstrumentGrain>& grains) {
    advance();
    std::array<Number, 6> n;
    if (!numbers(chart_fields::grain, "a grain of six numbers (td fb I d fi o)", n)) {
      return false;
    }
    if (n[0].value < 0 && !grains.empty()) {
      return expected(n[0].token, "td to be 0 or more, as grains play in order");
    }
    const Range lengths = parameter(LaneId::duration).allowed;
    if (n[3].value != 0 && (n[3].value < lengths.low || n[3].value > lengths.high)) {
      return expected(n[3].token, "d (the length in ms) to be from " + print_number(lengths.low) +
                                      " to " + print_number(lengths.high));
    }
    grains.push_back({n[0].value, n[1].value, n[2].value, n[3].value, n[4].value, n[5].value});
    return close("a grain of six numbers (td fb I d fi o)");
  }

  bool block() {
    const ChartToken keyword = enter();
    std::array<Number, 2> window{{{chart_.from, token_}, {chart_.to, after_}}};
    constexpr std::array<std::string_view, 2> placeholders{"ta", "tb"};
    for (std::size_t i = 0; i < window.size(); ++i) {
      if (equal_ignoring_case(token_.text, placeholders[i])) {
        if (i == 0 || !equal_ignoring_case(window[0].token.text, placeholders[0])) {
          warn(token_, "the words ta and tb are read as VAL's t1 and t2");
        }
        advance();
      } else if (!number(chart_fields::exe[i], "(EXE ta tb)", window[i])) {
        return false;
      }
    }
    if (window[1].value < window[0].value) {
      return expected(window[1].token, "the end tb to be no earlier than the start ta");
    }
    chart_.blocks.push_back({window[0].value, window[1].value, {}, keyword.place});
    if (!close("EXE")) {
      return false;
    }
    while (token_.kind == Kind::open && after_.kind == Kind::word &&
           !is_chart_keyword(after_.text)) {
      if (!note()) {
        return false;
      }
    }
    if (!at("STP")) {
      return missing("a note, or (STP) to end the block");
    }
    enter();
    return close("STP");
  }

  bool note() {
    constexpr std::string_view form = "a note (name start duration hertz amplitude)";
    const ChartToken name = enter();
    const auto found = instruments_.find(fold_case(name.text));
    if (found == instruments_.end()) {
      return unknown_instrument(name);
    }
    std::array<Number, 4> n;
    if (!numbers(chart_fields::note, form, n)) {
      return false;
    }
    chart_.blocks.back().notes.push_back(
        {found->second, n[0].value, n[1].value, n[2].value, n[3].value, name.place});
    return close(form);
  }

  bool unknown_instrument(const ChartToken& name) {
    std::vector<std::string_view> known;
    if (token_.kind == Kind::close) {
      known.emplace_back("STP");
    } else {
      for (std::size_t i = 0; i < std::min(chart_.instruments.size(), most_suggestions); ++i) {
        known.emplace_back(chart_.instruments[i].name);
      }
    }
    return fail(name, "unknown instrument " + in_quotes(name.text) +
                          ": expected a name that an INS defines" +
                          suggestion(first_bytes(name.text, limits::name_bytes), known));
  }

  ChartLexer lexer_;
  ChartToken token_;
  ChartToken after_;
  ChartReading& reading_;
  Chart& chart_;
  std::map<std::string, std::uint32_t> instruments_;
};

}  // namespace

ChartReading parse_chart(std::string_view text) {
  ChartReading reading;
  Parser(text, reading).chart();
  return reading;
}

}  // namespace quern
