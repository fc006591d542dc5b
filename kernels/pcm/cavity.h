// The cavity's surface: Gaussian charges on a Lebedev sphere about each atom, which fade smoothly as they enter the
// other spheres. This is the iSWIG surface of Lange and Herbert.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/core/basis.h"
#include "kernels/grid/lebedev.h"

namespace cuest {

struct CavitySphere {
  Vec3 centre;
  double radius;
  double zeta;  // a point's own is this over radius * sqrt(weight)
  double nuclearCharge;
  std::span<const SpherePoint> rule;  // with positive weights
};

struct SurfacePoint {
  size_t index;  // among all points
  size_t atom;
  Vec3 direction, position;
  double zeta;       // the square root of its exponent
  double switching;  // 1 outside all other spheres, 0 deep inside one

  double spread() const { return 1 / (zeta * zeta); }
};

// Atom by atom, each in the order of its rule.
std::vector<SurfacePoint> surfacePoints(std::span<const CavitySphere> spheres);

// The derivatives of an energy by what describes one point.
struct PointDerivatives {
  Vec3 byPosition{};
  double byLogZeta = 0, byLogSwitching = 0;
};

// An array of derivatives by the spheres has, for each atom, the three by its centre and then that by its radius.
inline constexpr size_t kSphereParameters = 4;

// Adds what the point's derivatives mean for the spheres.
void addSphereDerivatives(std::span<const CavitySphere> spheres, const SurfacePoint& point,
                          PointDerivatives derivatives, std::span<double> bySpheres);

}  // namespace cuest
