// SHA-256 as FIPS 180-4 defines it.
#include "engine/base/hash.h"

#include <algorithm>
#include <array>
#include <bit>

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

void absorb(State& state, std::string_view block) {
  using std::rotr;
  std::array<std::uint32_t, 64> w{};
  for (std::size_t i = 0; i < 16; ++i) {
    const auto* word = reinterpret_cast<const std::uint8_t*>(&block[4 * i]);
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

Sha256::Sha256() : state_(initial_state) {}

void Sha256::add(std::string_view bytes) {
  size_ += bytes.size();
  while (!bytes.empty()) {
    std::string_view block = bytes.substr(0, block_bytes - unfinished_block_.size());
    bytes.remove_prefix(block.size());
    if (block.size() < block_bytes) {
      block = unfinished_block_.append(block);
    }
    if (block.size() == block_bytes) {
      absorb(state_, block);
      unfinished_block_.clear();
    }
  }
}

std::string Sha256::hex() const {
  std::string ending = "\x80";
  ending.append((0 - size_ - 9) % block_bytes, '\0');
  for (int shift = 56; shift >= 0; shift -= 8) {
    ending += static_cast<char>(8 * size_ >> shift);
  }
  Sha256 ended = *this;
  ended.add(ending);
  std::string digits;
  for (const std::uint32_t word : ended.state_) {
    for (int shift = 28; shift >= 0; shift -= 4) {
      digits += hex_digits[(word >> shift) & 15];
    }
  }
  return digits;
}

std::string sha256_hex(std::string_view bytes) {
  Sha256 hash;
  hash.add(bytes);
  return hash.hex();
}

std::string content_hash(std::string_view bytes) {
  return sha256_hex(bytes).substr(0, content_hash_digits);
}

FileView HashedFile::view() {
  return {file_.size(), [this](std::size_t offset, std::span<char> out) {
            file_.copy(offset, out);
            if (offset <= hash_.size() && hash_.size() < offset + out.size()) {
              const auto known = static_cast<std::size_t>(hash_.size()) - offset;
              hash_.add({&out[known], out.size() - known});
            }
          }};
}

std::string HashedFile::content_hash() {
  constexpr std::size_t step = 65536;
  std::string room;
  while (hash_.size() < file_.size()) {
    hash_.add(file_.slice(hash_.size(), step).load(room));
  }
  return hash_.hex().substr(0, content_hash_digits);
}

}  // namespace quern
