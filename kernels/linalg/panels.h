// Matrices cut into panels of eight columns: the form that the micro-kernel reads and writes.
// A row of a panel is one cache line, whatever the instruction set.
#pragma once

#include "kernels/linalg/matrix.h"

namespace cuest {

inline constexpr size_t kPanelWidth = 8;
// The columns that the micro-kernel covers in one pass over its left factor.
inline constexpr size_t kStripWidth = 3 * kPanelWidth;
// Rows of a strip that stay in a first-level cache of 32 KiB while the left factor streams by.
inline constexpr size_t kStripDepth = 128;

template <class T>
struct PanelView {
  T* data = nullptr;
  size_t rowStride = kPanelWidth;
  size_t panelStride = 0;
  size_t columnStride = 1;

  T* at(size_t row, size_t column) const {
    return data + row * rowStride + column / kPanelWidth * panelStride + column % kPanelWidth * columnStride;
  }

  // The view that starts at an element. `column` is a multiple of kPanelWidth.
  PanelView from(size_t row, size_t column) const { return {at(row, column), rowStride, panelStride, columnStride}; }

  operator PanelView<const T>() const
    requires(!std::is_const_v<T>)
  {
    return {data, rowStride, panelStride, columnStride};
  }
};

using Panels = PanelView<double>;
using ConstPanels = PanelView<const double>;

// Panels of `rows` rows, each contiguous, end to end.
template <class T>
PanelView<T> packedPanels(T* data, size_t rows) {
  return {data, kPanelWidth, rows * kPanelWidth};
}

// An ordinary matrix, where it lies.
template <class T>
PanelView<T> asPanels(MatrixView<T> matrix) {
  return {matrix.data, matrix.rowStride, kPanelWidth * matrix.columnStride, matrix.columnStride};
}

// Copies `source` and fills the rest of its last panel with zeros.
void packPanels(ConstMatrix source, Panels target);
void packPanelsThreaded(ConstMatrix source, Panels target);

// out = alpha left^T right + beta out, with left depth x rows and right depth x columns.
struct PanelProduct {
  size_t rows;
  size_t columns;
  size_t depth;
  ConstPanels left;
  ConstPanels right;  // Unit column stride; readable to the end of its last panel.
  Panels out;         // Unit column stride; not read when beta is 0.
  double alpha = 1;
  double beta = 0;
  Part part = Part::kWhole;
};

// Runs the micro-kernel over a product as it lies: blocking for the caches is the caller's part.
void multiplyPanels(const PanelProduct& product);

}  // namespace cuest
