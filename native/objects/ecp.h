#pragma once

#include "generated/native/types.h"
#include "kernels/ecp/plan.h"

namespace cuest {

struct ECPShellObject : ECPShellBase {
  using ECPShellBase::ECPShellBase;

  EcpChannel terms;
};

struct ECPAtomObject : ECPAtomBase {
  using ECPAtomBase::ECPAtomBase;

  CorePotential potential;
};

struct ECPIntPlanObject : ECPIntPlanBase {
  using ECPIntPlanBase::ECPIntPlanBase;

  EcpPlan ecp;
};

}  // namespace cuest
