#include "kernels/pcm/solver.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace cuest {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// NaN if any element is.
double largestMagnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    largest = std::max(largest, std::abs(value));
  }
  return largest;
}

}  // namespace

ChargeSolver::ChargeSolver(Arena& arena, const SurfaceMatrix& matrix, const SurfacePreconditioner& preconditioner,
                           size_t numPoints)
    : matrix_(matrix),
      preconditioner_(preconditioner),
      residual_(arena.take<double>(SurfaceMatrix::padded(numPoints))),
      direction_(arena.take<double>(residual_.size())),
      image_(arena.take<double>(residual_.size())),
      sums_(arena, residual_.size()) {}

double ChargeSolver::computeResidual(std::span<const double> rightSide, std::span<const double> q) const {
  matrix_.apply(q, sums_, residual_);
  for (size_t i = 0; i < q.size(); ++i) residual_[i] = rightSide[i] - residual_[i];
  return largestMagnitude(residual_);
}

uint64_t ChargeSolver::iterate(const SolverLimits& limits, std::span<double> q) const {
  uint64_t iterations = 0;
  double previousNorm = 0;
  for (; iterations < limits.maxIterations && largestMagnitude(residual_) > limits.threshold; ++iterations) {
    preconditioner_.apply(residual_, sums_, image_);
    const double norm = dot(residual_, image_);
    for (size_t i = 0; i < q.size(); ++i) {
      direction_[i] = iterations == 0 ? image_[i] : image_[i] + norm / previousNorm * direction_[i];
    }
    matrix_.apply(direction_, sums_, image_);
    const double step = norm / dot(direction_, image_);
    if (!(step > 0 && std::isfinite(step))) break;
    for (size_t i = 0; i < q.size(); ++i) {
      q[i] += step * direction_[i];
      residual_[i] -= step * image_[i];
    }
    previousNorm = norm;
  }
  return iterations;
}

// The residual that the iteration carries drifts from the true one, far so after a poor guess at a faded point, whose
// diagonal element is huge. So each run is judged by the true residual, and followed by another if need be.
Convergence ChargeSolver::solve(std::span<const double> rightSide, const SolverLimits& limits,
                                std::span<double> q) const {
  const uint64_t longestRun = q.size() + 1000;  // exact arithmetic would need q.size()
  Convergence state{computeResidual(rightSide, q)};
  while (state.residual > limits.threshold && state.iterations < limits.maxIterations) {
    const double before = state.residual;
    state.iterations += iterate({limits.threshold, std::min(longestRun, limits.maxIterations - state.iterations)}, q);
    state.residual = computeResidual(rightSide, q);
    if (!(state.residual < 0.5 * before)) break;
  }
  state.converged = state.residual <= limits.threshold;
  return state;
}

}  // namespace cuest
