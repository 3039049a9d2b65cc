#include "engine/link/link.h"

#include "engine/base/limits.h"
#include "engine/base/text.h"
#include "engine/compose/generator.h"
#include "engine/link/frame.h"
#include "engine/link/patch_coder.h"
#include "engine/patch/json.h"
#include "engine/patch/schema.h"
#include "engine/patch/validate.h"
#include "engine/score/chart_reader.h"

namespace quern {
namespace {

using namespace links;

// The kinds of version 1, after the bare seed. Later versions take the letters from E on.
constexpr int version = 1;
constexpr char edited_seed_kind = 'B';
constexpr char patch_kind = 'C';
constexpr char chart_kind = 'D';

constexpr std::uint64_t seed_count = std::uint64_t{1} << 32;
constexpr int patch_memory_bits = 15;
constexpr int chart_memory_bits = 18;
constexpr std::size_t longest_chart = std::size_t{1} << 20;
constexpr std::string_view usual_chart =
    "; the grains of a note\n(VAL 0 10 48000)\n(FRM 0 0 100 20 0 720)\n(ESP 1 100 2 50)\n(INS A\n"
    "  (0 1 60 400 0 0.5))\n(EXE 0 10)\n(A 0 1 440 100)\n(STP)\n(FIM)\n";

Error damaged() { return {"the link is damaged, or holds more than a patch may"}; }

Patch base_of(std::uint32_t seed) { return without_default_lanes(generate(seed)); }

Frame bare_seed(std::uint32_t seed) {
  Frame frame{bare_seed_kind, Digits(bare_seed_digits)};
  for (std::size_t i = bare_seed_digits; i-- > 0; seed /= radix) {
    frame.body[i] = seed % radix;
  }
  return frame;
}

Likeness likeness_of(char kind) { return kind == patch_kind ? Likeness::none : Likeness::close; }

/// Empty where the content is too large.
std::string fragment_of(ValueCoder& coder, char kind) {
  const std::string fragment = write_frame({kind, coder.digits().finish()});
  return coder.failed() || fragment.size() > limits::link_bytes ? "" : fragment;
}

/// Empty too where it is sure to be longer than a `rival` that is not empty.
std::string patch_fragment(char kind, Patch base, const Patch& goal, const std::string& rival) {
  ValueCoder coder(DigitCoder(), patch_memory_bits);
  if (!rival.empty()) {
    coder.limit_digits(rival.size());
  }
  if (kind == edited_seed_kind) {
    coder.uniform(goal.seed, seed_count);
  }
  code_patch(coder, base, &goal, likeness_of(kind), version);
  return fragment_of(coder, kind);
}

Error too_large(const std::string& what) {
  return {"the " + what + " is too large for a link, whose limit is " +
          std::to_string(limits::link_bytes >> 10) + " KiB; save it as a file"};
}

Result<LinkContent> read_patch_body(const Frame& frame) {
  ValueCoder coder(DigitCoder(frame.body), patch_memory_bits);
  Patch patch;
  if (frame.kind == edited_seed_kind) {
    patch = base_of(static_cast<std::uint32_t>(coder.uniform(0, seed_count)));
  }
  code_patch(coder, patch, nullptr, likeness_of(frame.kind), version);
  if (coder.failed()) {
    return damaged();
  }
  if (const Status valid = validate(patch); !valid) {
    return valid.error().in("the link");
  }
  return LinkContent(std::move(patch));
}

Result<LinkContent> read_chart_body(const Frame& frame) {
  ValueCoder coder(DigitCoder(frame.body), chart_memory_bits);
  coder.expect_text(usual_chart);
  std::string chart = coder.text("", longest_chart);
  return coder.failed() ? Result<LinkContent>(damaged()) : LinkContent(std::move(chart));
}

Result<LinkContent> read_seed_body(const Frame& frame) {
  std::uint64_t seed = 0;
  for (const std::uint8_t digit : frame.body) {
    seed = seed * radix + digit;
  }
  return seed < seed_count ? LinkContent(base_of(static_cast<std::uint32_t>(seed)))
                           : Result<LinkContent>(damaged());
}

}  // namespace

Result<std::string> make_link(const Patch& patch) {
  QUERN_TRY(validate(patch));
  const Patch goal = without_default_lanes(patch);
  Patch base = base_of(goal.seed);
  if (schema::same(schema::Node(goal), schema::Node(base))) {
    return write_frame(bare_seed(goal.seed));
  }
  // The likelier kind goes first, so that the other can give up early.
  std::string edited;
  std::string whole;
  if (goal.name == base.name) {
    edited = patch_fragment(edited_seed_kind, std::move(base), goal, "");
    whole = patch_fragment(patch_kind, {}, goal, edited);
  } else {
    whole = patch_fragment(patch_kind, {}, goal, "");
    edited = patch_fragment(edited_seed_kind, std::move(base), goal, whole);
  }
  if (edited.empty() && whole.empty()) {
    return too_large("patch");
  }
  return whole.empty() || (!edited.empty() && edited.size() < whole.size()) ? edited : whole;
}

Result<std::string> make_chart_link(std::string_view chart) {
  ValueCoder coder(DigitCoder(), chart_memory_bits);
  coder.expect_text(usual_chart);
  coder.text(chart, longest_chart);
  const std::string fragment = fragment_of(coder, chart_kind);
  return fragment.empty() ? Result<std::string>(too_large("chart")) : fragment;
}

Result<LinkContent> read_link(std::string_view text) {
  const auto frame = read_frame(text);
  QUERN_TRY(frame);
  switch (frame->kind) {
    case bare_seed_kind:
      return read_seed_body(*frame);
    case edited_seed_kind:
    case patch_kind:
      return read_patch_body(*frame);
    case chart_kind:
      return read_chart_body(*frame);
    default:
      return Error{"the link has a format version from a newer Quern; update, or reload the page"};
  }
}

bool looks_like_link(std::string_view text) {
  text = trim(text);
  // A patch's names and a chart's comments may quote a link.
  if (text.starts_with('{') || text.starts_with(';')) {
    return false;
  }
  // Above other lines, "#" more likely starts a comment in a grain list.
  const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n"));
  const bool one_line = text.find_first_of("\r\n") == text.npos;
  const bool fragment = word.starts_with('#') || word.starts_with("%23");
  const bool url = word.find("://") != word.npos;
  return ((one_line && fragment) || url || read_frame(text)) && !looks_like_chart(text);
}

}  // namespace quern
