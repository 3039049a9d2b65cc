#include "engine/score/chart_reader.h"

#include "engine/base/text.h"
#include "engine/score/chart_compiler.h"
#include "engine/score/chart_lexer.h"
#include "engine/score/chart_parser.h"

namespace quern {
namespace {

constexpr const char* too_large = "a chart can be 256 MiB at most";

}  // namespace

ChartReading read_chart(std::string_view text) {
  if (text.size() > limits::score_bytes) {
    return {.error = ChartRemark{.message = too_large}};
  }
  ChartReading reading = parse_chart(text);
  if (!reading.error) {
    compile_chart(reading, text);
  }
  return reading;
}

Result<Piece> piece_from_chart(std::string_view bytes, Warnings* warnings) {
  if (bytes.size() > limits::score_bytes) {
    return Error{too_large};
  }
  const Result<std::string> text = decode_text(bytes, warnings);
  QUERN_TRY(text);
  ChartReading reading = read_chart(*text);
  if (reading.error) {
    return Error{reading.error->text()};
  }
  if (warnings != nullptr) {
    for (const ChartRemark& warning : reading.warnings) {
      warnings->push_back(warning.text());
    }
  }
  return *std::move(reading.piece);
}

bool looks_like_chart(std::string_view bytes) {
  if (bytes.size() > limits::score_bytes) {
    return false;
  }
  const Result<std::string> text = decode_text(bytes);
  if (!text) {
    return false;
  }
  ChartLexer lexer(*text);
  // A link may be pasted in brackets too, so the word counts.
  return lexer.next_but_comments().kind == ChartToken::Kind::open &&
         is_chart_keyword(lexer.next_but_comments().text);
}

}  // namespace quern
