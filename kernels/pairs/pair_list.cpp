#include "kernels/pairs/pair_list.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/core/parallel.h"

namespace cuest {

PrimitivePair multiplyPrimitives(int la, double a, double coefficientA, int lb, double b, double coefficientB,
                                 const Vec3& separation) {
  // Past this, exp gives 0, and slowly.
  constexpr double kUnderflow = 745;
  const double spread = 1 / (a + b), shareA = a * spread, shareB = b * spread;
  const auto [x, y, z] = separation;
  const double squaredDistance = x * x + y * y + z * z;
  const double decay = a * shareB * squaredDistance;
  PrimitivePair product{a, b, 0, {-shareB * x, -shareB * y, -shareB * z}, {shareA * x, shareA * y, shareA * z}, 0};
  if (decay > kUnderflow) return product;
  product.coefficient = coefficientA * coefficientB * std::exp(-decay);

  // The Gaussian's charge, or the potential at its centre where that is the larger number.
  const double piSpread = std::numbers::pi * spread;
  product.bound = std::abs(product.coefficient) * piSpread * std::max(std::sqrt(piSpread), 2.0);
  if (la + lb == 0) return product;
  // An angular factor is at most |r - A|^la. By Hölder's inequality, the mean of both is at most their value with
  // r - P stretched to `reach`, which bounds the (la + lb)-norm of |r - P| under the Gaussian.
  const double distance = std::sqrt(squaredDistance), reach = std::sqrt((la + lb + 2) * spread / 2);
  for (int i = 0; i < la; ++i) product.bound *= shareB * distance + reach;
  for (int i = 0; i < lb; ++i) product.bound *= shareA * distance + reach;
  return product;
}

PairList::PairList(Basis shells, std::vector<Vec3> atoms, double pairThreshold)
    : basis(std::move(shells)), centres(std::move(atoms)), threshold(pairThreshold) {
  std::vector<std::vector<ShellPair>> byFirst(basis.shells.size());
  parallelFor(byFirst.size(), [&](size_t first, size_t) {
    const size_t firstSize = basis.sizeOf(basis.shells[first]);
    for (size_t second = 0; second <= first; ++second) {
      const size_t size =
          second == first ? firstSize * (firstSize + 1) / 2 : firstSize * basis.sizeOf(basis.shells[second]);
      ShellPair pair{static_cast<uint32_t>(first), static_cast<uint32_t>(second), 0, size, 0};
      forEachPrimitivePair(pair, [&](const PrimitivePair& product) { pair.bound += product.bound; });
      if (second == first || !(pair.bound <= threshold)) byFirst[first].push_back(pair);
    }
  });
  for (const std::vector<ShellPair>& row : byFirst) pairs.insert(pairs.end(), row.begin(), row.end());
  for (ShellPair& pair : pairs) {
    pair.firstFunctionPair = numFunctionPairs;
    numFunctionPairs += pair.numFunctionPairs;
  }
}

}  // namespace cuest
