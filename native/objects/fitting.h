#pragma once

#include <atomic>

#include "generated/native/types.h"
#include "kernels/fitting/plan.h"
#include "native/objects/pairs.h"

namespace cuest {

struct DFIntPlanObject : DFIntPlanBase {
  DFIntPlanObject(Arena& persistent, Ref<AOPairListObject> list, const Basis& auxiliary, const MetricOptions& options,
                  bool direct)
      : pairList(std::move(list)), plan(persistent, pairList->pairs, auxiliary, options, direct) {}

  // The plan, unless it is spent.
  const FittingPlan& usable() const;

  // The same, for the calls that a direct plan does not serve.
  const FittingPlan& withTensor() const;

  const Ref<AOPairListObject> pairList;
  FittingPlan plan;
  // By an OVERWRITE gradient. Ours leaves the tensor alone, but a program that relied on that would fail on a GPU.
  std::atomic<bool> spent = false;
};

}  // namespace cuest
