// The fitted Coulomb matrix: d[Q] = sum B[pair][Q] D[pair], then J[pair] = sum B[pair][Q] d[Q].
#pragma once

#include <span>
#include <vector>

#include "kernels/fitting/plan.h"

namespace cuest {

class FittedCoulomb {
 public:
  FittedCoulomb(Arena& arena, const FittingPlan& plan);

  void run(ConstMatrix density, Matrix coulomb) const;

  // Returns d alone, dropped indices too.
  std::vector<double> fit(ConstMatrix density) const;

 private:
  // Each worker has a share of the pairs.
  std::span<double> shareOf(std::span<double> pairs, size_t share) const;
  void packDensity(ConstMatrix density) const;
  void fitColumns(size_t share, size_t begin, size_t end) const;
  void applyColumns(size_t share, size_t begin, size_t end) const;

  const FittingPlan& plan_;
  size_t pairsPerShare_;
  std::span<double> pairDensity_, pairCoulomb_;
  Matrix fittedShares_;  // the rows add up to d
};

}  // namespace cuest
