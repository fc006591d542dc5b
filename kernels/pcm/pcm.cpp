#include "kernels/pcm/pcm.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "kernels/core/geometry.h"
#include "kernels/core/parallel.h"
#include "kernels/pcm/interaction.h"

namespace cuest {
namespace {

// Whatever the cutoff, a point this faded has no effect, and the inverse of its switching value must stay finite.
constexpr double kSmallestSwitching = 1e-100;

double nuclearPotential(std::span<const CavitySphere> spheres, const SurfacePoint& point) {
  double potential = 0;
  for (const CavitySphere& sphere : spheres) {
    const double squared = squaredLength(displacement(sphere.centre, point.position));
    potential += sphere.nuclearCharge * gaussianInteraction(squared, point.spread()).energy;
  }
  return potential;
}

// Adds the derivatives of `weight` times nuclearPotential, by the point and by the nuclei.
void addNuclearDerivatives(std::span<const CavitySphere> spheres, const SurfacePoint& point, double weight,
                           PointDerivatives& byPoint, std::span<double> bySpheres) {
  for (size_t atom = 0; atom < spheres.size(); ++atom) {
    const Vec3 fromNucleus = displacement(spheres[atom].centre, point.position);
    const Interaction interaction = gaussianInteraction(squaredLength(fromNucleus), point.spread());
    const double scale = weight * spheres[atom].nuclearCharge;
    for (size_t axis = 0; axis < 3; ++axis) {
      byPoint.byPosition[axis] += scale * interaction.byPosition * fromNucleus[axis];
      bySpheres[kSphereParameters * atom + axis] -= scale * interaction.byPosition * fromNucleus[axis];
    }
    byPoint.byLogZeta -= 2 * point.spread() * scale * interaction.bySpread;
  }
}

}  // namespace

void PcmPlan::build(std::vector<CavitySphere> cavity, double cutoff, double dielectricFactor) {
  scaling = dielectricFactor;
  spheres = std::move(cavity);
  points = surfacePoints(spheres);
  for (const SurfacePoint& point : points) {
    if (!std::isnormal(point.spread()) || !std::isfinite(point.switching + squaredLength(point.position))) {
      throw std::runtime_error("a radius, zeta or coordinate of the cavity is too extreme for double precision");
    }
    if (point.switching < std::max(cutoff, kSmallestSwitching)) continue;
    active.push_back(point);
    activeXyz.insert(activeXyz.end(), point.position.begin(), point.position.end());
    activeExponents.push_back(point.zeta * point.zeta);
  }
  matrix.fill(active);
  preconditioner.fill(active, matrix);
}

PcmReaction::PcmReaction(Arena& arena, const PcmPlan& plan, const PairList& pairs)
    : plan_(plan),
      pairs_(pairs),
      solver_(arena, plan.matrix, plan.preconditioner, plan.active.size()),
      integrals_(arena, pairs, plan.active.size()),
      q_(arena.take<double>(SurfaceMatrix::padded(plan.active.size()))),
      rightSide_(arena.take<double>(q_.size())),
      byExponents_(arena.take<double>(plan.active.size())),
      byPoints_(arena.take<double>(plan.active.size(), 3)),
      byBasis_(arena.take<double>(plan.spheres.size(), 3)),
      bySpheres_(arena.take<double>(plan.spheres.size(), kSphereParameters)),
      sphereSums_(arena, bySpheres_.size()) {}

PcmResults PcmReaction::solve(std::span<const double> density, std::span<const double> guess,
                              const SolverLimits& limits, std::span<double> charges) const {
  const auto& active = plan_.active;
  std::ranges::fill(q_, 0.0);
  std::ranges::fill(rightSide_, 0.0);
  potentialAtSites(pairs_, sites(), density, integrals_, rightSide_.first(active.size()));
  parallelForStatic(active.size(), [&](size_t i, size_t) {
    q_[i] = guess[active[i].index];
    rightSide_[i] = plan_.scaling * (nuclearPotential(plan_.spheres, active[i]) - rightSide_[i]);
  });
  const Convergence convergence = solver_.solve(rightSide_, limits, q_);

  for (size_t i = 0; i < charges.size(); ++i) charges[i] = limits.maxIterations == 0 ? guess[i] : 0;
  for (size_t i = 0; i < active.size(); ++i) charges[active[i].index] = q_[i];
  return {-0.5 * std::inner_product(q_.begin(), q_.end(), rightSide_.begin(), 0.0) / plan_.scaling, convergence};
}

void PcmReaction::potential(std::span<double> matrix) const {
  potentialMatrix(pairs_, sites(), activeCharges(), integrals_, matrix);
}

// The energy is the minimum over q of q S q / 2f - q.v, so q can be held fixed.
void PcmReaction::differentiate(std::span<const double> density, std::span<const double> byExponents) const {
  potentialGradient(pairs_, sites(), activeCharges(), density, integrals_, byBasis_, byPoints_);
  const auto addPoint = [&](size_t i, std::span<double> bySpheres) {
    const SurfacePoint& point = plan_.active[i];
    PointDerivatives byPoint = plan_.matrix.derivatives(i, point, q_);
    for (size_t axis = 0; axis < 3; ++axis) {
      byPoint.byPosition[axis] = byPoint.byPosition[axis] / plan_.scaling + byPoints_[3 * i + axis];
    }
    byPoint.byLogSwitching /= plan_.scaling;
    byPoint.byLogZeta /= plan_.scaling;
    if (!byExponents.empty()) byPoint.byLogZeta += 2 * plan_.activeExponents[i] * q_[i] * byExponents[i];
    addNuclearDerivatives(plan_.spheres, point, -q_[i], byPoint, bySpheres);
    addSphereDerivatives(plan_.spheres, point, byPoint, bySpheres);
  };
  sphereSums_.sum(plan_.active.size(), addPoint, bySpheres_);
}

void PcmReaction::nuclearGradient(std::span<const double> density, std::span<double> gradient) const {
  differentiate(density, {});
  for (size_t i = 0; i < gradient.size(); ++i)
    gradient[i] = byBasis_[i] + bySpheres_[kSphereParameters * (i / 3) + i % 3];
}

void PcmReaction::radiiGradient(std::span<const double> density, std::span<double> gradient) const {
  potentialExponentDerivative(pairs_, sites(), density, integrals_, byExponents_);
  differentiate(density, byExponents_);
  for (size_t atom = 0; atom < gradient.size(); ++atom) gradient[atom] = bySpheres_[kSphereParameters * atom + 3];
}

}  // namespace cuest
