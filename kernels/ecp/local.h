// The local part of the core potentials, in closed form. Both calls are threaded and overwrite their output.
#pragma once

#include <span>

#include "kernels/core/worker_sums.h"
#include "kernels/ecp/plan.h"

namespace cuest {

void localEcpMatrix(const EcpPlan& plan, std::span<double> matrix);

// `sums` has the gradient's length.
void localEcpGradient(const EcpPlan& plan, std::span<const double> density, const WorkerSums& sums,
                      std::span<double> gradient);

}  // namespace cuest
