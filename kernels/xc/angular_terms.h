// The polynomial factor of each function of a shell, and its derivatives, as sums of monomials.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/core/harmonics.h"

namespace cuest {

inline constexpr int kMaxGridL = 6;

struct MonomialTerm {
  double coefficient;
  int monomial;  // numbered as by firstMonomial
};

// The polynomial; its derivatives by x, y, z; and by xx, xy, xz, yy, yz, zz.
using AngularFactor = std::array<std::vector<MonomialTerm>, 10>;

// One for each function of a shell, for l <= kMaxGridL.
std::span<const AngularFactor> angularFactors(int l, bool pure);

}  // namespace cuest
