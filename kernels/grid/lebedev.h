// Quadrature on the unit sphere: the 32 Lebedev-Laikov rules from 6 to 5810 points, and the
// 18-point rule that the SG-0 grid needs.
#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace cuest {

struct SpherePoint {
  std::array<double, 3> direction;
  double weight;
};

// The rule with this many points, or an empty span if there is none. Weights sum to 4 pi; the rules
// of 74, 230 and 266 points have negative ones. The span stays valid for the life of the process.
std::span<const SpherePoint> lebedevRule(size_t numPoints);

}  // namespace cuest
