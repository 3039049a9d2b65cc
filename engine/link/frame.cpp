#include "engine/link/frame.h"

#include <algorithm>
#include <optional>

#include "engine/base/limits.h"
#include "engine/base/text.h"

namespace quern::links {
namespace {

constexpr std::size_t check_size = 3;
/// A length's digit gives 31 values, and says whether another follows.
constexpr std::size_t length_radix = radix / 2;

/// The characters as a number, modulo the largest prime that three digits hold. So any one wrong
/// character, and any two neighbours wrong or swapped, change it.
std::string check_of(std::string_view characters) {
  constexpr std::size_t prime = 238321;
  std::size_t remainder = 1;
  for (const char c : characters) {
    remainder = (remainder * radix + alphabet.find(c)) % prime;
  }
  remainder = remainder * 1009 % prime;  // so that no slip in the last digit is undone by one here
  return {alphabet[remainder / radix / radix], alphabet[remainder / radix % radix],
          alphabet[remainder % radix]};
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string code = text[i] == '%' ? lower_case(text.substr(i + 1, 2)) : "";
    if (code.size() == 2 && code.find_first_not_of(hex_digits) == std::string::npos) {
      plain += static_cast<char>(hex_digits.find(code[0]) * 16 + hex_digits.find(code[1]));
      i += 2;
    } else {
      plain += text[i];
    }
  }
  return plain;
}

struct Sizes {
  std::size_t header = 1;
  std::size_t body = 0;

  [[nodiscard]] std::size_t whole() const { return header + body + check_size; }
};

/// None where the characters end within the header.
std::optional<Sizes> sizes_of(std::string_view characters) {
  if (characters.starts_with(bare_seed_kind)) {
    return Sizes{.body = bare_seed_digits};
  }
  Sizes sizes;
  while (sizes.header < characters.size()) {
    const std::size_t digit = alphabet.find(characters[sizes.header++]);
    sizes.body = std::min(sizes.body * length_radix + digit % length_radix, limits::link_bytes);
    if (digit < length_radix) {
      return sizes;
    }
  }
  return std::nullopt;
}

Error too_long() {
  return {"the link is longer than the limit of " + std::to_string(limits::link_bytes >> 10) +
          " KiB"};
}

Result<Frame> checked(std::string_view characters) {
  if (characters.size() > limits::link_bytes) {
    return too_long();
  }
  if (characters.empty()) {
    return Error{"the link is cut short: nothing follows its #"};
  }
  if (characters[0] < 'A' || characters[0] > 'Z') {
    return Error{"this is not a Quern link, or it is damaged"};
  }
  const auto sizes = sizes_of(characters);
  if (!sizes || sizes->whole() > characters.size()) {
    const std::string detail = sizes ? ": " + std::to_string(characters.size()) + " of its " +
                                           std::to_string(sizes->whole()) + " characters are here"
                                     : "";
    return Error{"the link is cut short (truncated)" + detail + "; copy all of it again"};
  }
  const std::string_view content = characters.substr(0, sizes->header + sizes->body);
  if (characters.substr(content.size()) != check_of(content)) {
    return Error{"the link is damaged: a character is wrong or extra; copy it again"};
  }
  Frame frame{characters[0]};
  for (const char c : content.substr(sizes->header)) {
    frame.body.push_back(static_cast<std::uint8_t>(alphabet.find(c)));
  }
  return frame;
}

/// Mail breaks long links over lines, and may start each with ">".
std::string rejoined(std::string_view text) {
  std::string characters;
  for (const char c : text) {
    if (alphabet.find(c) != alphabet.npos) {
      characters += c;
    } else if (static_cast<unsigned char>(c) < 0x80 && c > ' ' && c != '>') {
      break;
    }
  }
  const auto sizes = sizes_of(characters);
  return sizes ? characters.substr(0, sizes->whole()) : characters;
}

Result<Frame> read_fragment(std::string_view text) {
  const std::string_view run = text.substr(0, text.find_first_not_of(alphabet));
  auto frame = checked(run);
  if (!frame) {
    const std::string joined = rejoined(text);
    if (auto mended = checked(joined); mended && joined.size() > run.size()) {
      return mended;
    }
  }
  return frame;
}

}  // namespace

std::string write_frame(const Frame& frame) {
  std::string text;
  if (frame.kind != bare_seed_kind) {
    text = alphabet[frame.body.size() % length_radix];
    for (std::size_t rest = frame.body.size() / length_radix; rest > 0; rest /= length_radix) {
      text.insert(text.begin(), alphabet[length_radix + rest % length_radix]);
    }
  }
  text.insert(text.begin(), frame.kind);
  for (const std::uint8_t digit : frame.body) {
    text += alphabet[digit];
  }
  return "#" + text + check_of(text);
}

Result<Frame> read_frame(std::string_view text) {
  if (text.size() > 4 * limits::link_bytes) {  // room for a URL, and for percent-encoding
    return too_long();
  }
  // A link that has passed through two redirects is encoded twice.
  const std::string plain = percent_decoded(percent_decoded(trim(text)));
  std::size_t mark = plain.find('#');
  if (mark == std::string::npos) {
    const bool is_url = plain.find('/') != std::string::npos;
    return is_url ? Error{"the link is cut short: it has no # and so holds no piece"}
                  : read_fragment(plain);
  }
  const auto first = read_fragment(std::string_view(plain).substr(mark + 1));
  while (!first && (mark = plain.find('#', mark + 1)) != std::string::npos) {
    if (auto later = read_fragment(std::string_view(plain).substr(mark + 1))) {
      return later;
    }
  }
  return first;
}

}  // namespace quern::links
