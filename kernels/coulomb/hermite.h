// The bra side of the McMurchie-Davidson scheme. A product of two primitives is a sum of Hermite Gaussians: derivatives
// (d/dPx)^t (d/dPy)^u (d/dPz)^v of one Gaussian of unit charge at P. They are numbered by their degree t + u + v, and
// within a degree like Cartesian functions.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include "kernels/core/basis.h"
#include "kernels/coulomb/boys.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

inline constexpr int kMaxFirstL = 7;  // a fitting shell is a bra too, in the metric
inline constexpr int kMaxSecondL = 6;
inline constexpr int kMaxPairOrder = 2 * kMaxSecondL;
inline constexpr int kMaxPairRows = numCartesian(kMaxSecondL) * numCartesian(kMaxSecondL);

// A coefficient, and its three derivatives by the separation of the two shells.
inline constexpr int kNumDerivativeParts = 4;

// How many there are of degree up to `order`.
constexpr int numHermite(int order) { return (order + 1) * (order + 2) * (order + 3) / 6; }

constexpr int hermiteIndex(int t, int u, int v) { return numHermite(t + u + v - 1) + cartesianIndex(t, u, v); }

struct HermiteEntry {
  std::array<uint16_t, 3> raised;  // the indices with one more derivative along x, y and z
  // The recursion that gives its Coulomb integral: R^n = PQ[axis] R^(n+1)[parent] + multiplier R^(n+1)[grandparent].
  uint16_t axis, parent, grandparent;
  float multiplier;
};

inline constexpr auto kHermite = [] {
  std::array<HermiteEntry, numHermite(kMaxBoysOrder)> entries{};
  for (int degree = 0, index = 0; degree <= kMaxBoysOrder; ++degree) {
    for (int place = 0; place < numCartesian(degree); ++place) {
      const std::array<int, 3> powers = cartesianPowers(degree, place);
      const auto shifted = [&](int axis, int by) {
        std::array<int, 3> other = powers;
        other[axis] += by;
        return static_cast<uint16_t>(other[axis] < 0 ? 0 : hermiteIndex(other[0], other[1], other[2]));
      };
      // Step along the lowest power: from a power of 1, the second term drops out.
      uint16_t axis = 0;
      for (uint16_t other = 1; other < 3; ++other) {
        if (powers[other] > 0 && (powers[axis] == 0 || powers[other] < powers[axis])) axis = other;
      }
      entries[index++] = {{shifted(0, 1), shifted(1, 1), shifted(2, 1)},
                          axis,
                          shifted(axis, -1),
                          shifted(axis, -2),
                          static_cast<float>(powers[axis] - 1)};
    }
  }
  return entries;
}();

// Two shells whose products form the rows of a bra, in the order of PairList::forEachFunctionPair.
struct ShellProduct {
  ShellProduct(const PairList& pairs, const ShellPair& pair);
  // A lone pure shell, as its product with the constant 1.
  ShellProduct(const Shell& shell, const Vec3& centre);

  int order() const { return la + lb; }

  int la, lb;
  bool pure, diagonal;
  size_t numRows;
  uint32_t atomA, atomB;
  Vec3 centreA;
  double tolerance;  // what the integrals of one product of primitives may lose
};

// The Gaussian of unit charge that belongs to a product of primitives.
struct HermiteGaussian {
  HermiteGaussian() = default;
  HermiteGaussian(const ShellProduct& shells, const PrimitivePair& product);

  // The Boys argument from which the asymptotic form is good enough.
  // The floor keeps clear of that form's pole at 0.
  double asymptoticLimit(int order) const { return std::max(kBoysTables[order].limit - slack, order + 4.0); }

  Vec3 centre;
  double spread;  // 1 / exponent
  double shareA;  // dP/dA; dP/dB is the rest
  double slack;   // how much sooner a weak product may pass to the asymptotic form
};

// Sums derivatives by P and by the separation A - B into derivatives by the two atoms.
struct BraGradient {
  void add(const HermiteGaussian& gaussian, const Vec3& byCentre, const Vec3& bySeparation);
  void addTo(const ShellProduct& shells, std::span<double> gradient) const;

  Vec3 byA{}, byB{};
};

// The coefficients of the Hermite Gaussians in each row of a product of primitives. With Derivatives, a Coefficient
// holds the value and then its derivatives by the separation A - B, at fixed P.
template <bool Derivatives>
class HermiteExpansion {
 public:
  static constexpr int kNumParts = Derivatives ? kNumDerivativeParts : 1;
  using Coefficient = std::array<double, kNumParts>;

  HermiteExpansion(const ShellProduct& shells, const PrimitivePair& product);

  // Calls visit(row, hermiteIndex, const Coefficient&). Terms with the same row and index add up.
  template <class Visit>
  void forEachTerm(Visit&& visit) const {
    for (const Monomial& a : first_) {
      for (const Monomial& b : second_) {
        if (diagonal_ && b.function > a.function) break;
        const int row = (diagonal_ ? a.function * (a.function + 1) / 2 : a.function * secondSize_) + b.function;
        const auto [ax, ay, az] = a.powers;
        const auto [bx, by, bz] = b.powers;
        const Factor *x = axes_[0][ax][bx], *y = axes_[1][ay][by], *z = axes_[2][az][bz];
        const double scale = charge_ * a.coefficient * b.coefficient;
        for (int t = 0; t <= ax + bx; ++t) {
          for (int u = 0; u <= ay + by; ++u) {
            const double xy = scale * x[t].value * y[u].value;
            for (int v = 0; v <= az + bz; ++v) {
              Coefficient term{xy * z[v].value};
              if constexpr (Derivatives) {
                term[1] = scale * x[t].slope * y[u].value * z[v].value;
                term[2] = scale * x[t].value * y[u].slope * z[v].value;
                term[3] = xy * z[v].slope;
              }
              visit(row, hermiteIndex(t, u, v), term);
            }
          }
        }
      }
    }
  }

  struct Monomial {
    int function;
    std::array<int, 3> powers;
    double coefficient;
  };

 private:
  struct Factor {
    double value, slope;
  };

  static std::span<const Monomial> monomials(int l, bool pure);

  std::span<const Monomial> first_, second_;
  int secondSize_;
  bool diagonal_;
  double charge_;
  Factor axes_[3][kMaxFirstL + 1][kMaxSecondL + 1][kMaxFirstL + kMaxSecondL + 1];  // [axis][i][j][t], t <= i + j
};

// The elements of a density that belong to the rows of a shell pair, both triangles summed.
class PairDensity {
 public:
  PairDensity(const PairList& pairs, const ShellPair& pair, std::span<const double> density);

  // Sums the rows: hermite[part numHermite(order) + index].
  template <bool Derivatives>
  void contract(const ShellProduct& shells, const PrimitivePair& product, double* hermite) const;

 private:
  std::array<double, kMaxPairRows> rows_;
};

}  // namespace cuest
