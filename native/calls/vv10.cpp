#include "generated/native/calls.h"
#include "kernels/vv10/nonlocal.h"
#include "native/objects/xc.h"

namespace cuest::calls {
namespace {

template <class Call>
Vv10Parameters parametersOf(const Call& call) {
  return {call.parameters.vv10Scale, call.parameters.vv10C, call.parameters.vv10B};
}

template <class Call>
Work<> potential(const Call& call, Arena& arena) {
  return [&call, densities = SpinDensities(arena, call),
          kernel =
              NonlocalPotential(arena, call.plan->blocked, call.variableBufferSize.deviceBufferSizeInBytes)]() mutable {
    *call.outXCEnergy = kernel.compute(parametersOf(call), densities.compute(), call.outXCPotentialMatrix);
  };
}

template <class Call>
Work<> derivative(const Call& call, Arena& arena) {
  return
      [&call, densities = SpinDensities(arena, call), kernel = NonlocalGradient(arena, call.plan->blocked)]() mutable {
        kernel.compute(parametersOf(call), densities.compute(), call.outGradient);
      };
}

}  // namespace

Work<> nonlocalXCPotentialRKSCompute(const NonlocalXCPotentialRKSComputeCall& call, Arena& temporary) {
  return potential(call, temporary);
}

Work<> nonlocalXCPotentialUKSCompute(const NonlocalXCPotentialUKSComputeCall& call, Arena& temporary) {
  return potential(call, temporary);
}

Work<> nonlocalXCDerivativeRKSCompute(const NonlocalXCDerivativeRKSComputeCall& call, Arena& temporary) {
  return derivative(call, temporary);
}

Work<> nonlocalXCDerivativeUKSCompute(const NonlocalXCDerivativeUKSComputeCall& call, Arena& temporary) {
  return derivative(call, temporary);
}

}  // namespace cuest::calls
