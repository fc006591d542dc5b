#include "kernels/pcm/cavity.h"

#include <cmath>
#include <numbers>

#include "kernels/core/geometry.h"
#include "kernels/core/parallel.h"

namespace cuest {
namespace {

// A point this many widths 1/zeta outside a sphere is wholly outside: erfc is below 1e-19.
constexpr double kOutside = 6.5;

// How one point lies in the sphere of another atom.
struct Immersion {
  size_t atom;
  Vec3 fromCentre;
  double distance;
  double nearSide, farSide;  // zeta (radius - distance) and zeta (radius + distance)

  double switching() const { return 0.5 * (std::erfc(nearSide) + std::erfc(farSide)); }
};

template <class Visit>
void forEachImmersion(std::span<const CavitySphere> spheres, const SurfacePoint& point, Visit&& visit) {
  const double margin = kOutside / point.zeta;
  for (size_t atom = 0; atom < spheres.size(); ++atom) {
    const Vec3 fromCentre = displacement(spheres[atom].centre, point.position);
    const double radius = spheres[atom].radius, squared = squaredLength(fromCentre);
    if (atom == point.atom || squared > (radius + margin) * (radius + margin)) continue;
    const double distance = std::sqrt(squared);
    visit(Immersion{atom, fromCentre, distance, point.zeta * (radius - distance), point.zeta * (radius + distance)});
  }
}

}  // namespace

std::vector<SurfacePoint> surfacePoints(std::span<const CavitySphere> spheres) {
  std::vector<size_t> starts{0};
  for (const CavitySphere& sphere : spheres) starts.push_back(starts.back() + sphere.rule.size());
  std::vector<SurfacePoint> points(starts.back());
  parallelFor(spheres.size(), [&](size_t atom, size_t) {
    const CavitySphere& sphere = spheres[atom];
    size_t index = starts[atom];
    for (const auto& [direction, weight] : sphere.rule) {
      SurfacePoint point{index, atom, direction, sphere.centre, sphere.zeta / (sphere.radius * std::sqrt(weight)), 1};
      for (size_t axis = 0; axis < 3; ++axis) point.position[axis] += sphere.radius * direction[axis];
      forEachImmersion(spheres, point, [&](const Immersion& immersion) { point.switching *= immersion.switching(); });
      points[index++] = point;
    }
  });
  return points;
}

void addSphereDerivatives(std::span<const CavitySphere> spheres, const SurfacePoint& point,
                          PointDerivatives derivatives, std::span<double> bySpheres) {
  forEachImmersion(spheres, point, [&](const Immersion& immersion) {
    const double scale = -derivatives.byLogSwitching * std::numbers::inv_sqrtpi / immersion.switching();
    const double byNearSide = scale * std::exp(-immersion.nearSide * immersion.nearSide);
    const double byFarSide = scale * std::exp(-immersion.farSide * immersion.farSide);
    const double radial = immersion.distance > 0 ? point.zeta * (byFarSide - byNearSide) / immersion.distance : 0;
    double* other = &bySpheres[kSphereParameters * immersion.atom];
    for (size_t axis = 0; axis < 3; ++axis) {
      derivatives.byPosition[axis] += radial * immersion.fromCentre[axis];
      other[axis] -= radial * immersion.fromCentre[axis];
    }
    other[3] += point.zeta * (byNearSide + byFarSide);
    derivatives.byLogZeta += immersion.nearSide * byNearSide + immersion.farSide * byFarSide;
  });
  double* own = &bySpheres[kSphereParameters * point.atom];
  for (size_t axis = 0; axis < 3; ++axis) own[axis] += derivatives.byPosition[axis];
  own[3] += dot(derivatives.byPosition, point.direction) - derivatives.byLogZeta / spheres[point.atom].radius;
}

}  // namespace cuest
