// Orders and coefficients of Cartesian and pure functions.
// Cartesian: x^a y^b z^c with a descending, then b descending. Pure: Racah-normalised real solid harmonics without the
// Condon-Shortley sign, m = 0, +1, -1, +2, -2, ...; +m is the cosine.
#pragma once

#include <array>
#include <span>

namespace cuest {

// The highest degree for which solidHarmonicTerms has a table.
inline constexpr int kMaxHarmonicL = 16;

constexpr int numCartesian(int l) { return (l + 1) * (l + 2) / 2; }
constexpr int numPure(int l) { return 2 * l + 1; }

// The place of x^a y^b z^c within its shell.
constexpr int cartesianIndex(int /*a*/, int b, int c) { return (b + c) * (b + c + 1) / 2 + c; }

// Monomials are numbered by degree, and within a degree in the Cartesian order: 1, x, y, z, xx, ...
constexpr int firstMonomial(int degree) { return degree * (degree + 1) * (degree + 2) / 6; }

constexpr std::array<int, 3> cartesianPowers(int l, int index) {
  int rest = 0;
  while ((rest + 1) * (rest + 2) / 2 <= index) ++rest;
  const int c = index - rest * (rest + 1) / 2;
  return {l - rest, rest - c, c};
}

constexpr double factorial(int n) {
  double product = 1;
  for (int k = 2; k <= n; ++k) product *= k;
  return product;
}

constexpr double binomial(int n, int k) {
  double product = k < 0 || k > n ? 0 : 1;
  for (int i = 1; i <= k; ++i) product = product * (n - k + i) / i;
  return product;
}

// Newton's iteration from above, for x > 0: std::sqrt is not constexpr in C++20.
constexpr double constantSqrt(double x) {
  long double root = x < 1 ? 1 : x;
  for (long double next = (root + x / root) / 2; next < root; next = (root + x / root) / 2) root = next;
  return static_cast<double>(root);
}

// The coefficient of a Cartesian monomial in a solid harmonic. S_lm is the real or imaginary part of (x + iy)^m times
// sum_t (-1/4)^t C(l,t) C(l-t,m+t) (x^2 + y^2)^t z^(l-m-2t), times a norm.
constexpr double solidHarmonicCoefficient(int l, int pureIndex, int cartesian) {
  const int m = (pureIndex + 1) / 2;
  const int sine = pureIndex > 0 && pureIndex % 2 == 0;
  const auto [a, b, c] = cartesianPowers(l, cartesian);
  if (a + b < m || (a + b - m) % 2 != 0 || b % 2 != sine) return 0;
  const int t = (a + b - m) / 2;
  double sum = 0;
  for (int u = 0; u <= t && 2 * u <= b; ++u) {
    const int k = b - 2 * u;  // the power of iy
    sum += (k / 2 % 2 ? -1 : 1) * binomial(t, u) * binomial(m, k);
  }
  for (int i = 0; i < t; ++i) sum *= -0.25;
  const double norm = constantSqrt((m ? 2 : 1) * factorial(l + m) * factorial(l - m)) / ((1 << m) * factorial(l));
  return norm * binomial(l, t) * binomial(l - t, m + t) * sum;
}

struct HarmonicTerm {
  int pure;
  int cartesian;
  double coefficient;
};

// The nonzero coefficients of degree l, ordered by pure index.
std::span<const HarmonicTerm> solidHarmonicTerms(int l);

}  // namespace cuest
