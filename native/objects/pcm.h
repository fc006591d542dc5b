#pragma once

#include "generated/native/types.h"
#include "kernels/pcm/pcm.h"
#include "native/objects/pairs.h"

namespace cuest {

struct PCMIntPlanObject : PCMIntPlanBase {
  PCMIntPlanObject(Ref<OEIntPlanObject> integrals, PcmPlan built)
      : PCMIntPlanBase({.numPoint = built.points.size(), .numActivePoint = built.active.size()}),
        intPlan(std::move(integrals)),
        pcm(std::move(built)) {}

  const Ref<OEIntPlanObject> intPlan;
  const PcmPlan pcm;
};

}  // namespace cuest
