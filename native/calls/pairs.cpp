#include "native/objects/pairs.h"

#include "generated/native/calls.h"
#include "generated/native/limits.h"
#include "native/objects/basis.h"

namespace cuest {

void AOPairListObject::requireBasis(const Basis& basis, const char* argument) const {
  if (basis == pairs.basis) return;
  throw Refusal(CUEST_STATUS_INVALID_ARGUMENT, std::string(argument) + " is not the basis of pairList");
}

namespace calls {

Work<std::shared_ptr<AOPairListBase>> aoPairListCreate(const AOPairListCreateCall& call, Arena&, Arena&) {
  const Basis& basis = call.basis->upTo(limits::kMaxOrbitalL, "basis");
  return [&] { return std::make_shared<AOPairListObject>(PairList(basis, toPoints(call.xyz), call.thresholdPQ)); };
}

Work<std::shared_ptr<OEIntPlanBase>> oeIntPlanCreate(const OEIntPlanCreateCall& call, Arena&, Arena&) {
  call.pairList->requireBasis(call.basis->basis, "basis");
  return [&] { return std::make_shared<OEIntPlanObject>(call.pairList); };
}

}  // namespace calls
}  // namespace cuest
