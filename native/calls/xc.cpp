#include "native/objects/xc.h"

#include "generated/native/calls.h"
#include "generated/native/functionals.h"
#include "generated/native/limits.h"
#include "kernels/xc/angular_terms.h"
#include "kernels/xc/kohn_sham.h"
#include "native/objects/basis.h"
#include "native/objects/grid.h"

namespace cuest::calls {
namespace {

static_assert(limits::kMaxOrbitalL <= kMaxGridL);

XCIntPlanAttributes describe(const Functional& functional, const std::string& summary) {
  const ExactExchange& exchange = functional.exactExchange();
  const Vv10Parameters& vv10 = functional.vv10();
  return {
      .exchangeScale = exchange.fullRange,
      .lrcExchangeScale = exchange.longRange,
      .lrcOmega = exchange.omega,
      .vv10Scale = vv10.scale,
      .vv10C = vv10.c,
      .vv10B = vv10.b,
      .isHybrid = exchange.fullRange != 0 || exchange.longRange != 0,
      .isLRCHybrid = exchange.longRange != 0,
      .isVV10 = vv10.scale != 0,
      .engineDescription = libxcDescription(),
      .engineCitation = libxcCitation(),
      .functionalCitation = functional.citation(),
      .functionalDescription = summary + functional.description(),
  };
}

const Functional& semilocalFunctional(const XCIntPlanObject& plan) {
  if (!plan.functional->isHartreeFock()) return *plan.functional;
  throw Refusal(CUEST_STATUS_EXCEPTION, "the functional of plan is HF, which has no semilocal part");
}

template <class Call>
Work<> potential(const Call& call, Arena& arena, const std::vector<std::span<double>>& matrices) {
  const Functional& functional = semilocalFunctional(*call.plan);
  return [&call, &functional, matrices, densities = SpinDensities(arena, call),
          kernel = KohnShamPotential(arena, call.plan->blocked, matrices.size(),
                                     call.variableBufferSize.deviceBufferSizeInBytes)]() mutable {
    *call.outXCEnergy = kernel.compute(functional, densities.compute(), matrices);
  };
}

template <class Call>
Work<> derivative(const Call& call, Arena& arena) {
  const Functional& functional = semilocalFunctional(*call.plan);
  return [&call, &functional, densities = SpinDensities(arena, call),
          kernel = KohnShamGradient(arena, call.plan->blocked)]() mutable {
    kernel.compute(functional, densities.compute(), call.outGradient);
  };
}

}  // namespace

Work<std::shared_ptr<XCIntPlanBase>> xcIntPlanCreate(const XCIntPlanCreateCall& call, Arena& persistent,
                                                     Arena& temporary) {
  const Basis& basis = call.basis->upTo(limits::kMaxOrbitalL, "basis");
  return [&call, plan = std::make_shared<XCIntPlanObject>(persistent, temporary, basis, call.grid->grid)] {
    const Composition composition = compositionOf(call.functional);
    plan->attributes = describe(plan->functional.emplace(composition.libxcNames), composition.description);
    plan->blocked.build(call.grid->grid, call.parameters.thresholdCollocation);
    return plan;
  };
}

Work<> xcPotentialRKSCompute(const XCPotentialRKSComputeCall& call, Arena& temporary) {
  return potential(call, temporary, {call.outXCPotentialMatrix});
}

Work<> xcPotentialUKSCompute(const XCPotentialUKSComputeCall& call, Arena& temporary) {
  return potential(call, temporary, {call.outXCPotentialMatrixAlpha, call.outXCPotentialMatrixBeta});
}

Work<> xcDerivativeRKSCompute(const XCDerivativeRKSComputeCall& call, Arena& temporary) {
  return derivative(call, temporary);
}

Work<> xcDerivativeUKSCompute(const XCDerivativeUKSComputeCall& call, Arena& temporary) {
  return derivative(call, temporary);
}

}  // namespace cuest::calls
