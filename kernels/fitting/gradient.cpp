#include "kernels/fitting/gradient.h"

#include <algorithm>
#include <vector>

namespace cuest {
namespace {

bool hasExchange(const FittingPlan& plan, std::span<const uint64_t> numOrbitals) {
  return !numOrbitals.empty() && !plan.metric.options.exchange.isZero();
}

std::vector<double> coefficientsOf(const FittingMetric& metric, std::span<const double> fitted) {
  std::vector<double> kept(fitted.begin(), fitted.end()), coefficients(fitted.size());
  std::fill_n(kept.begin(), metric.numDropped, 0.0);
  metric.toCoefficients(rowMajor(kept.data(), 1, kept.size()), rowMajor(coefficients.data(), 1, kept.size()));
  return coefficients;
}

}  // namespace

FittedGradient::FittedGradient(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numOrbitals,
                               size_t bufferBytes)
    : plan_(plan),
      integrals_(arena, plan.pairs, plan.fitting),
      coulomb_(arena, plan),
      metric_(arena, plan, hasExchange(plan, numOrbitals)) {
  if (hasExchange(plan, numOrbitals)) exchange_.emplace(arena, plan, numOrbitals, bufferBytes);
}

void FittedGradient::run(double densityScale, ConstMatrix density, double coefficientScale, const double* coefficients,
                         std::span<double> gradient) const {
  std::ranges::fill(gradient, 0);
  const std::vector<double> fitted = coulomb_.fit(density);
  const std::vector<double> fit = coefficientsOf(plan_.metric, fitted);
  // Either side of (D|D) may be the one that moves.
  std::vector<double> potential = fit;
  for (double& value : potential) value *= 2 * densityScale;

  const bool withExchange = exchange_ && coefficientScale != 0;
  if (withExchange) {
    exchange_->fit(coefficientScale, coefficients, metric_.exchangeDensity());
    exchange_->add(coefficients, density, potential, integrals_, gradient);
  } else {
    addCoulombGradient(plan_.pairs, plan_.fitting, {density.data, density.rows * density.columns}, potential,
                       integrals_, gradient);
  }
  metric_.add({densityScale, fitted, fit}, withExchange, integrals_, gradient);
}

}  // namespace cuest
