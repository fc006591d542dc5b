#pragma once

#include "generated/native/types.h"
#include "kernels/core/basis.h"

namespace cuest {

struct AOShellObject : AOShellBase {
  using AOShellBase::AOShellBase;

  std::vector<double> exponents;
  std::vector<double> coefficients;
};

struct AOBasisObject : AOBasisBase {
  using AOBasisBase::AOBasisBase;

  // The basis, if its angular momenta are within `maxL` (limits::kMaxOrbitalL or limits::kMaxFittingL).
  const Basis& upTo(int maxL, const char* argument) const;

  Basis basis;
};

}  // namespace cuest
