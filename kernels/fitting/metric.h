// The change from fitting functions to the fitted index, in which the Coulomb metric V is the identity and the exchange
// operator is diagonal. One tensor B = X (P|mu nu) then serves J, with weight 1, and K, with a weight for each index.
#pragma once

#include <span>

#include "kernels/core/arena.h"
#include "kernels/coulomb/fitting_integrals.h"
#include "kernels/linalg/blas.h"
#include "kernels/linalg/matrix.h"

namespace cuest {

// fullFraction / r + longRangeFraction erf(omega r) / r
struct ExchangeOperator {
  double fullFraction = 1;
  double longRangeFraction = 0;
  double omega = 0;

  bool isRangeSeparated() const { return longRangeFraction != 0 && omega > 0; }
  bool isZero() const { return fullFraction == 0 && !isRangeSeparated(); }
};

struct MetricOptions {
  double cutoff = 1e-12;  // eigenvalues of V below it are dropped
  bool cutoffIsRelative = true;
  bool allowCholesky = true;  // where the cutoff would drop nothing
  ExchangeOperator exchange;
};

struct MetricScratch {
  MetricScratch(Arena& arena, size_t size);

  Matrix matrix;
  blas::EigenSolver solver;
};

struct FittingMetric {
  FittingMetric(Arena& persistent, size_t size, const MetricOptions& options);

  void build(const FittingBasis& fitting, const FittingIntegralScratch& integrals, const MetricScratch& scratch);

  // out = in X, on the calling thread: turns each row of fitted values into coefficients of the fitting functions.
  void toCoefficients(ConstMatrix in, Matrix out) const;

  // out = in X^T, on the calling thread: turns each row of integrals into fitted values.
  void toFitted(ConstMatrix in, Matrix out) const;

  size_t size() const { return transform.rows; }
  size_t numKept() const { return size() - numDropped; }

  MetricOptions options;

  // X, a row for each fitted index. The first numDropped rows are the dropped eigenvectors of V, of unit length. They
  // count in no energy, but they turn as the atoms move, so the gradient needs their integrals.
  Matrix transform;
  size_t numDropped = 0;
  bool triangular = false;

  std::span<double> operatorRoots;  // square roots of the operator's diagonal; 0 where dropped and in the padding
  std::span<double> eigenvalues;    // of V, ascending; not set where Cholesky served

  // With range separation only. Its kept-kept block R made the operator diagonal, X <- R X. Its dropped-kept block is
  // X (P|erf|Q) X^T.
  Matrix rotation;

 private:
  bool tryCholesky(ConstMatrix coulomb);
  void useEigenvectors(const MetricScratch& scratch);
  void diagonaliseOperator(const MetricScratch& scratch);
};

}  // namespace cuest
