// The part of a fitted energy's gradient that comes from the two-centre integrals.
#pragma once

#include <span>

#include "kernels/fitting/plan.h"

namespace cuest {

// scale sum_Q d[Q]^2 over the kept indices
struct CoulombFit {
  double scale;
  std::span<const double> fitted;        // d
  std::span<const double> coefficients;  // d X over the kept indices
};

class MetricGradient {
 public:
  MetricGradient(Arena& arena, const FittingPlan& plan, bool withExchange);

  // With exchange, the caller fills this first: both triangles of G[P][Q] = scale sum_ij B[ij][P] B[ij][Q].
  Matrix exchangeDensity() const { return density_; }

  void add(const CoulombFit& coulomb, bool withExchange, const FittingIntegralScratch& integrals,
           std::span<double> gradient) const;

 private:
  void setKeptWeights(const CoulombFit& coulomb) const;
  void setDroppedWeights(const CoulombFit& coulomb) const;
  void toFittingFunctions(Matrix matrix) const;

  const FittingPlan& plan_;
  Matrix weights_, density_, scratch_;
};

}  // namespace cuest
