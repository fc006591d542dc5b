// Vectors and column-major matrices as BLAS describes them.
#pragma once

#include <cstdlib>

#include "kernels/linalg/matrix.h"
#include "native/host/arguments.h"

namespace cuest::host {

template <class T>
struct StridedVector {
  T* first;
  ptrdiff_t increment;

  T& operator[](ptrdiff_t index) const { return first[index * increment]; }
};

// With a negative increment the vector starts at the far end. n is positive.
template <class T>
StridedVector<T> vectorIn(const Buffer& buffer, const char* name, int n, ptrdiff_t increment) {
  const auto span = static_cast<size_t>((n - 1) * std::abs(increment));
  T* data = buffer.as<T>(name, span + 1);
  return {increment < 0 ? data + span : data, increment};
}

// Whether two matrices share an element. Blocks of one array may interleave and share none.
inline bool overlap(ConstMatrix a, ConstMatrix b) {
  if (a.rows == 0 || a.columns == 0 || b.rows == 0 || b.columns == 0) return false;
  if (a.rowStride != 1) a = a.transposed();
  if (b.rowStride != 1) b = b.transposed();
  // The columns of each are ascending runs of addresses: walk along both.
  for (size_t i = 0, j = 0; i < a.columns && j < b.columns;) {
    if (std::less{}(&a(a.rows - 1, i), &b(0, j))) {
      ++i;
    } else if (std::less{}(&b(b.rows - 1, j), &a(0, i))) {
      ++j;
    } else {
      return true;
    }
  }
  return false;
}

// A matrix argument whose sizes have been checked, but not yet its memory: BLAS ignores one that it does not need.
class MatrixArgument {
 public:
  // The sizes are those of op(matrix), and are not negative.
  MatrixArgument(const Buffer& buffer, const char* name, bool transposed, int rows, int columns, int leadingDimension)
      : buffer_(buffer),
        name_(name),
        transposed_(transposed),
        rows_(transposed ? columns : rows),
        columns_(transposed ? rows : columns),
        leadingDimension_(leadingDimension) {
    requireAtLeast((std::string("ld") + name).c_str(), leadingDimension, std::max<int64_t>(1, rows_));
  }

  template <class T>
  MatrixView<T> view() const {
    const size_t extent = rows_ == 0 || columns_ == 0 ? 0 : (columns_ - 1) * leadingDimension_ + rows_;
    const MatrixView<T> stored{buffer_.as<T>(name_, extent), rows_, columns_, 1, leadingDimension_};
    return transposed_ ? stored.transposed() : stored;
  }

 private:
  const Buffer& buffer_;
  const char* name_;
  bool transposed_;
  size_t rows_, columns_, leadingDimension_;
};

}  // namespace cuest::host
