// Some products of primitives of one bra against all shells of a fitting basis, which fill the lanes.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/coulomb/fitting_basis.h"
#include "kernels/coulomb/hermite.h"

namespace cuest {

struct ExpandedBra {
  int order;
  size_t numRows;
  std::span<const HermiteGaussian> gaussians;
  const double* coefficients;  // [gaussian][row][part][Hermite index], with one part unless for a gradient
};

// In doubles, for bras up to the given size.
size_t fittingKernelScratchSize(int order, size_t numRows, int fittingL);

// Writes (row|P) to rows[row stride + P], or adds it.
void braFittingIntegrals(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, bool add, double* rows,
                         size_t stride);

// Adds the derivatives of sum weights[row stride + P] (row|P) by the bra's atoms and by those of the fitting shells.
void addBraFittingGradient(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, const double* weights,
                           size_t stride, BraGradient& braGradient, std::span<double> ketGradient);

}  // namespace cuest
