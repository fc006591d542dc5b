// Preconditioned conjugate gradients for the surface charges.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/worker_sums.h"
#include "kernels/pcm/preconditioner.h"
#include "kernels/pcm/surface_matrix.h"

namespace cuest {

struct SolverLimits {
  double threshold;  // on the largest |element| of the residual
  uint64_t maxIterations;
};

struct Convergence {
  double residual = 0;
  uint64_t iterations = 0;
  bool converged = false;
};

class ChargeSolver {
 public:
  ChargeSolver(Arena& arena, const SurfaceMatrix& matrix, const SurfacePreconditioner& preconditioner,
               size_t numPoints);

  // Improves q towards S q = rightSide; both are padded. It also stops once rounding keeps the residual from falling.
  Convergence solve(std::span<const double> rightSide, const SolverLimits& limits, std::span<double> q) const;

 private:
  double computeResidual(std::span<const double> rightSide, std::span<const double> q) const;
  uint64_t iterate(const SolverLimits& limits, std::span<double> q) const;

  const SurfaceMatrix& matrix_;
  const SurfacePreconditioner& preconditioner_;
  std::span<double> residual_, direction_, image_;
  WorkerSums sums_;
};

}  // namespace cuest
