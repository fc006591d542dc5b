#include "kernels/coulomb/hermite.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace cuest {

ShellProduct::ShellProduct(const PairList& pairs, const ShellPair& pair)
    : la(pairs.basis.shells[pair.first].l),
      lb(pairs.basis.shells[pair.second].l),
      pure(pairs.basis.pure),
      diagonal(pair.first == pair.second),
      numRows(pair.numFunctionPairs),
      atomA(pairs.basis.shells[pair.first].atom),
      atomB(pairs.basis.shells[pair.second].atom),
      centreA(pairs.centres[atomA]),
      tolerance(pairs.primitiveThreshold(pair)) {}

ShellProduct::ShellProduct(const Shell& shell, const Vec3& centre)
    : la(shell.l),
      lb(0),
      pure(true),
      diagonal(false),
      numRows(numPure(shell.l)),
      atomA(shell.atom),
      atomB(shell.atom),
      centreA(centre),
      tolerance(0) {}

HermiteGaussian::HermiteGaussian(const ShellProduct& shells, const PrimitivePair& product)
    : spread(1 / (product.a + product.b)), shareA(product.a * spread) {
  for (int axis = 0; axis < 3; ++axis) centre[axis] = shells.centreA[axis] + product.fromA[axis];
  // The asymptotic form loses kBoysError of the bound at the table's limit, and at most e times more per unit below.
  const double allowance = shells.tolerance / (kBoysError * product.bound);
  slack = allowance > 1 ? std::log(allowance) : 0;
}

void BraGradient::add(const HermiteGaussian& gaussian, const Vec3& byCentre, const Vec3& bySeparation) {
  for (int axis = 0; axis < 3; ++axis) {
    const double partA = gaussian.shareA * byCentre[axis] + bySeparation[axis];
    byA[axis] += partA;
    byB[axis] += byCentre[axis] - partA;
  }
}

void BraGradient::addTo(const ShellProduct& shells, std::span<double> gradient) const {
  for (size_t axis = 0; axis < 3; ++axis) {
    gradient[3 * size_t{shells.atomA} + axis] += byA[axis];
    gradient[3 * size_t{shells.atomB} + axis] += byB[axis];
  }
}

template <bool Derivatives>
auto HermiteExpansion<Derivatives>::monomials(int l, bool pure) -> std::span<const Monomial> {
  static const auto tables = [] {
    std::array<std::array<std::vector<Monomial>, 2>, kMaxFirstL + 1> byDegree;
    for (int degree = 0; degree <= kMaxFirstL; ++degree) {
      auto& [cartesian, harmonic] = byDegree[degree];
      for (int i = 0; i < numCartesian(degree); ++i) cartesian.push_back({i, cartesianPowers(degree, i), 1});
      for (const HarmonicTerm& term : solidHarmonicTerms(degree)) {
        harmonic.push_back({term.pure, cartesianPowers(degree, term.cartesian), term.coefficient});
      }
    }
    return byDegree;
  }();
  return tables[l][pure];
}

template <bool Derivatives>
HermiteExpansion<Derivatives>::HermiteExpansion(const ShellProduct& shells, const PrimitivePair& product)
    : first_(monomials(shells.la, shells.pure)),
      second_(monomials(shells.lb, shells.pure)),
      secondSize_(second_.back().function + 1),
      diagonal_(shells.diagonal) {
  const double spread = 1 / (product.a + product.b), piSpread = std::numbers::pi * spread;
  charge_ = product.coefficient * piSpread * std::sqrt(piSpread);
  for (int axis = 0; axis < 3; ++axis) {
    auto& e = axes_[axis];
    for (int i = 0; i <= shells.la; ++i) {
      for (int j = 0; j <= shells.lb; ++j) {
        // E[t] for one more power of (x - A) is E[t - 1] / 2p + (P - A) E[t] + (t + 1) E[t + 1]; likewise for B.
        const int top = i + j;
        if (top == 0) {
          e[0][0][0].value = 1;
        } else {
          const Factor* lower = j > 0 ? e[i][j - 1] : e[i - 1][0];
          const double offset = j > 0 ? product.fromB[axis] : product.fromA[axis];
          for (int t = 0; t <= top; ++t) {
            e[i][j][t].value = (t > 0 ? 0.5 * spread * lower[t - 1].value : 0) +
                               (t < top ? offset * lower[t].value : 0) +
                               (t + 1 < top ? (t + 1) * lower[t + 1].value : 0);
          }
        }
        if constexpr (Derivatives) {
          // The separation enters through the decay of the product, P - A and P - B.
          for (int t = 0; t <= top; ++t) {
            double slope = 2 * product.a * product.fromA[axis] * e[i][j][t].value;
            if (i > 0 && t < top) slope -= i * product.b * spread * e[i - 1][j][t].value;
            if (j > 0 && t < top) slope += j * product.a * spread * e[i][j - 1][t].value;
            e[i][j][t].slope = slope;
          }
        }
      }
    }
  }
}

template class HermiteExpansion<false>;
template class HermiteExpansion<true>;

PairDensity::PairDensity(const PairList& pairs, const ShellPair& pair, std::span<const double> density) {
  const size_t size = pairs.basis.numFunctions;
  pairs.forEachFunctionPair(pair, [&](size_t row, size_t mu, size_t nu) {
    rows_[row] = density[mu * size + nu] + (mu == nu ? 0 : density[nu * size + mu]);
  });
}

template <bool Derivatives>
void PairDensity::contract(const ShellProduct& shells, const PrimitivePair& product, double* hermite) const {
  using Expansion = HermiteExpansion<Derivatives>;
  const int count = numHermite(shells.order());
  std::fill_n(hermite, Expansion::kNumParts * count, 0.0);
  Expansion(shells, product).forEachTerm([&](int row, int index, const auto& term) {
    for (int part = 0; part < Expansion::kNumParts; ++part) hermite[part * count + index] += rows_[row] * term[part];
  });
}

template void PairDensity::contract<false>(const ShellProduct&, const PrimitivePair&, double*) const;
template void PairDensity::contract<true>(const ShellProduct&, const PrimitivePair&, double*) const;

}  // namespace cuest
