#include "kernels/linalg/gemm.h"

#include <algorithm>
#include <stdexcept>

#include "kernels/core/arena.h"
#include "kernels/core/parallel.h"
#include "kernels/linalg/panels.h"

namespace cuest {
namespace {

// Rows of the left factor that stay in the second-level cache while strips of the right pass by.
constexpr size_t kBlockRows = 10 * kStripWidth;

// The size of equal pieces, each a multiple of `multiple` and at most `limit`, that cover `total`.
size_t evenPiece(size_t total, size_t limit, size_t multiple) {
  return roundUp(ceilDivide(total, ceilDivide(total, limit)), multiple);
}

// Checks the shapes, and turns a column-major product into its row-major transpose.
void orient(ConstMatrix& a, ConstMatrix& b, Matrix& c, Part part) {
  if (a.rows != c.rows || b.columns != c.columns || a.columns != b.rows) {
    throw std::logic_error("the shapes of a matrix product do not agree");
  }
  if (c.columnStride == 1) return;
  if (c.rowStride != 1 || part != Part::kWhole) {
    throw std::logic_error("the output of this matrix product must be row-major");
  }
  const ConstMatrix first = b.transposed();
  b = a.transposed();
  a = first;
  c = c.transposed();
}

// The rows of c that `a` gives, from `firstRow` on; a is small enough to stay in cache.
void multiplyBlock(double alpha, ConstMatrix a, ConstMatrix b, double beta, Matrix c, Part part, size_t firstRow) {
  const size_t depth = a.columns;
  const size_t endRow = firstRow + a.rows;
  const size_t columns = part == Part::kLower ? std::min(c.columns, endRow) : c.columns;

  // Eight contiguous rows stream well as they are. Otherwise each step in depth is a far jump.
  alignas(64) double packedLeft[kBlockRows * kStripDepth];
  ConstPanels left = asPanels(a.transposed());
  if (a.columnStride != 1 && columns > 2 * kStripWidth) {
    packPanels(a.transposed(), packedPanels(packedLeft, depth));
    left = packedPanels(packedLeft, depth);
  }

  alignas(64) double packedRight[kStripDepth * kStripWidth];
  const Panels right{packedRight, kStripWidth, kPanelWidth};
  for (size_t column = 0; column < columns; column += kStripWidth) {
    const size_t width = std::min(kStripWidth, columns - column);
    const bool onDiagonal = part == Part::kLower && column >= firstRow;
    const size_t row = onDiagonal ? column : firstRow;
    packPanels(b.columnRange(column, width), right);
    multiplyPanels({endRow - row, width, depth, left.from(0, row - firstRow), right, asPanels(c).from(row, column),
                    alpha, beta, onDiagonal ? Part::kLower : Part::kWhole});
  }
}

void scale(double factor, Matrix c, Part part) {
  for (size_t row = 0; row < c.rows; ++row) {
    const size_t end = part == Part::kLower ? std::min(c.columns, row + 1) : c.columns;
    for (size_t column = 0; column < end; ++column) {
      c(row, column) = factor == 0 ? 0 : factor * c(row, column);
    }
  }
}

}  // namespace

void multiply(double alpha, ConstMatrix a, ConstMatrix b, double beta, Matrix c, Part part) {
  orient(a, b, c, part);
  if (c.rows == 0 || c.columns == 0) return;
  if (a.columns == 0 || alpha == 0) return scale(beta, c, part);

  const size_t rowStep = evenPiece(c.rows, kBlockRows, kStripWidth);
  const size_t depthStep = evenPiece(a.columns, kStripDepth, kPanelWidth);
  for (size_t row = 0; row < c.rows; row += rowStep) {
    for (size_t k = 0; k < a.columns; k += depthStep) {
      const size_t depth = std::min(depthStep, a.columns - k);
      multiplyBlock(alpha, a.block(row, k, std::min(rowStep, c.rows - row), depth), b.rowRange(k, depth),
                    k == 0 ? beta : 1, c, part, row);
    }
  }
}

void multiplyThreaded(double alpha, ConstMatrix a, ConstMatrix b, double beta, Matrix c, Part part) {
  orient(a, b, c, part);
  // Below this many multiplications, waking the workers takes longer than the product.
  constexpr double kSerialWork = 2e6;
  if (double(c.rows) * double(c.columns) * double(a.columns) < kSerialWork) {
    return multiply(alpha, a, b, beta, c, part);
  }

  // Square tiles, as large as leaves each worker several.
  const auto numTiles = [&](size_t side) { return ceilDivide(c.rows, side) * ceilDivide(c.columns, side); };
  size_t side = 2 * kBlockRows;
  while (side > 2 * kStripWidth && numTiles(side) < 4 * numWorkers()) side -= kStripWidth;

  const size_t tilesPerRow = ceilDivide(c.columns, side);
  parallelFor(numTiles(side), [&](size_t index, size_t) {
    const size_t row = index / tilesPerRow * side;
    const size_t column = index % tilesPerRow * side;
    if (part == Part::kLower && column > row) return;
    const size_t rows = std::min(side, c.rows - row);
    const size_t columns = std::min(side, c.columns - column);
    multiply(alpha, a.rowRange(row, rows), b.columnRange(column, columns), beta, c.block(row, column, rows, columns),
             column == row ? part : Part::kWhole);
  });
}

size_t rowsPerTask(size_t rows) {
  const size_t numTasks = roundUp(ceilDivide(rows, kBlockRows), numWorkers());
  return roundUp(ceilDivide(rows, numTasks), kPanelWidth);
}

void setToZero(Matrix matrix) {
  parallelFor(ceilDivide(matrix.rows, kStripWidth), [&](size_t strip, size_t) {
    const size_t first = strip * kStripWidth;
    scale(0, matrix.rowRange(first, std::min(kStripWidth, matrix.rows - first)), Part::kWhole);
  });
}

void mirrorLower(Matrix matrix) {
  parallelFor(ceilDivide(matrix.rows, kStripWidth), [&](size_t strip, size_t) {
    const size_t first = strip * kStripWidth;
    for (size_t column = first + 1; column < matrix.columns; ++column) {
      for (size_t row = first; row < std::min(first + kStripWidth, column); ++row) {
        matrix(row, column) = matrix(column, row);
      }
    }
  });
}

}  // namespace cuest
