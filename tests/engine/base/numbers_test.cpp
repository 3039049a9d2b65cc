#include "engine/base/numbers.h"

#include <catch2/catch_test_macros.hpp>
#include <cmath>
#include <cstdlib>

#include "engine/base/bits.h"
#include "engine/dsp/random.h"

using namespace quern;

TEST_CASE("Numbers print in the fewest digits") {
  CHECK(print_number(0.1) == "0.1");
  CHECK(print_number(0.1 + 0.2) == "0.30000000000000004");
  CHECK(print_number(1.0 / 3) == "0.3333333333333333");
  CHECK(print_number(-440) == "-440");
  CHECK(print_number(4294967296) == "4294967296");
  CHECK(print_number(-0.0) == "0");
  CHECK(print_number(0.000001) == "0.000001");
  CHECK(print_number(1.5e-9) == "1.5e-9");
  CHECK(print_number(1e23) == "1e23");
  CHECK(print_number(5e-324) == "5e-324");
  CHECK(print_number(1.7976931348623157e308) == "1.7976931348623157e308");
}

TEST_CASE("Any double reads back exactly, by our parser and by the C library's") {
  Random random(1);
  int wrong = 0;
  for (int i = 0; i < 6000; ++i) {
    const double value = i % 3 == 0   ? bits_as<double>(random.bits())
                         : i % 3 == 1 ? random.between(-100, 100)
                                      : random.below(1'000'000) / 1000.0;
    const std::string text = print_number(value);
    const bool exact = parse_number(text) == value && std::strtod(text.c_str(), nullptr) == value &&
                       from_decimal(to_decimal(value)) == value;
    wrong += exact || !std::isfinite(value) ? 0 : 1;
  }
  CHECK(wrong == 0);
}

TEST_CASE("Parsing takes the signs and marks that people type") {
  CHECK(parse_number(" +.5 ") == 0.5);
  CHECK(parse_number("−1.5E−3") == -0.0015);
  CHECK(parse_number("–7.") == -7);
  CHECK(parse_number("1,25", ',') == 1.25);
  CHECK(parse_number("1e-999") == 0);
  // Just above the tie between two doubles, which only the last digit shows.
  CHECK(parse_number("9007199254740993.00000000000000000001") == 9007199254740994.0);
}

TEST_CASE("Parsing refuses whatever is not one finite number") {
  for (const char* text : {"", "-", ".", "1,5", "1 2", "1e", "--1", "0x10", "nan", "inf", "1e999",
                           "1e99999999999999999999", "5 ms"}) {
    CHECK_FALSE(parse_number(text));
  }
}

TEST_CASE("Fixed decimals and significant digits round to the nearest") {
  CHECK(print_fixed(0.5, 9) == "0.500000000");
  CHECK(print_fixed(-2.0 / 3, 3) == "-0.667");
  CHECK(print_fixed(-1e-12, 3) == "0.000");
  CHECK(print_fixed(41.7, 0) == "42");
  CHECK(round_to_digits(1234.5678, 3) == 1230);
  CHECK(round_to_digits(-0.099996, 3) == -0.1);
  CHECK(round_to_digits(0, 3) == 0);
}
