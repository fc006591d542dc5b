// Overlap, kinetic energy, multipoles, nabla and angular momentum.
#include "generated/native/calls.h"
#include "generated/native/limits.h"
#include "kernels/one_electron/integrals.h"
#include "native/objects/context.h"
#include "native/objects/pairs.h"

namespace cuest::calls {
namespace {

static_assert(limits::kMaxOrbitalL <= ShellBlock::kMaxL && limits::kMaxMultipolePower <= kMaxOperatorPower);

// The operator is made as part of the work, so a query neither reads nor refuses its arguments.
template <class Call, class MakeOperator>
Work<> matrixWork(const Call& call, std::span<double> matrix, MakeOperator makeOperator) {
  return [&call, matrix, makeOperator] { operatorMatrix(call.plan->pairs(), makeOperator(), matrix); };
}

template <class Call, class MakeOperator>
Work<> gradientWork(const Call& call, Arena& temporary, MakeOperator makeOperator) {
  return [&call, makeOperator, sums = WorkerSums(temporary, 3 * call.plan->pairs().centres.size())] {
    operatorGradient(call.plan->pairs(), makeOperator(), call.densityMatrix, sums, call.outGradient);
  };
}

// No quadrature is used here, but cuEST refuses a polynomial that its Gauss-Hermite table cannot integrate.
template <class Call>
SeparableOperator multipoleOf(const Call& call, int derivatives) {
  const auto order = call.multipoleOrder;
  const uint64_t total = uint64_t{order[0]} + order[1] + order[2];
  const uint64_t points = (total + 2 * call.plan->pairs().basis.maxL + derivatives + 1) / 2 + 1;
  if (points > call.handle->parameters.maxGaussHermite) {
    throw Refusal(CUEST_STATUS_EXCEPTION, "multipoleOrder adds up to " + std::to_string(total) +
                                              ", which needs a context with MAX_GAUSS_HERMITE of at least " +
                                              std::to_string(points));
  }
  if (std::ranges::max(order) > limits::kMaxMultipolePower) {
    throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT,
                  "multipoleOrder has a power above " + std::to_string(limits::kMaxMultipolePower));
  }
  const Powers powers{static_cast<int>(order[0]), static_cast<int>(order[1]), static_cast<int>(order[2])};
  return multipoleOperator(powers, toPoints(call.origin).front());
}

}  // namespace

Work<> overlapCompute(const OverlapComputeCall& call, Arena&) {
  return matrixWork(call, call.outSMatrix, overlapOperator);
}

Work<> overlapDerivativeCompute(const OverlapDerivativeComputeCall& call, Arena& temporary) {
  return gradientWork(call, temporary, overlapOperator);
}

Work<> kineticCompute(const KineticComputeCall& call, Arena&) {
  return matrixWork(call, call.outTMatrix, kineticOperator);
}

Work<> kineticDerivativeCompute(const KineticDerivativeComputeCall& call, Arena& temporary) {
  return gradientWork(call, temporary, kineticOperator);
}

Work<> multipoleCompute(const MultipoleComputeCall& call, Arena&) {
  return matrixWork(call, call.outMatrix, [&] { return multipoleOf(call, 0); });
}

Work<> multipoleDerivativeCompute(const MultipoleDerivativeComputeCall& call, Arena& temporary) {
  return gradientWork(call, temporary, [&] { return multipoleOf(call, 1); });
}

Work<> nablaCompute(const NablaComputeCall& call, Arena&) {
  return matrixWork(call, call.outMatrix, [&] { return nablaOperator(call.component); });
}

Work<> nablaDerivativeCompute(const NablaDerivativeComputeCall& call, Arena& temporary) {
  return gradientWork(call, temporary, [&] { return nablaOperator(call.component); });
}

Work<> angularMomentumCompute(const AngularMomentumComputeCall& call, Arena&) {
  return matrixWork(call, call.outMatrix,
                    [&] { return angularMomentumOperator(call.component, toPoints(call.origin).front()); });
}

Work<> angularMomentumDerivativeCompute(const AngularMomentumDerivativeComputeCall& call, Arena& temporary) {
  return gradientWork(call, temporary,
                      [&] { return angularMomentumOperator(call.component, toPoints(call.origin).front()); });
}

}  // namespace cuest::calls
