#include "kernels/linalg/echelon.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/core/parallel.h"

namespace cuest {
namespace {

constexpr size_t kColumnsPerTask = 64;

// block -= factor normal (normal^T block)
void reflect(Matrix block, std::span<const double> normal, double factor) {
  std::array<double, kColumnsPerTask> projections{};
  for (size_t row = 0; row < block.rows; ++row) {
    const double weight = factor * normal[row], *values = &block(row, 0);
    for (size_t column = 0; column < block.columns; ++column) projections[column] += weight * values[column];
  }
  for (size_t row = 0; row < block.rows; ++row) {
    const double weight = normal[row];
    double* values = &block(row, 0);
    for (size_t column = 0; column < block.columns; ++column) values[column] -= weight * projections[column];
  }
}

// Leaves zeros in one column, below the first row.
void clearColumn(Matrix matrix, size_t pivot, std::span<double> normal) {
  double scale = 0;  // keeps the squares in range
  for (size_t row = 0; row < matrix.rows; ++row) scale += std::abs(matrix(row, pivot));
  if (scale == 0) return;

  double square = 0;
  for (size_t row = 0; row < matrix.rows; ++row) {
    normal[row] = matrix(row, pivot) / scale;
    square += normal[row] * normal[row];
  }
  const double length = std::copysign(std::sqrt(square), normal[0]);
  normal[0] += length;
  parallelFor(ceilDivide(matrix.columns, kColumnsPerTask), [&](size_t task, size_t) {
    const size_t first = task * kColumnsPerTask;
    reflect(matrix.columnRange(first, std::min(kColumnsPerTask, matrix.columns - first)), normal,
            1 / (length * normal[0]));
  });
  for (size_t row = 1; row < matrix.rows; ++row) matrix(row, pivot) = 0;
}

}  // namespace

void reflectToEchelon(Matrix matrix, std::span<const uint32_t> pivots, std::span<double> scratch) {
  for (size_t row = 0; row + 1 < matrix.rows && row < pivots.size(); ++row) {
    clearColumn(matrix.rowRange(row, matrix.rows - row), pivots[row], scratch);
  }
}

}  // namespace cuest
