#include "kernels/xc/angular_terms.h"

#include "kernels/core/harmonics.h"

namespace cuest {
namespace {

// A derivative's orders along the axes are numbered as the monomial with those powers is.
void addTerm(AngularFactor& factor, double coefficient, const std::array<int, 3>& powers) {
  for (int order = 0; order <= 2; ++order) {
    for (int i = 0; i < numCartesian(order); ++i) {
      std::array<int, 3> lowered = powers;
      double product = coefficient;
      for (size_t axis = 0; axis < 3; ++axis) {
        for (int times = cartesianPowers(order, i)[axis]; times > 0; --times) product *= lowered[axis]--;
      }
      if (product == 0) continue;
      const auto [a, b, c] = lowered;
      factor[firstMonomial(order) + i].push_back({product, firstMonomial(a + b + c) + cartesianIndex(a, b, c)});
    }
  }
}

std::vector<std::vector<AngularFactor>> tabulate(bool pure) {
  std::vector<std::vector<AngularFactor>> table;
  for (int l = 0; l <= kMaxGridL; ++l) {
    std::vector<AngularFactor>& shell = table.emplace_back(pure ? numPure(l) : numCartesian(l));
    if (pure) {
      for (const HarmonicTerm& term : solidHarmonicTerms(l)) {
        addTerm(shell[term.pure], term.coefficient, cartesianPowers(l, term.cartesian));
      }
    } else {
      for (int i = 0; i < numCartesian(l); ++i) addTerm(shell[i], 1, cartesianPowers(l, i));
    }
  }
  return table;
}

}  // namespace

std::span<const AngularFactor> angularFactors(int l, bool pure) {
  // Never destroyed, since a call on another thread may outlast the process's exit handlers.
  static const auto& tables = *new std::array{tabulate(false), tabulate(true)};
  return tables[pure].at(l);
}

}  // namespace cuest
