#include "engine/link/open.h"

#include "engine/base/text.h"
#include "engine/compose/generator.h"
#include "engine/compose/presets.h"
#include "engine/link/link.h"
#include "engine/patch/json.h"
#include "engine/score/chart_reader.h"

namespace quern {
namespace {

/// What follows a prefix such as "seed:", in any case.
std::optional<std::string_view> after(std::string_view prefix, std::string_view text) {
  text = trim(text);
  return equal_ignoring_case(text.substr(0, prefix.size()), prefix)
             ? std::optional(trim(text.substr(prefix.size())))
             : std::nullopt;
}

Result<Piece> open_link(std::string_view text, Warnings* warnings) {
  auto content = read_link(text);
  QUERN_TRY(content);
  if (Patch* patch = std::get_if<Patch>(&*content)) {
    return Piece{.patch = std::move(*patch)};
  }
  return piece_from_chart(*std::get_if<std::string>(&*content), warnings);
}

}  // namespace

bool names_a_piece(std::string_view text) {
  return after("seed:", text) || after("preset:", text) || looks_like_link(text);
}

Result<Piece> open_text(std::string_view bytes, Warnings* warnings) {
  if (bytes.size() > limits::score_bytes) {
    return Error{"the text is larger than the limit of " +
                 std::to_string(limits::score_bytes >> 20) + " MiB"};
  }
  const auto text = decode_text(bytes, warnings);
  QUERN_TRY(text);
  if (const auto seed = after("seed:", *text)) {
    if (seed->empty()) {
      return Error{"seed: needs a number or a word after it"};
    }
    return Piece{.patch = generate(seed_from_text(*seed))};
  }
  if (const auto name = after("preset:", *text)) {
    const auto preset = find_preset(*name);
    QUERN_TRY(preset);
    return open_text((*preset)->text, warnings);
  }
  if (looks_like_link(*text)) {
    return open_link(*text, warnings);
  }
  // What only starts like a chart or like JSON gets that reader's advice.
  const std::string_view start = trim(*text);
  if (start.starts_with(';') || start.starts_with('(') || looks_like_chart(start)) {
    return piece_from_chart(*text, warnings);
  }
  if (!start.starts_with('{') && !start.starts_with("//") && !start.starts_with("/*") &&
      !start.starts_with("```")) {
    return Error{(start.empty() ? "an empty text" : in_quotes(start)) +
                 " is not a patch, a chart, a link, seed:N or preset:NAME"};
  }
  auto patch = read_patch(*text, warnings);
  QUERN_TRY(patch);
  return Piece{.patch = *std::move(patch)};
}

Result<std::string> link_of(const Piece& piece) {
  if (!piece.score) {
    return make_link(piece.patch);
  }
  if (piece.score->kind == ScoreKind::chart) {
    return make_chart_link(piece.score->text);
  }
  return Error{"a grain list has no link; save it as a file"};
}

}  // namespace quern
