#include "kernels/coulomb/potential.h"

#include "generated/native/calls.h"
#include "native/objects/pairs.h"

namespace cuest::calls {

Work<> potentialCompute(const PotentialComputeCall& call, Arena& temporary) {
  const PotentialScratch scratch(temporary, call.plan->pairs(), call.numCharges);
  return [&call, scratch] { potentialMatrix(call.plan->pairs(), {call.xyz, {}}, call.q, scratch, call.outVMatrix); };
}

Work<> potentialDerivativeCompute(const PotentialDerivativeComputeCall& call, Arena& temporary) {
  const PotentialScratch scratch(temporary, call.plan->pairs(), call.numCharges);
  return [&call, scratch] {
    potentialGradient(call.plan->pairs(), {call.xyz, {}}, call.q, call.densityMatrix, scratch, call.outBasisGradient,
                      call.outChargeGradient);
  };
}

}  // namespace cuest::calls
