#pragma once

#include "generated/native/types.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

struct AOPairListObject : AOPairListBase {
  explicit AOPairListObject(PairList list) : pairs(std::move(list)) {}

  // Refuses a basis other than the one that the list was made from.
  void requireBasis(const Basis& basis, const char* argument) const;

  const PairList pairs;
};

struct OEIntPlanObject : OEIntPlanBase {
  explicit OEIntPlanObject(Ref<AOPairListObject> list) : pairList(std::move(list)) {}

  const PairList& pairs() const { return pairList->pairs; }

  const Ref<AOPairListObject> pairList;
};

}  // namespace cuest
