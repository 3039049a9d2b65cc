// SHA-256 as FIPS 180-4 defines it.
#include "engine/base/hash.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "engine/base/text.h"

namespace quern {
namespace {

using State = std::array<std::uint32_t, 8>;
constexpr std::size_t block_bytes = 64;

/// The first 32 fractional bits of the square or cube roots of the first primes.
template <std::size_t count>
constexpr std::array<std::uint32_t, count> root_fractions(int degree) {
  std::array<std::uint32_t, count> fractions{};
  std::size_t found = 0;
  for (int n = 2; found < count; ++n) {
    int factor = 2;
    while (n % factor != 0) {
      ++factor;
    }
    if (factor == n) {
      double root = n;
      for (int i = 0; i < 32; ++i) {  // Newton's method
        root = ((degree - 1) * root + n / (degree == 2 ? root : root * root)) / degree;
      }
      fractions[found++] = static_cast<std::uint32_t>(static_cast<std::uint64_t>(root * 0x1p32));
    }
  }
  return fractions;
}

constexpr State initial_state = root_fractions<8>(2);
constexpr auto round_constants = root_fractions<64>(3);

void absorb(State& state, const std::uint8_t* block) {
  using std::rotr;
  std::array<std::uint32_t, 64> w{};
  for (std::size_t i = 0; i < 16; ++i) {
    const std::uint8_t* word = block + 4 * i;
    w[i] = std::uint32_t{word[0]} << 24 | word[1] << 16 | word[2] << 8 | word[3];
  }
  for (std::size_t i = 16; i < w.size(); ++i) {
    w[i] = w[i - 16] + (rotr(w[i - 15], 7) ^ rotr(w[i - 15], 18) ^ (w[i - 15] >> 3)) + w[i - 7] +
           (rotr(w[i - 2], 17) ^ rotr(w[i - 2], 19) ^ (w[i - 2] >> 10));
  }
  auto [a, b, c, d, e, f, g, h] = state;
  for (std::size_t i = 0; i < w.size(); ++i) {
    const std::uint32_t t1 = h + (rotr(e, 6) ^ rotr(e, 11) ^ rotr(e, 25)) + ((e & f) ^ (~e & g)) +
                             round_constants[i] + w[i];
    const std::uint32_t t2 =
        (rotr(a, 2) ^ rotr(a, 13) ^ rotr(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
    h = g;
    g = f;
    f = e;
    e = d + t1;
    d = c;
    c = b;
    b = a;
    a = t1 + t2;
  }
  const State mixed{a, b, c, d, e, f, g, h};
  for (std::size_t i = 0; i < state.size(); ++i) {
    state[i] += mixed[i];
  }
}

}  // namespace

std::string sha256_hex(const FileView& file) {
  constexpr std::size_t step = 4096 * block_bytes;
  const std::uint64_t bits = std::uint64_t{file.size()} * 8;
  State state = initial_state;
  std::string room;
  std::string_view bytes;
  for (FileView rest = file; !rest.empty(); rest = rest.slice(step)) {
    bytes = rest.slice(0, step).load(room);
    for (; bytes.size() >= block_bytes; bytes.remove_prefix(block_bytes)) {
      absorb(state, reinterpret_cast<const std::uint8_t*>(bytes.data()));
    }
  }
  std::array<std::uint8_t, 2 * block_bytes> tail{};
  std::copy(bytes.begin(), bytes.end(), tail.begin());
  tail[bytes.size()] = 0x80;
  const std::size_t end = bytes.size() + 9 <= block_bytes ? block_bytes : 2 * block_bytes;
  for (std::size_t i = 0; i < 8; ++i) {
    tail[end - 1 - i] = static_cast<std::uint8_t>(bits >> (8 * i));
  }
  for (std::size_t at = 0; at < end; at += block_bytes) {
    absorb(state, &tail[at]);
  }
  std::string hex;
  for (const std::uint32_t word : state) {
    for (int shift = 28; shift >= 0; shift -= 4) {
      hex += hex_digits[(word >> shift) & 15];
    }
  }
  return hex;
}

std::string content_hash(const FileView& file) {
  return sha256_hex(file).substr(0, content_hash_digits);
}

}  // namespace quern
