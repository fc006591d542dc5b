// The fitted Coulomb matrix: d[Q] = sum B[pair][Q] D[pair], then J[pair] = sum B[pair][Q] d[Q].
#pragma once

#include <span>

#include "kernels/fitting/plan.h"

namespace cuest {

class FittedCoulomb {
 public:
  FittedCoulomb(Arena& arena, const FittingPlan& plan);

  void run(ConstMatrix density, Matrix coulomb) const;

  // Returns d, dropped indices too. It lies in the scratch.
  std::span<const double> fit(ConstMatrix density) const;

 private:
  const FittingPlan& plan_;
  std::span<double> pairDensity_, pairCoulomb_, fitted_;
  Matrix shares_;  // of d, a row for each worker
};

}  // namespace cuest
