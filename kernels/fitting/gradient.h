// The gradient of densityScale E_J + coefficientScale sum_sets E_K at fixed density and orbitals.
#pragma once

#include <optional>
#include <span>

#include "kernels/fitting/coulomb.h"
#include "kernels/fitting/exchange_gradient.h"
#include "kernels/fitting/metric_gradient.h"

namespace cuest {

class FittedGradient {
 public:
  // `numOrbitals` has a count for each set, and may be empty. The plan is only read.
  FittedGradient(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numOrbitals, size_t bufferBytes);

  // The sets' orbitals lie end to end.
  void run(double densityScale, ConstMatrix density, double coefficientScale, const double* coefficients,
           std::span<double> gradient) const;

 private:
  const FittingPlan& plan_;
  FittingIntegralScratch integrals_;
  FittedCoulomb coulomb_;
  MetricGradient metric_;
  std::optional<ExchangeGradient> exchange_;
};

}  // namespace cuest
