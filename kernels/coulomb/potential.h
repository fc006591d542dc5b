// Coulomb integrals (mu nu|k) between products of basis functions and unit charges k, contracted
// at once. Time is linear in the charges; memory does not grow with them. Each call is threaded
// and overwrites its outputs. Matrices are nao x nao; a density need not be symmetric.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/worker_parts.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

// Where the charges are: points, or normalised Gaussians (exponent/pi)^(3/2) exp(-exponent r^2).
struct ChargeSites {
  std::span<const double> xyz;        // n x 3
  std::span<const double> exponents;  // n, or empty for points
};

// Serves any of the calls below, any number of times, for up to numCharges charges.
struct PotentialScratch {
  PotentialScratch(Arena& arena, const PairList& pairs, size_t numCharges);

  size_t batchCapacity;
  std::span<uint32_t> order;  // which site of the batch stands in each place
  std::span<double> sites;    // the five arrays of a SiteBatch
  WorkerParts siteSums;       // up to 3 x batchCapacity
  WorkerParts gradients;      // numAtoms x 3
};

// matrix[mu][nu] = sum_k charges[k] (mu nu|k)
void potentialMatrix(const PairList& pairs, const ChargeSites& sites, std::span<const double> charges,
                     const PotentialScratch& scratch, std::span<double> matrix);

// potentials[k] = sum_mu,nu density[mu][nu] (mu nu|k)
void potentialAtSites(const PairList& pairs, const ChargeSites& sites, std::span<const double> density,
                      const PotentialScratch& scratch, std::span<double> potentials);

// The derivative of sum_k charges[k] potentials[k] by the centres of the basis (numAtoms x 3) and
// by the positions of the charges (n x 3).
void potentialGradient(const PairList& pairs, const ChargeSites& sites, std::span<const double> charges,
                       std::span<const double> density, const PotentialScratch& scratch,
                       std::span<double> basisGradient, std::span<double> chargeGradient);

// derivatives[k] = d potentials[k] / d exponents[k], for Gaussian sites. No charge enters.
void potentialExponentDerivative(const PairList& pairs, const ChargeSites& sites, std::span<const double> density,
                                 const PotentialScratch& scratch, std::span<double> derivatives);

}  // namespace cuest
