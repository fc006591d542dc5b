// The conductor-like polarizable continuum. With v the potential of nuclei and electrons on the surface's Gaussians,
// the charges are q = f S^-1 v and the energy is -q.v/2.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/core/arena.h"
#include "kernels/core/worker_sums.h"
#include "kernels/coulomb/potential.h"
#include "kernels/pairs/pair_list.h"
#include "kernels/pcm/cavity.h"
#include "kernels/pcm/preconditioner.h"
#include "kernels/pcm/solver.h"
#include "kernels/pcm/surface_matrix.h"

namespace cuest {

struct PcmPlan {
  // Reserves room for the case that every point is active.
  PcmPlan(Arena& persistent, size_t numPoints) : matrix(persistent, numPoints), preconditioner(persistent, numPoints) {}

  // A point is active if its switching value reaches the cutoff.
  void build(std::vector<CavitySphere> cavity, double cutoff, double dielectricFactor);

  double scaling = 0;  // f
  std::vector<CavitySphere> spheres;
  std::vector<SurfacePoint> points, active;
  std::vector<double> activeXyz, activeExponents;
  SurfaceMatrix matrix;
  SurfacePreconditioner preconditioner;
};

struct PcmResults {
  double energy = 0;
  Convergence convergence;
};

// The reaction of the continuum to one density. The constructor lays out memory; `solve` comes first, and the other
// calls use its charges. Outputs are overwritten.
class PcmReaction {
 public:
  PcmReaction(Arena& arena, const PcmPlan& plan, const PairList& pairs);

  // Both arrays cover all points, and may be one. An inactive point gets charge 0, unless no iteration is allowed: then
  // the guess is copied whole.
  PcmResults solve(std::span<const double> density, std::span<const double> guess, const SolverLimits& limits,
                   std::span<double> charges) const;

  // matrix[p][q] = sum_i q_i (pq|i)
  void potential(std::span<double> matrix) const;

  // The derivatives of the energy at fixed density: atoms x 3, and one for each atom.
  void nuclearGradient(std::span<const double> density, std::span<double> gradient) const;
  void radiiGradient(std::span<const double> density, std::span<double> gradient) const;

 private:
  ChargeSites sites() const { return {plan_.activeXyz, plan_.activeExponents}; }
  std::span<const double> activeCharges() const { return q_.first(plan_.active.size()); }

  // Fills byBasis_ and bySpheres_. `byExponents` is the derivative of the electrons' potential, or empty if the radii's
  // derivatives are not wanted.
  void differentiate(std::span<const double> density, std::span<const double> byExponents) const;

  const PcmPlan& plan_;
  const PairList& pairs_;
  ChargeSolver solver_;
  PotentialScratch integrals_;
  std::span<double> q_, rightSide_;  // padded
  std::span<double> byExponents_, byPoints_, byBasis_, bySpheres_;
  WorkerSums sphereSums_;
};

}  // namespace cuest
