#include "kernels/linalg/panels.h"

#include <algorithm>

#include "kernels/core/arena.h"
#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/linalg/panels.cpp"
#include <hwy/foreach_target.h>

#include "kernels/linalg/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

// Tiles of the product, one below the other from `row` up to `endRow`. The first element of `out` is that of the first.
template <size_t Rows, size_t Vectors>
struct ProductTiles {
  static void run(const PanelProduct& product, size_t row, size_t endRow, size_t column, Panels out) {
    using Sums = Tile<Rows, Vectors>;
    const auto rightOffsets = Sums::offsetsOf(product.right.panelStride, column);
    const auto outOffsets = Sums::offsetsOf(out.panelStride, column % kPanelWidth);
    const ConstPanels left = product.left, right = product.right;
    const size_t depth = product.depth;

    for (double* target = out.data; row < endRow; row += Rows, target += Rows * out.rowStride) {
      for (size_t r = 0; r < Rows; ++r) {
        for (const size_t offset : outOffsets) __builtin_prefetch(target + r * out.rowStride + offset, 1);
      }
      const double* factors = left.at(0, row);
      Sums sums;
#pragma GCC unroll 4
      for (size_t k = 0; k < depth; ++k) {
        sums.addOuterProduct(factors + k * left.rowStride, left.columnStride, right.data + k * right.rowStride,
                             rightOffsets);
      }
      sums.write(product.alpha, product.beta, target, out.rowStride, outOffsets);
    }
  }
};

// One tile of any shape.
void multiplyEdge(const PanelProduct& product, size_t row, size_t column, size_t rows, size_t columns) {
  const auto kernel = tileKernel<ProductTiles>(rows, columns);
  const size_t skipped = column % kPanelWidth;
  const Panels out = product.out.from(row, column - skipped);
  if (columns % kLanes == 0) return kernel(product, row, row + rows, column, out);
  // Whole vectors would reach past the edge of the output: go through a buffer.
  HWY_ALIGN double buffer[kTileRows][kStripWidth];
  PanelProduct overwriting = product;
  overwriting.beta = 0;
  kernel(overwriting, row, row + rows, column, {buffer[0], kStripWidth, kPanelWidth});
  for (size_t r = 0; r < rows; ++r) {
    for (size_t c = skipped; c < skipped + columns; ++c) {
      double& target = *out.at(r, c);
      target = product.beta == 0 ? buffer[r][c] : buffer[r][c] + product.beta * target;
    }
  }
}

// Transposes kLanes x kLanes elements: each round of unzipping rotates the index bits by one.
HWY_INLINE void transposeBlock(const double* source, size_t sourceStride, double* target, size_t targetStride) {
  Vector vectors[kLanes];
#pragma GCC unroll 8
  for (size_t i = 0; i < kLanes; ++i) vectors[i] = load(source + i * sourceStride);
#if HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 3
  for (size_t round = 1; round < kLanes; round *= 2) {
    Vector next[kLanes];
#pragma GCC unroll 4
    for (size_t i = 0; i < kLanes / 2; ++i) {
      next[i] = hn::ConcatEven(Doubles(), vectors[2 * i + 1], vectors[2 * i]);
      next[i + kLanes / 2] = hn::ConcatOdd(Doubles(), vectors[2 * i + 1], vectors[2 * i]);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < kLanes; ++i) vectors[i] = next[i];
  }
#endif
#pragma GCC unroll 8
  for (size_t i = 0; i < kLanes; ++i) store(vectors[i], target + i * targetStride);
}

// Packs what whole vectors can of a full panel, and returns the number of rows done.
size_t packWithVectors(ConstMatrix panel, double* target, size_t targetStride) {
  size_t row = 0;
  if (panel.columnStride == 1) {
    for (; row < panel.rows; ++row) {
      for (size_t c = 0; c < kPanelWidth; c += kLanes) {
        store(load(&panel(row, c)), target + row * targetStride + c);
      }
    }
  } else if (panel.rowStride == 1) {
    for (; row + kLanes <= panel.rows; row += kLanes) {
      for (size_t c = 0; c < kPanelWidth; c += kLanes) {
        transposeBlock(&panel(row, c), panel.columnStride, target + row * targetStride + c, targetStride);
      }
    }
  }
  return row;
}

}  // namespace

void multiplyPanelsKernel(const PanelProduct& product) {
  const bool lower = product.part == Part::kLower;
  for (size_t column = 0; column < product.columns; column += kTileColumns) {
    const size_t width = std::min(kTileColumns, product.columns - column);
    for (size_t row = lower ? column - column % kTileRows : 0; row < product.rows;) {
      const size_t rowsLeft = product.rows - row;
      const size_t columns = lower ? std::min(width, row + kTileRows - column) : width;
      const bool isEdge = rowsLeft < kTileRows || columns < width || width % kLanes != 0;
      const size_t rows = isEdge ? std::min(kTileRows, rowsLeft) : rowsLeft - rowsLeft % kTileRows;
      if (isEdge) {
        multiplyEdge(product, row, column, rows, columns);
      } else {
        const Panels out = product.out.from(row, column - column % kPanelWidth);
        tileKernel<ProductTiles>(kTileRows, width)(product, row, row + rows, column, out);
      }
      row += rows;
    }
  }
}

void packPanelsKernel(ConstMatrix source, Panels target) {
  for (size_t first = 0; first < source.columns; first += kPanelWidth) {
    const ConstMatrix panel = source.columnRange(first, std::min(kPanelWidth, source.columns - first));
    double* out = target.at(0, first);
    size_t row = panel.columns == kPanelWidth ? packWithVectors(panel, out, target.rowStride) : 0;
    for (; row < panel.rows; ++row) {
      for (size_t c = 0; c < kPanelWidth; ++c) {
        out[row * target.rowStride + c] = c < panel.columns ? panel(row, c) : 0;
      }
    }
  }
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

void multiplyPanels(const PanelProduct& product) { CUEST_DISPATCH(multiplyPanelsKernel)(product); }

void packPanels(ConstMatrix source, Panels target) { CUEST_DISPATCH(packPanelsKernel)(source, target); }

void packPanelsThreaded(ConstMatrix source, Panels target) {
  parallelFor(ceilDivide(source.columns, kPanelWidth), [&](size_t panel, size_t) {
    const size_t first = panel * kPanelWidth;
    packPanels(source.columnRange(first, std::min(kPanelWidth, source.columns - first)), target.from(0, first));
  });
}

}  // namespace cuest
#endif
