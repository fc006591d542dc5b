// Two- and three-centre Coulomb integrals for density fitting, and their contracted derivatives.
// Fitting indices P, Q are in FittingBasis's internal order. Rows need no alignment or padding,
// and nothing past the first naux elements of a row is touched. Gradients are numAtoms x 3 and
// are added to.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/core/arena.h"
#include "kernels/core/worker_parts.h"
#include "kernels/coulomb/fitting_basis.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

// Scratch of all workers; serves any of the calls below.
struct FittingIntegralScratch {
  FittingIntegralScratch(Arena& arena, const PairList& pairs, const FittingBasis& fitting);

  WorkerParts coefficients, kernel, gradients;
};

// Threaded calls. The operator is 1/r for omega = 0, else erf(omega r)/r.

// metric[P stride + Q] = (P|Q), both triangles.
void fittingMetric(const FittingBasis& fitting, double omega, const FittingIntegralScratch& scratch, double* metric,
                   size_t stride);

// gradient += d sum_PQ weights[P stride + Q] (P|Q), over the whole square; any weights will do.
void addMetricGradient(const FittingBasis& fitting, double omega, const double* weights, size_t stride,
                       const FittingIntegralScratch& scratch, std::span<double> gradient);

// gradient += d sum_mu,nu,P density[mu][nu] (mu nu|P) fit[P], over the whole square of the density.
void addCoulombGradient(const PairList& pairs, const FittingBasis& fitting, std::span<const double> density,
                        std::span<const double> fit, const FittingIntegralScratch& scratch, std::span<double> gradient);

// Serial calls for one shell pair, to be made by `worker` inside a parallel loop. Rows are those
// of PairList::forEachFunctionPair.

// rows[row stride + P] = (mu nu|P)
void threeCentreIntegrals(const PairList& pairs, const ShellPair& pair, const FittingBasis& fitting,
                          const FittingIntegralScratch& scratch, size_t worker, double* rows, size_t stride);

// gradient += d sum_row,P weights[row stride + P] (mu nu|P). Each row counts once: the factor 2 for
// mu != nu is the caller's.
void addThreeCentreGradient(const PairList& pairs, const ShellPair& pair, const FittingBasis& fitting,
                            const double* weights, size_t stride, const FittingIntegralScratch& scratch, size_t worker,
                            std::span<double> gradient);

}  // namespace cuest
