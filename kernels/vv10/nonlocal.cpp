#include "kernels/vv10/nonlocal.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/core/geometry.h"

namespace cuest {
namespace {

using std::numbers::pi;

constexpr size_t kNumFields = numFields(Approximation::kGga);
constexpr size_t kGroupsPerTask = 64;

// Points of lower total density are left out. It is PySCF's value.
constexpr double kLeastDensity = 1e-8;

// The local quantities of the model at one point, and their derivatives by the density and by sigma = |grad rho|^2.
struct LocalModel {
  LocalModel(const Vv10Parameters& parameters, const double* fields, double scale)
      : density(scale * fields[kDensity]), gradient{scale * fields[1], scale * fields[2], scale * fields[3]} {
    const double reduced = squaredLength(gradient) / (density * density), gap = parameters.c * reduced * reduced;
    omega = std::sqrt(gap + 4 * pi / 3 * density);
    omegaByDensity = (2 * pi / 3 - 2 * gap / density) / omega;
    omegaBySigma = parameters.c * reduced / (density * density * omega);
    kappa = parameters.b * 1.5 * pi * std::sqrt(std::cbrt(density / (9 * pi)));
  }

  double density;
  Vec3 gradient;
  double omega, omegaByDensity, omegaBySigma;
  double kappa;
};

}  // namespace

NonlocalEnergy::NonlocalEnergy(Arena& arena, const BlockedGrid& grid, bool forGradient)
    : grid_(&grid), pass_(arena, grid) {
  const size_t numPoints = grid.grid().numPoints();
  byFields = arena.take<double>(numPoints, kNumFields);
  byWeights = arena.take<double>(numPoints, forGradient ? 1 : 0);
  byPositions = arena.take<double>(numPoints, forGradient ? 3 : 0);
  activePoints_ = arena.take<uint32_t>(numPoints);
  groups_ = arena.take<PointGroup>(ceilDivide(numPoints, PointGroup::kSize));
  groupEnergies_ = arena.take<double>(groups_.size());
}

// E = scale sum_i q_i (beta - (3/4) sum_j q_j Phi_ij), with the charges q = weight times density.
double NonlocalEnergy::compute(const Vv10Parameters& parameters, std::span<const Density> densities) {
  for (const std::span<double> array : {byFields, byWeights, byPositions}) clearOnAllWorkers(array);
  if (parameters.scale == 0) return 0;
  pass_.run(grid_->weightedBlocks(), Approximation::kGga, densities, byFields);

  const MolecularGrid& grid = grid_->grid();
  const double electrons = occupation(densities.size());
  size_t numActive = 0;
  for (uint32_t point = 0; point < grid.numPoints(); ++point) {
    if (electrons * byFields[kNumFields * point] < kLeastDensity) {
      std::fill_n(&byFields[kNumFields * point], kNumFields, 0.0);
    } else {
      activePoints_[numActive++] = point;
    }
  }
  const size_t numGroups = ceilDivide(numActive, PointGroup::kSize);
  const auto pointsOf = [&](size_t group) {
    const size_t first = group * PointGroup::kSize;
    return activePoints_.subspan(first, std::min(PointGroup::kSize, numActive - first));
  };

  forEachInRuns(numGroups, kGroupsPerTask, [&](size_t index) {
    PointGroup& group = groups_[index] = {};
    group.omega.fill(1);
    group.kappa.fill(1);
    for (size_t i = 0; const size_t point : pointsOf(index)) {
      const LocalModel local(parameters, &byFields[kNumFields * point], electrons);
      for (size_t k = 0; k < 3; ++k) group.xyz[k][i] = grid.points[point][k];
      group.omega[i] = local.omega;
      group.kappa[i] = local.kappa;
      group.charge[i++] = grid.totalWeight(point) * local.density;
    }
  });
  const bool forGradient = !byWeights.empty();
  addPairSums(groups_.first(numGroups), forGradient);

  const double beta = std::pow(3 / (parameters.b * parameters.b), 0.75) / 32;
  forEachInRuns(numGroups, kGroupsPerTask, [&](size_t index) {
    const PointGroup& group = groups_[index];
    groupEnergies_[index] = 0;
    for (size_t i = 0; const size_t point : pointsOf(index)) {
      double* fields = &byFields[kNumFields * point];
      const LocalModel local(parameters, fields, electrons);
      const double charge = parameters.scale * group.charge[i];
      const double byCharge = parameters.scale * (beta - 1.5 * group.kernel[i]);
      const double byKappa = 1.5 * charge * group.byKappa[i], byOmega = 1.5 * charge * group.byOmega[i];
      groupEnergies_[index] += charge * (beta - 0.75 * group.kernel[i]);
      fields[kDensity] = byCharge * grid.totalWeight(point) + byKappa * local.kappa / (6 * local.density) +
                         byOmega * local.omegaByDensity;
      for (size_t k = 0; k < 3; ++k) fields[kGradient + k] = 2 * byOmega * local.omegaBySigma * local.gradient[k];
      if (forGradient) {
        byWeights[point] = byCharge * local.density;
        for (size_t k = 0; k < 3; ++k) byPositions[3 * point + k] = 3 * parameters.scale * group.force[k][i];
      }
      ++i;
    }
  });
  return std::accumulate(groupEnergies_.begin(), groupEnergies_.begin() + numGroups, 0.0);
}

NonlocalPotential::NonlocalPotential(Arena& arena, const BlockedGrid& grid, size_t spareBytes)
    : grid_(&grid), energy_(arena, grid, false), pass_(arena, grid, 1, spareBytes) {}

double NonlocalPotential::compute(const Vv10Parameters& parameters, std::span<const Density> densities,
                                  std::span<double> matrix) {
  const double energy = energy_.compute(parameters, densities);
  pass_.run(grid_->weightedBlocks(), Approximation::kGga, storedPotential(energy_.byFields, Approximation::kGga),
            {&matrix, 1});
  return energy;
}

NonlocalGradient::NonlocalGradient(Arena& arena, const BlockedGrid& grid)
    : grid_(&grid), energy_(arena, grid, true), pass_(arena, grid), partition_(arena, grid.grid().numAtoms()) {}

void NonlocalGradient::compute(const Vv10Parameters& parameters, std::span<const Density> densities,
                               std::span<double> gradient) {
  energy_.compute(parameters, densities);
  const PotentialSource source = storedPotential(energy_.byFields, Approximation::kGga, occupation(densities.size()));
  pass_.run(grid_->weightedBlocks(), Approximation::kGga, source, densities, gradient, energy_.byPositions);
  partition_.addGridResponse(grid_->grid(), energy_.byWeights, energy_.byPositions, gradient);
}

}  // namespace cuest
