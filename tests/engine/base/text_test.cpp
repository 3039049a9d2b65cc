#include "engine/base/text.h"

#include <catch2/catch_test_macros.hpp>
#include <string>

#include "engine/base/hash.h"

using namespace quern;
using namespace std::string_literals;

namespace {

template <typename Unit>
std::string bytes_of(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

std::string decoded(const std::string& bytes) {
  const auto text = decode_text(bytes);
  return text ? *text : "error: " + text.error().message;
}

}  // namespace

TEST_CASE("UTF-8, UTF-16 and UTF-32 give the same text, marked or not") {
  const std::string clean = "name: Grüße 音 🎵\nnext";
  CHECK(decoded(clean) == clean);
  CHECK(decoded("\xef\xbb\xbf" + clean) == clean);
  for (const bool big_endian : {false, true}) {
    CHECK(decoded(bytes_of<char16_t>(u"\ufeffname: Grüße 音 🎵\r\nnext", big_endian)) == clean);
    CHECK(decoded(bytes_of<char16_t>(u"name: Grüße 音 🎵\r\nnext", big_endian)) == clean);
    CHECK(decoded(bytes_of<char32_t>(U"\ufeffname: Grüße 音 🎵\nnext", big_endian)) == clean);
    CHECK(decoded(bytes_of<char32_t>(U"name: Grüße 音 🎵\nnext", big_endian)) == clean);
  }
}

TEST_CASE("Every kind of line end becomes LF, and a DOS end mark goes") {
  CHECK(decoded("a\r\nb\rc\nd\r\r\ne\r\n\r\n\x1a") == "a\nb\nc\nd\ne\n\n");
}

TEST_CASE("Text that is not UTF-8 is read as Windows-1252, with a warning") {
  Warnings warnings;
  CHECK(*decode_text("caf\xe9 \x80 \x96 \x9f", &warnings) == "café € – Ÿ");
  CHECK(warnings.size() == 1);
  CHECK(*decode_text("café", &warnings) == "café");
  CHECK(warnings.size() == 1);
  CHECK(decoded("mixed: é and \xe9") == "mixed: é and é");
}

TEST_CASE("Binary data and broken wide text are refused") {
  CHECK(decoded("RIFF\x24\x08\0\0WAVEfmt "s) == "error: this is binary data, not text");
  CHECK(decoded("\xff\xfe"
                "a\0b"s)
            .starts_with("error: the UTF-16 text is damaged"));
  CHECK(decoded("\xff\xfe"
                "a\0\0\xd8"s)
            .starts_with("error: the UTF-16 text is damaged"));
  CHECK(decoded("").empty());
}

TEST_CASE("Overlong forms, surrogates and cut characters are not UTF-8") {
  CHECK(is_utf8("\xf4\x8f\xbf\xbf"));
  for (const char* bad :
       {"\xc0\xaf", "\xe0\x80\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80", "\xe2\x82", "\x80"}) {
    CHECK_FALSE(is_utf8(bad));
  }
}

TEST_CASE("A character has its code and its size, and a stray byte is one of its own") {
  CHECK(first_character("音a").code == U'音');
  CHECK(first_character("🎵").bytes == 4);
  CHECK(first_character("\xc0\xa8").code == U'\ufffd');  // an overlong "("
  CHECK(first_character("\xe2\x82").bytes == 1);
  CHECK(is_utf8("\ufffd"));
}

TEST_CASE("The nearest word allows for slips, case and abbreviation") {
  const std::string_view known[]{"pan", "pitch", "frequency", "gain", "duration", "drive"};
  CHECK(nearest_word("ptich", known) == "pitch");
  CHECK(nearest_word("GAIN", known) == "gain");
  CHECK(nearest_word("freq", known) == "frequency");
  CHECK(nearest_word("duration_ms", known) == "duration");
  CHECK(suggestion("pam", known) == "; did you mean \"pan\"?");
  CHECK(suggestion("pam", {}).empty());
}

TEST_CASE("Quoted text stays on one short line of whole characters") {
  CHECK(in_quotes("a\nb\x1b[0m\xff") == "\"a?b?[0m?\"");
  CHECK(in_quotes(std::string(79, 'x') + "é") == '"' + std::string(79, 'x') + "…\"");
  CHECK(trim("\u00a0 \tword é\u200b\n") == "word é");
  CHECK(place_in_text("one\néé!", 8) == "line 2, column 3");
}

TEST_CASE("SHA-256 gives the digests of the FIPS 180 examples") {
  CHECK(sha256_hex("") == "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  CHECK(sha256_hex("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
  CHECK(sha256_hex("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq") ==
        "248d6a61d20638b8e5c026930c3e6039a33ce45964ff2167f6ecedd419db06c1");
  CHECK(sha256_hex(std::string(1'000'000, 'a')) ==
        "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0");
  CHECK(content_hash("abc") == "ba7816bf8f01cfea");
}

TEST_CASE("a file has the same hash however it is read, and reading in order fetches it once") {
  const std::string million(1'000'000, 'a');
  std::size_t fetched = 0;
  const FileView file(million.size(), [&](std::size_t offset, std::span<char> out) {
    fetched += million.copy(out.data(), out.size(), offset);
  });
  HashedFile in_order(file);
  for (FileView rest = in_order.view(); !rest.empty(); rest = rest.slice(999)) {
    (void)rest.head(999);
  }
  CHECK(in_order.content_hash() == "cdc76e5c9914fb92");
  CHECK(fetched == million.size());

  HashedFile jumping("abcdbcdecdefdefgefghfghighijhijkijkljklmklmnlmnomnopnopq");
  CHECK(jumping.view().slice(53).head(9) == "opq");
  CHECK(jumping.view().head(5) == "abcdb");
  CHECK(jumping.view().slice(2).head(7) == "cdbcdec");
  CHECK(jumping.view().slice(10).head(2) == "ef");
  CHECK(jumping.content_hash() == "248d6a61d20638b8");
}
