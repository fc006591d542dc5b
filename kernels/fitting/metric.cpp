#include "kernels/fitting/metric.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "kernels/core/parallel.h"
#include "kernels/fitting/tensor.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

// Columns taken together in a product with a triangular transform.
constexpr size_t kTriangleStep = 5 * kStripWidth;

double frobeniusNorm(ConstMatrix matrix) {
  std::vector<double> sums(matrix.rows);
  parallelFor(matrix.rows, [&](size_t row, size_t) {
    const double* values = &matrix(row, 0);
    sums[row] = std::inner_product(values, values + matrix.columns, values, 0.0);
  });
  return std::sqrt(std::accumulate(sums.begin(), sums.end(), 0.0));
}

void computeMetric(const FittingBasis& fitting, double omega, const FittingIntegralScratch& integrals, Matrix out) {
  fittingMetric(fitting, omega, integrals, out.data, out.rowStride);
  if (!std::isfinite(frobeniusNorm(out))) throw std::runtime_error("the integrals of the fitting basis overflow");
}

void copyLowerTriangle(ConstMatrix source, Matrix target) {
  parallelFor(source.rows, [&](size_t row, size_t) {
    std::fill_n(std::copy_n(&source(row, 0), row + 1, &target(row, 0)), source.rows - row - 1, 0.0);
  });
}

}  // namespace

MetricScratch::MetricScratch(Arena& arena, size_t size) : matrix(takeMatrix(arena, size, size)), solver(arena, size) {}

FittingMetric::FittingMetric(Arena& persistent, size_t size, const MetricOptions& metricOptions)
    : options(metricOptions),
      transform(takeMatrix(persistent, size, size)),
      operatorRoots(persistent.take<double>(roundUp(size, kPanelWidth))),
      eigenvalues(persistent.take<double>(size)) {
  if (options.exchange.isRangeSeparated()) rotation = takeMatrix(persistent, size, size);
}

void FittingMetric::build(const FittingBasis& fitting, const FittingIntegralScratch& integrals,
                          const MetricScratch& scratch) {
  computeMetric(fitting, 0, integrals, scratch.matrix);
  triangular = options.allowCholesky && tryCholesky(scratch.matrix);
  if (!triangular) useEigenvectors(scratch);

  std::ranges::fill(operatorRoots, 0);
  std::ranges::fill(operatorRoots.subspan(numDropped, numKept()), std::sqrt(options.exchange.fullFraction));
  if (options.exchange.isRangeSeparated() && numKept() > 0) {
    computeMetric(fitting, options.exchange.omega, integrals, rotation);
    diagonaliseOperator(scratch);
    triangular = false;
  }
}

// V - t I has a Cholesky factor exactly when every eigenvalue exceeds t. The Frobenius norm bounds the largest
// eigenvalue from above, so a case in doubt goes to the eigenvectors. So does one that only rounding keeps definite.
bool FittingMetric::tryCholesky(ConstMatrix coulomb) {
  const double threshold = options.cutoff * (options.cutoffIsRelative ? frobeniusNorm(coulomb) : 1);
  copyLowerTriangle(coulomb, transform);
  for (size_t i = 0; i < size(); ++i) transform(i, i) -= std::max(threshold, 64 * kEpsilon * coulomb(i, i));
  if (!blas::cholesky(size(), transform.data, transform.rowStride)) return false;

  copyLowerTriangle(coulomb, transform);
  if (!blas::cholesky(size(), transform.data, transform.rowStride)) return false;
  blas::invertLowerTriangle(size(), transform.data, transform.rowStride);
  return true;
}

void FittingMetric::useEigenvectors(const MetricScratch& scratch) {
  const Matrix vectors = scratch.matrix;
  scratch.solver.solve(vectors.data, vectors.rowStride, eigenvalues.data());

  // Whatever the cutoff, an eigenvalue within the rounding error of the largest has neither size nor sign.
  const double largest = eigenvalues.back();
  const double threshold = options.cutoff * (options.cutoffIsRelative ? largest : 1);
  const auto isDropped = [&](double value) { return value < threshold || value <= 4 * kEpsilon * largest; };
  numDropped = std::ranges::count_if(eigenvalues, isDropped);

  parallelFor(size(), [&](size_t row, size_t) {
    const double factor = row < numDropped ? 1 : 1 / std::sqrt(eigenvalues[row]);
    for (size_t column = 0; column < size(); ++column) transform(row, column) = factor * vectors(row, column);
  });
}

// On entry `rotation` holds (P|erf|Q). The operator between two Coulomb fits is f + f' X (P|erf|Q) X^T.
void FittingMetric::diagonaliseOperator(const MetricScratch& scratch) {
  multiplyThreaded(1, transform, rotation, 0, scratch.matrix);
  multiplyThreaded(1, scratch.matrix, transform.transposed(), 0, rotation, Part::kLower);

  const size_t kept = numKept();
  const Matrix vectors = rotation.block(numDropped, numDropped, kept, kept);
  const std::span<double> roots = operatorRoots.subspan(numDropped, kept);
  scratch.solver.solve(kept, vectors.data, vectors.rowStride, roots.data());
  for (double& root : roots) {
    // But for rounding, erf(omega r)/r lies between 0 and 1/r.
    const double longRange = options.exchange.longRangeFraction * std::clamp(root, 0.0, 1.0);
    root = std::sqrt(options.exchange.fullFraction + longRange);
  }

  multiplyThreaded(1, rotation.block(numDropped, 0, kept, numDropped).transposed(), vectors.transposed(), 0,
                   rotation.block(0, numDropped, numDropped, kept));
  const Matrix rotated = scratch.matrix.rowRange(0, kept);
  multiplyThreaded(1, vectors, transform.rowRange(numDropped, kept), 0, rotated);
  parallelFor(kept,
              [&](size_t row, size_t) { std::copy_n(&rotated(row, 0), size(), &transform(numDropped + row, 0)); });
}

void FittingMetric::toCoefficients(ConstMatrix in, Matrix out) const {
  if (!triangular) return multiply(1, in, transform, 0, out);
  for (size_t first = 0; first < size(); first += kTriangleStep) {
    const size_t depth = size() - first, width = std::min(kTriangleStep, depth);
    multiply(1, in.columnRange(first, depth), transform.block(first, first, depth, width), 0,
             out.columnRange(first, width));
  }
}

void FittingMetric::toFitted(ConstMatrix in, Matrix out) const {
  for (size_t first = 0; first < size(); first += kTriangleStep) {
    const size_t width = std::min(kTriangleStep, size() - first), depth = triangular ? first + width : size();
    multiply(1, in.columnRange(0, depth), transform.block(first, 0, width, depth).transposed(), 0,
             out.columnRange(first, width));
  }
}

}  // namespace cuest
