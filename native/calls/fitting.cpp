#include "native/objects/fitting.h"

#include <algorithm>
#include <string>

#include "generated/native/calls.h"
#include "generated/native/limits.h"
#include "kernels/fitting/coulomb.h"
#include "kernels/fitting/exchange.h"
#include "kernels/fitting/gradient.h"
#include "kernels/fitting/mo_integrals.h"
#include "native/objects/basis.h"

namespace cuest {

const FittingPlan& DFIntPlanObject::usable() const {
  if (spent) throw Refusal(CUEST_STATUS_INVALID_PLAN, "plan was spent by a gradient with MEMORY_POLICY OVERWRITE");
  return plan;
}

const FittingPlan& DFIntPlanObject::withTensor() const {
  if (plan.direct) {
    throw Refusal(CUEST_STATUS_INVALID_PLAN, "plan has THREE_INDEX_INTEGRAL_DIRECT set, and serves only MO integrals");
  }
  return usable();
}

namespace calls {
namespace {

// An array whose last index runs over the plan's functions.
template <class T>
MatrixView<T> rowsOf(std::span<T> values, const FittingPlan& plan) {
  return rowMajor(values.data(), values.size() / plan.numFunctions(), plan.numFunctions());
}

const Basis& auxiliaryBasisOf(const DFIntPlanCreateCall& call) {
  const Basis &primary = call.primaryBasis->basis, &auxiliary = call.auxiliaryBasis->basis;
  if (!auxiliary.pure) throw Refusal(CUEST_STATUS_EXCEPTION, "auxiliaryBasis is Cartesian, and must be pure");
  if (auxiliary.numAtoms != primary.numAtoms) {
    throw Refusal(CUEST_STATUS_EXCEPTION, "auxiliaryBasis has " + std::to_string(auxiliary.numAtoms) +
                                              " atoms, but primaryBasis has " + std::to_string(primary.numAtoms));
  }
  if (auxiliary.numFunctions > limits::kMaxFittingFunctions) {
    throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT, "auxiliaryBasis has " + std::to_string(auxiliary.numFunctions) +
                                                         " functions, and the limit is " +
                                                         std::to_string(limits::kMaxFittingFunctions));
  }
  return call.auxiliaryBasis->upTo(limits::kMaxFittingL, "auxiliaryBasis");
}

// The sets of orbitals that a gradient uses. As on a GPU, there are none only if all three factors are zero.
std::span<const uint64_t> orbitalSetsOf(const DFSymmetricDerivativeComputeCall& call, const FittingPlan& plan) {
  const ExchangeOperator& exchange = plan.metric.options.exchange;
  if (call.coefficientScale == 0 && exchange.fullFraction == 0 && exchange.longRangeFraction == 0) return {};
  const std::string reason = ", which needs coefficientScale and the plan's exchange fractions to be 0";
  if (call.numCoefficientMatrices == 0) {
    throw Refusal(CUEST_STATUS_INVALID_ARGUMENT, "numCoefficientMatrices is 0" + reason);
  }
  if (!call.numOccupied.data()) throw Refusal(CUEST_STATUS_NULL_POINTER, "numOccupied is null" + reason);
  if (std::ranges::count(call.numOccupied, 0u) > 0) {
    throw Refusal(CUEST_STATUS_INVALID_ARGUMENT, "numOccupied holds a 0" + reason);
  }
  return call.numOccupied;
}

}  // namespace

Work<std::shared_ptr<DFIntPlanBase>> dfIntPlanCreate(const DFIntPlanCreateCall& call, Arena& persistent,
                                                     Arena& temporary) {
  const Basis& auxiliary = auxiliaryBasisOf(call);
  call.pairList->requireBasis(call.primaryBasis->basis, "primaryBasis");
  const DFIntPlanParameters& parameters = call.parameters;
  const MetricOptions options{
      .cutoff = parameters.fittingCutoff,
      .cutoffIsRelative = parameters.fittingRelativeConditioning != 0,
      .allowCholesky = parameters.fittingAlgorithm == CUEST_DFINTPLAN_PARAMETERS_FITTING_ALGORITHM_QR,
      .exchange = {parameters.exchangeFraction, parameters.lrcExchangeFraction, parameters.lrcExchangeOmega}};
  const auto object = std::make_shared<DFIntPlanObject>(persistent, call.pairList, auxiliary, options,
                                                        parameters.threeIndexIntegralDirect != 0);
  return [object, builder = FittingPlanBuilder(temporary, object->plan)] {
    builder.run();
    return object;
  };
}

Work<> dfCoulombCompute(const DFCoulombComputeCall& call, Arena& temporary) {
  const FittingPlan& plan = call.plan->withTensor();
  return [&call, &plan, coulomb = FittedCoulomb(temporary, plan)] {
    coulomb.run(rowsOf(call.densityMatrix, plan), rowsOf(call.outCoulombMatrix, plan));
  };
}

Work<> dfSymmetricExchangeCompute(const DFSymmetricExchangeComputeCall& call, Arena& temporary) {
  const FittingPlan& plan = call.plan->withTensor();
  const FittedExchange exchange(temporary, plan, call.numOccupied, 0, call.variableBufferSize.deviceBufferSizeInBytes);
  return [&call, &plan, exchange] {
    exchange.runSymmetric(rowsOf(call.coefficientMatrix, plan), rowsOf(call.outExchangeMatrix, plan));
  };
}

Work<> dfNonsymmetricExchangeCompute(const DFNonsymmetricExchangeComputeCall& call, Arena& temporary) {
  const FittingPlan& plan = call.plan->withTensor();
  const FittedExchange exchange(temporary, plan, call.numOccupied, call.numCoefficientMatrices,
                                call.variableBufferSize.deviceBufferSizeInBytes);
  return [&call, &plan, exchange] {
    exchange.runNonsymmetric(rowsOf(call.leftCoefficientMatrix, plan), rowsOf(call.rightCoefficientMatrices, plan),
                             rowsOf(call.outExchangeMatrices, plan));
  };
}

Work<> dfSymmetricDerivativeCompute(const DFSymmetricDerivativeComputeCall& call, Arena& temporary) {
  const FittingPlan& plan = call.plan->withTensor();
  const std::span<const uint64_t> sets = orbitalSetsOf(call, plan);
  const FittedGradient gradient(temporary, plan, sets, call.variableBufferSize.deviceBufferSizeInBytes);
  return [&call, &plan, sets, gradient] {
    if (!sets.empty()) {
      if (!call.coefficientMatrices.data()) {
        throw Refusal(CUEST_STATUS_NULL_POINTER, "coefficientMatrices is null, but the gradient has exchange");
      }
      requireFinite("coefficientMatrices", call.coefficientMatrices);
    }
    gradient.run(call.densityScale, rowsOf(call.densityMatrix, plan), call.coefficientScale,
                 call.coefficientMatrices.data(), call.outGradient);
    if (!sets.empty() && call.parameters.memoryPolicy == CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_OVERWRITE) {
      call.plan->spent = true;
    }
  };
}

Work<> dfmoIntegralsCompute(const DFMOIntegralsComputeCall& call, Arena& temporary) {
  const FittedMOIntegrals integrals(temporary, call.plan->usable(), call.numLeftOrbitals, call.numRightOrbitals,
                                    call.variableBufferSize.deviceBufferSizeInBytes);
  return [&call, integrals] {
    integrals.run(call.leftCoefficientMatrices.data(), call.rightCoefficientMatrices.data(), call.outTensors.data());
  };
}

}  // namespace calls
}  // namespace cuest
