// The matrix of all core potentials of a plan, and its contracted derivative. Both calls are threaded and overwrite
// their output.
#pragma once

#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/worker_sums.h"
#include "kernels/ecp/plan.h"

namespace cuest {

// Serves both calls.
struct EcpScratch {
  EcpScratch(Arena& arena, const EcpPlan& plan);

  std::span<double> projections, weighted;  // functions x (harmonics x radii) of one batch
  std::span<double> square;                 // functions x functions
  WorkerSums gradient;
};

void ecpMatrix(const EcpPlan& plan, const EcpScratch& scratch, std::span<double> matrix);

// gradient[A][k] = sum_pq density[p][q] dV[p][q]/dA_k. A potential moves with its atom.
void ecpGradient(const EcpPlan& plan, std::span<const double> density, const EcpScratch& scratch,
                 std::span<double> gradient);

}  // namespace cuest
