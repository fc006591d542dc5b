// Views of dense matrices in memory that someone else owns.
#pragma once

#include <cstddef>
#include <type_traits>

namespace cuest {

template <class T>
struct MatrixView {
  T* data = nullptr;
  size_t rows = 0;
  size_t columns = 0;
  size_t rowStride = 0;
  size_t columnStride = 1;

  T& operator()(size_t row, size_t column) const { return data[row * rowStride + column * columnStride]; }

  MatrixView transposed() const { return {data, columns, rows, columnStride, rowStride}; }

  MatrixView block(size_t row, size_t column, size_t numRows, size_t numColumns) const {
    return {data + row * rowStride + column * columnStride, numRows, numColumns, rowStride, columnStride};
  }

  MatrixView rowRange(size_t first, size_t count) const { return block(first, 0, count, columns); }
  MatrixView columnRange(size_t first, size_t count) const { return block(0, first, rows, count); }

  operator MatrixView<const T>() const
    requires(!std::is_const_v<T>)
  {
    return {data, rows, columns, rowStride, columnStride};
  }
};

using Matrix = MatrixView<double>;
using ConstMatrix = MatrixView<const double>;

template <class T>
MatrixView<T> rowMajor(T* data, size_t rows, size_t columns) {
  return {data, rows, columns, columns};
}

// How much of a product is wanted. With kLower, elements on and below the diagonal are updated;
// of those above it, the ones fewer than eight places from the diagonal may be updated too.
enum class Part { kWhole, kLower };

}  // namespace cuest
