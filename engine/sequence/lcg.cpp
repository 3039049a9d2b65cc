#include "engine/sequence/lcg.h"

#include <algorithm>
#include <numeric>

#include "engine/dsp/random.h"

namespace quern {
namespace {

/// No prime divides m more often than this, so no tail is longer.
constexpr std::uint64_t longest_tail = 32;

std::vector<std::uint64_t> prime_factors(std::uint64_t n) {
  std::vector<std::uint64_t> primes;
  for (std::uint64_t p = 2; p * p <= n; p += p == 2 ? 1 : 2) {
    if (n % p == 0) {
      primes.push_back(p);
      while (n % p == 0) {
        n /= p;
      }
    }
  }
  if (n > 1) {
    primes.push_back(n);
  }
  return primes;
}

/// The period of a seed that is on its cycle, where m is a power of the prime p. It divides the
/// number of invertible maps x → a·x + c, whose prime factors are p and those of p − 1.
std::uint64_t period_in_prime_power(const Lcg& lcg, std::uint64_t p) {
  std::vector<std::uint64_t> primes = prime_factors(p - 1);
  primes.push_back(p);
  std::uint64_t period = lcg.m * (p - 1);
  for (const std::uint64_t q : primes) {
    while (period % q == 0 && lcg_value(lcg, period / q) == lcg.seed % lcg.m) {
      period /= q;
    }
  }
  return period;
}

/// Hull–Dobell asks that this divides a − 1.
std::uint64_t full_period_stride(std::uint64_t m) {
  std::uint64_t stride = m % 4 == 0 ? 2 : 1;
  for (const std::uint64_t p : prime_factors(m)) {
    stride *= p;
  }
  return stride;
}

/// Uniform enough over 0 … count − 1.
std::uint64_t below(Random& random, std::uint64_t count) { return random.bits() % count; }

Lcg full_period_lcg(std::uint64_t m, Random& random) {
  const std::uint64_t stride = full_period_stride(m);
  Lcg lcg{.a = 1, .c = 1 + below(random, m - 1), .m = m, .seed = below(random, m)};
  if (stride < m) {
    lcg.a += stride * (1 + below(random, m / stride - 1));
  }
  while (std::gcd(lcg.c, m) != 1) {
    ++lcg.c;
  }
  return lcg;
}

/// Modulo a prime m = k·period + 1, most k-th powers have exactly that order.
std::optional<Lcg> lcg_in_prime_modulus(std::uint64_t period, Random& random) {
  for (std::uint64_t m = period + 1; m <= largest_modulus; m += period) {
    if (prime_factors(m).front() != m) {
      continue;
    }
    for (int attempt = 0; attempt < 200; ++attempt) {
      const std::uint64_t a = lcg_value({1 + below(random, m - 1), 0, m, 1}, (m - 1) / period);
      const Lcg lcg{a, below(random, m), m, below(random, m)};
      if (lcg_orbit(lcg) == Orbit{0, period}) {
        return lcg;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::uint64_t lcg_value(const Lcg& lcg, std::uint64_t steps) {
  const std::uint64_t m = lcg.m;
  std::uint64_t a = lcg.a % m;
  std::uint64_t c = lcg.c % m;
  std::uint64_t x = lcg.seed % m;
  // Two steps of (a, c) are one step of (a², a·c + c).
  for (; steps > 0; steps /= 2) {
    if (steps % 2 != 0) {
      x = (a * x + c) % m;
    }
    c = (a * c + c) % m;
    a = a * a % m;
  }
  return x;
}

std::vector<std::uint64_t> lcg_values(const Lcg& lcg, std::size_t count) {
  std::vector<std::uint64_t> values(count);
  std::uint64_t x = lcg.seed % lcg.m;
  for (std::uint64_t& value : values) {
    value = x;
    x = (lcg.a % lcg.m * x + lcg.c % lcg.m) % lcg.m;
  }
  return values;
}

Orbit lcg_orbit(const Lcg& lcg) {
  const std::uint64_t on_cycle = lcg_value(lcg, longest_tail);
  Orbit orbit;
  for (const std::uint64_t p : prime_factors(lcg.m)) {
    std::uint64_t power = p;
    while (lcg.m / power % p == 0) {
      power *= p;
    }
    orbit.period =
        std::lcm(orbit.period, period_in_prime_power({lcg.a, lcg.c, power, on_cycle}, p));
  }
  while (lcg_value(lcg, orbit.tail) != lcg_value(lcg, orbit.tail + orbit.period)) {
    ++orbit.tail;
  }
  return orbit;
}

std::vector<std::string> full_period_failures(const Lcg& lcg) {
  std::vector<std::string> failures;
  if (const std::uint64_t shared = std::gcd(lcg.c, lcg.m); shared != 1) {
    failures.push_back("gcd(c, m) is " + std::to_string(shared) + ", not 1");
  }
  std::string missing;
  for (const std::uint64_t p : prime_factors(lcg.m)) {
    if (lcg.a % p != 1) {
      missing += (missing.empty() ? "" : ", ") + std::to_string(p);
    }
  }
  if (!missing.empty()) {
    failures.push_back("a - 1 is not divisible by every prime factor of m (" + missing + ")");
  }
  if (lcg.m % 4 == 0 && lcg.a % 4 != 1) {
    failures.emplace_back("4 divides m but not a - 1");
  }
  return failures;
}

std::optional<Lcg> find_lcg(std::uint64_t period, std::uint32_t variant) {
  if (period < 1 || period > largest_modulus) {
    return std::nullopt;
  }
  if (period == 1) {
    return Lcg{1, 0, 2, variant % 2};
  }
  Random random(variant);
  // Where a full period forces a = 1, the values would only count round in equal steps.
  if (full_period_stride(period) == period) {
    if (const std::optional<Lcg> lcg = lcg_in_prime_modulus(period, random)) {
      return lcg;
    }
  }
  return full_period_lcg(period, random);
}

}  // namespace quern
