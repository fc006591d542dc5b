#include "native/host/blas.h"

#include "kernels/linalg/gemm.h"
#include "native/host/matrices.h"
#include "native/host/runtime.h"

namespace cuest::host {
namespace {

struct Context {
  Handle stream = Handle::null;
  cublasPointerMode_t pointerMode = CUBLAS_POINTER_MODE_HOST;
};

auto& contexts = *new HandleTable<Context>("handle is not a live cuBLAS handle", kInvalidHandle);

bool isTransposed(const char* name, int operation) {
  if (operation < CUBLAS_OP_N || operation > CUBLAS_OP_C) {
    throw Error(kInvalidValue, std::string(name) + " is not one of the operations N, T and C");
  }
  return operation != CUBLAS_OP_N;
}

// Visits every element tile by tile, so that a transposed operand stays in cache.
template <class Element>
void assign(Matrix c, Element element) {
  constexpr size_t kTile = 32;
  for (size_t firstColumn = 0; firstColumn < c.columns; firstColumn += kTile) {
    for (size_t firstRow = 0; firstRow < c.rows; firstRow += kTile) {
      for (size_t j = firstColumn; j < std::min(firstColumn + kTile, c.columns); ++j) {
        for (size_t i = firstRow; i < std::min(firstRow + kTile, c.rows); ++i) c(i, j) = element(i, j);
      }
    }
  }
}

// A term of dgeam. With a factor of 0 its matrix is not read, and may be null.
struct Term {
  Term(double scale, const MatrixArgument& argument)
      : factor(scale), matrix(scale == 0 ? ConstMatrix{} : argument.view<const double>()) {}

  double operator()(size_t i, size_t j) const { return factor == 0 ? 0 : factor * matrix(i, j); }

  double factor;
  ConstMatrix matrix;
};

}  // namespace

Handle createBlas() { return contexts.create(); }
void destroyBlas(Handle handle) { contexts.destroy(handle); }

void setBlasStream(Handle handle, Handle stream) {
  const Context context = contexts.get(handle);
  checkStream(stream);
  contexts.set(handle, {stream, context.pointerMode});
}

std::optional<Handle> blasStream(Handle handle) {
  const auto context = contexts.getIfLive(handle);
  return context ? std::optional(context->stream) : std::nullopt;
}

void setPointerMode(Handle handle, int mode) {
  const Context context = contexts.get(handle);
  require(mode == CUBLAS_POINTER_MODE_HOST || mode == CUBLAS_POINTER_MODE_DEVICE, "mode is neither HOST nor DEVICE");
  contexts.set(handle, {context.stream, static_cast<cublasPointerMode_t>(mode)});
}

cublasPointerMode_t pointerMode(Handle handle) { return contexts.get(handle).pointerMode; }

// As in every BLAS, the vector routines take n <= 0 as an empty vector.

void ddot(Handle handle, int n, const Buffer& x, int incx, const Buffer& y, int incy, const Buffer& result) {
  contexts.get(handle);
  double* output = result.as<double>("result");
  double sum = 0;
  if (n > 0) {
    const auto left = vectorIn<const double>(x, "x", n, incx);
    const auto right = vectorIn<const double>(y, "y", n, incy);
    // By blocks, so that rounding errors grow with the number of blocks, as in a GPU's tree, and not with n.
    constexpr int kBlock = 1024;
    for (int64_t first = 0; first < n; first += kBlock) {
      double partial = 0;
      for (int64_t i = first; i < std::min<int64_t>(first + kBlock, n); ++i) partial += left[i] * right[i];
      sum += partial;
    }
  }
  *output = sum;
}

void daxpy(Handle handle, int n, const Buffer& alpha, const Buffer& x, int incx, const Buffer& y, int incy) {
  contexts.get(handle);
  if (n <= 0) return;
  const double factor = *alpha.as<const double>("alpha");
  const auto source = vectorIn<const double>(x, "x", n, incx);
  const auto target = vectorIn<double>(y, "y", n, incy);
  if (factor == 0) return;
  for (int i = 0; i < n; ++i) target[i] += factor * source[i];
}

void dcopy(Handle handle, int n, const Buffer& x, int incx, const Buffer& y, int incy) {
  contexts.get(handle);
  if (n <= 0) return;
  const auto source = vectorIn<const double>(x, "x", n, incx);
  const auto target = vectorIn<double>(y, "y", n, incy);
  for (int i = 0; i < n; ++i) target[i] = source[i];
}

void dscal(Handle handle, int n, const Buffer& alpha, const Buffer& x, int incx) {
  contexts.get(handle);
  if (n <= 0 || incx <= 0) return;
  const double factor = *alpha.as<const double>("alpha");
  const auto target = vectorIn<double>(x, "x", n, incx);
  for (int i = 0; i < n; ++i) target[i] *= factor;
}

void dgemm(Handle handle, int transa, int transb, int m, int n, int k, const Buffer& alpha, const Buffer& a, int lda,
           const Buffer& b, int ldb, const Buffer& beta, const Buffer& c, int ldc) {
  contexts.get(handle);
  requireAtLeast("m", m, 0);
  requireAtLeast("n", n, 0);
  requireAtLeast("k", k, 0);
  const MatrixArgument left(a, "a", isTransposed("transa", transa), m, k, lda);
  const MatrixArgument right(b, "b", isTransposed("transb", transb), k, n, ldb);
  const Matrix result = MatrixArgument(c, "c", false, m, n, ldc).view<double>();
  if (m == 0 || n == 0) return;
  const double productFactor = *alpha.as<const double>("alpha");
  const double resultFactor = *beta.as<const double>("beta");
  if (productFactor == 0 || k == 0) {
    assign(result, [&](size_t i, size_t j) { return resultFactor == 0 ? 0 : resultFactor * result(i, j); });
  } else {
    const ConstMatrix leftMatrix = left.view<const double>();
    const ConstMatrix rightMatrix = right.view<const double>();
    // On a GPU the result would be undefined.
    require(!overlap(result, leftMatrix) && !overlap(result, rightMatrix), "c must not overlap a or b");
    multiplyThreaded(productFactor, leftMatrix, rightMatrix, resultFactor, result);
  }
}

void dgeam(Handle handle, int transa, int transb, int m, int n, const Buffer& alpha, const Buffer& a, int lda,
           const Buffer& beta, const Buffer& b, int ldb, const Buffer& c, int ldc) {
  contexts.get(handle);
  requireAtLeast("m", m, 0);
  requireAtLeast("n", n, 0);
  const MatrixArgument left(a, "a", isTransposed("transa", transa), m, n, lda);
  const MatrixArgument right(b, "b", isTransposed("transb", transb), m, n, ldb);
  const Matrix result = MatrixArgument(c, "c", false, m, n, ldc).view<double>();
  if (m == 0 || n == 0) return;
  const Term first(*alpha.as<const double>("alpha"), left);
  const Term second(*beta.as<const double>("beta"), right);
  require(!overlap(first.matrix, result) || (first.matrix.data == result.data && transa == CUBLAS_OP_N && lda == ldc),
          "c overlaps a, which it may only if it is a, transa is N and lda equals ldc");
  require(!overlap(second.matrix, result) || (second.matrix.data == result.data && transb == CUBLAS_OP_N && ldb == ldc),
          "c overlaps b, which it may only if it is b, transb is N and ldb equals ldc");
  assign(result, [&](size_t i, size_t j) { return first(i, j) + second(i, j); });
}

}  // namespace cuest::host
