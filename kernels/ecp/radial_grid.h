// The radial quadrature about one core potential: Gauss-Legendre panels, halved until each resolves every Gaussian, of
// the potential or of the basis, that is alive on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kernels/ecp/plan.h"

namespace cuest {

inline constexpr size_t kPanelPoints = 24;

struct RadialPanel {
  double inner, outer;
  double decay;  // significantDecay of the projectors' potentials on it

  // The gap between the panel and the sphere of this radius.
  double gapTo(double radius) const { return std::max({inner - radius, radius - outer, 0.0}); }

  // Appends kPanelPoints nodes, and their weights for an integral over dr.
  void appendPoints(std::vector<double>& radii, std::vector<double>& weights) const;
};

// Ascending panels from 0 to where the centre's projectors, or all basis functions, have died away.
std::vector<RadialPanel> radialPanels(const EcpPlan& plan, const EcpCentre& centre);

}  // namespace cuest
