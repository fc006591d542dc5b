// The fitted Coulomb matrix: d[Q] = sum B[pair][Q] D[pair], then J[pair] = sum B[pair][Q] d[Q].
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/fitting/plan.h"

namespace cuest {

// The two sums over some pairs of one panel. Without a panel there is nothing to do.
struct PanelFit {
  const double* panel = nullptr;
  const double* density = nullptr;
  double* fitted = nullptr;  // written
};

struct PanelApplication {
  const double* panel = nullptr;
  double* coulomb = nullptr;  // added to
  std::array<double, kPanelWidth> fitted{};
};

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
  PanelFit fitOf(size_t share, size_t column) const;
  PanelApplication applicationOf(size_t share, size_t column) const;

  const FittingPlan& plan_;
  size_t pairsPerShare_;
  std::span<double> pairDensity_, pairCoulomb_;
  Matrix fittedShares_;  // the rows add up to d
};

}  // namespace cuest
