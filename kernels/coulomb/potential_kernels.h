// The Hermite Gaussians of one product of primitives against a batch of charges, which fill the lanes.
#pragma once

#include <cstddef>

#include "kernels/coulomb/hermite.h"

namespace cuest {

// `size` is a multiple of kMaxLanes. A point has spread 0.
struct SiteBatch {
  size_t size;
  const double *x, *y, *z, *spread, *charge;
};

// potentials[t] = sum_k charge[k] (t|k), for the Hermite Gaussians t up to `order`.
void sumOverSites(int order, const HermiteGaussian& bra, const SiteBatch& sites, double* potentials);

// potentials[k] += sum_t density[t] (t|k)
void addSitePotentials(int order, const HermiteGaussian& bra, const double* density, const SiteBatch& sites,
                       double* potentials);

// Differentiates sum_tk density[t] charge[k] (t|k). Adds to siteGradient, which is 3 x sites.size, and returns the
// derivative by the bra's centre. Also does the work of sumOverSites, for the derivative of the density.
Vec3 addSiteGradients(int order, const HermiteGaussian& bra, const double* density, const SiteBatch& sites,
                      double* siteGradient, double* potentials);

}  // namespace cuest
