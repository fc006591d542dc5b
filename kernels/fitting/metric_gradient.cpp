// An energy is tr(G M), with G the two-index density of the integrals and M = f W + f' W E W, where W is the inverse of
// the metric V on its kept eigenvectors and E = (P|erf|Q); the Coulomb energy has M = W. With S = f G + f' (E W G + G W
// E),
//
//   d tr(G M) = tr(S dW) + f' tr(W G W dE),
//   dW = -W dV W + sum_kd (u_k u_d^T + u_d u_k^T) (u_k^T dV u_d) / (lambda_k (lambda_k - lambda_d))
//
// over kept eigenvectors k and dropped ones d. The weights of dV and dE are built in the fitted index, where W is the
// identity and f + f' E is the diagonal w.
#include "kernels/fitting/metric_gradient.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"

namespace cuest {

MetricGradient::MetricGradient(Arena& arena, const FittingPlan& plan, bool withExchange)
    : plan_(plan), weights_(takeMatrix(arena, plan.numFitting(), plan.numFitting())) {
  if (withExchange || plan.metric.numDropped > 0) {
    density_ = takeMatrix(arena, plan.numFitting(), plan.numFitting());
    scratch_ = takeMatrix(arena, plan.numFitting(), plan.numFitting());
  }
}

void MetricGradient::add(const CoulombFit& coulomb, bool withExchange, const FittingIntegralScratch& integrals,
                         std::span<double> gradient) const {
  const FittingMetric& metric = plan_.metric;
  const size_t size = metric.size();
  if (withExchange || metric.numDropped > 0) {
    if (!withExchange) setToZero(density_);
    setKeptWeights(coulomb);
    if (metric.numDropped > 0) setDroppedWeights(coulomb);
    toFittingFunctions(weights_);
  } else {
    const ConstMatrix coefficients = rowMajor(coulomb.coefficients.data(), 1, size);
    multiplyThreaded(-coulomb.scale, coefficients.transposed(), coefficients, 0, weights_);
  }
  addMetricGradient(plan_.fitting, 0, weights_.data, weights_.rowStride, integrals, gradient);

  const ExchangeOperator& exchange = metric.options.exchange;
  if (!withExchange || !exchange.isRangeSeparated()) return;
  setToZero(weights_);
  parallelFor(metric.numKept(), [&](size_t kept, size_t) {
    const size_t p = metric.numDropped + kept;
    for (size_t q = metric.numDropped; q < size; ++q) weights_(p, q) = exchange.longRangeFraction * density_(p, q);
  });
  toFittingFunctions(weights_);
  addMetricGradient(plan_.fitting, exchange.omega, weights_.data, weights_.rowStride, integrals, gradient);
}

// -W S W
void MetricGradient::setKeptWeights(const CoulombFit& coulomb) const {
  const FittingMetric& metric = plan_.metric;
  const std::span<const double> roots = metric.operatorRoots;
  parallelFor(metric.numKept(), [&](size_t kept, size_t) {
    const size_t p = metric.numDropped + kept;
    const double offset = roots[p] * roots[p] - metric.options.exchange.fullFraction;
    const double fitted = coulomb.scale * coulomb.fitted[p];
    for (size_t q = metric.numDropped; q < metric.size(); ++q) {
      weights_(p, q) = -(offset + roots[q] * roots[q]) * density_(p, q) - fitted * coulomb.fitted[q];
    }
  });
}

// The turning of the kept space towards the dropped one.
void MetricGradient::setDroppedWeights(const CoulombFit& coulomb) const {
  const FittingMetric& metric = plan_.metric;
  const size_t dropped = metric.numDropped, kept = metric.numKept();
  const Matrix coupling = weights_.block(0, dropped, dropped, kept);  // u_d^T S X^T
  parallelFor(dropped, [&](size_t d, size_t) {
    for (size_t p = dropped; p < metric.size(); ++p) {
      const double root = metric.operatorRoots[p];
      weights_(d, p) = root * root * density_(d, p) + coulomb.scale * coulomb.fitted[d] * coulomb.fitted[p];
    }
  });
  const auto divideByGaps = [&](Matrix matrix) {
    parallelFor(dropped, [&](size_t d, size_t) {
      for (size_t k = 0; k < kept; ++k) matrix(d, k) /= metric.eigenvalues[dropped + k] - metric.eigenvalues[d];
    });
  };

  if (metric.options.exchange.isRangeSeparated()) {
    multiplyThreaded(metric.options.exchange.longRangeFraction, metric.rotation.block(0, dropped, dropped, kept),
                     density_.block(dropped, dropped, kept, kept), 1, coupling);
    // The gaps belong to the eigenvectors of V, so undo the rotation around them.
    const ConstMatrix rotation = metric.rotation.block(dropped, dropped, kept, kept);
    const Matrix unrotated = scratch_.block(0, 0, dropped, kept);
    multiplyThreaded(1, coupling, rotation, 0, unrotated);
    divideByGaps(unrotated);
    multiplyThreaded(1, unrotated, rotation.transposed(), 0, coupling);
  } else {
    divideByGaps(coupling);
  }
  setToZero(weights_.block(0, 0, dropped, dropped));
  mirrorLower(weights_.transposed());
}

// matrix <- X^T matrix X, for a symmetric one.
void MetricGradient::toFittingFunctions(Matrix matrix) const {
  const size_t size = matrix.rows;
  const size_t step = rowsPerTask(size);
  const auto multiplyByTransform = [&](ConstMatrix in, Matrix out) {
    parallelFor(ceilDivide(size, step), [&](size_t task, size_t) {
      const size_t first = task * step, count = std::min(step, size - first);
      plan_.metric.toCoefficients(in.rowRange(first, count), out.rowRange(first, count));
    });
  };
  multiplyByTransform(matrix, scratch_);
  multiplyByTransform(scratch_.transposed(), matrix);
}

}  // namespace cuest
