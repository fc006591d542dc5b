// Matrices of separable operators, and their contracted derivatives. Both calls are threaded and overwrite their
// output.
#pragma once

#include <span>

#include "kernels/core/worker_sums.h"
#include "kernels/one_electron/operators.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

// matrix[p][q] = <p|operator|q>
void operatorMatrix(const PairList& pairs, const SeparableOperator& op, std::span<double> matrix);

// gradient[A][k] = sum_pq density[p][q] d<p|operator|q>/dA_k, with the operator's origin held fixed. `sums` has the
// gradient's length.
void operatorGradient(const PairList& pairs, const SeparableOperator& op, std::span<const double> density,
                      const WorkerSums& sums, std::span<double> gradient);

}  // namespace cuest
