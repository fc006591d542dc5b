#include "native/host/solver.h"

#include <cmath>

#include "kernels/linalg/blas.h"
#include "native/host/matrices.h"
#include "native/host/runtime.h"

namespace cuest::host {
namespace {

// The state of each is its stream.
auto& contexts = *new HandleTable<Handle>("handle is not a live cuSOLVER handle", kInvalidHandle);

// Past this order, lwork (a little over 2 n^2) does not fit an int.
constexpr int kMaxOrder = 32'000;

// Makes the whole matrix from the triangle that holds it. False if an element is not finite.
bool completeFromLower(Matrix matrix) {
  for (size_t j = 0; j < matrix.columns; ++j) {
    for (size_t i = j; i < matrix.rows; ++i) {
      if (!std::isfinite(matrix(i, j))) return false;
      matrix(j, i) = matrix(i, j);
    }
  }
  return true;
}

}  // namespace

Handle createSolver() { return contexts.create(); }
void destroySolver(Handle handle) { contexts.destroy(handle); }

void setSolverStream(Handle handle, Handle stream) {
  contexts.get(handle);
  checkStream(stream);
  contexts.set(handle, stream);
}

std::optional<Handle> solverStream(Handle handle) { return contexts.getIfLive(handle); }

int dsyevdBufferSize(Handle handle, int jobz, int uplo, int n, int lda) {
  contexts.get(handle);
  require(jobz == CUSOLVER_EIG_MODE_NOVECTOR || jobz == CUSOLVER_EIG_MODE_VECTOR,
          "jobz is neither NOVECTOR nor VECTOR");
  require(uplo == CUBLAS_FILL_MODE_LOWER || uplo == CUBLAS_FILL_MODE_UPPER, "uplo is neither LOWER nor UPPER");
  requireAtLeast("n", n, 0);
  require(n <= kMaxOrder, "n is more than 32000");
  requireAtLeast("lda", lda, std::max(1, n));
  Arena counter;
  const blas::EigenSolver layout(counter, n);
  return static_cast<int>(ceilDivide(counter.requiredBytes(), sizeof(double)));
}

void dsyevd(Handle handle, int jobz, int uplo, int n, const Buffer& a, int lda, const Buffer& w, const Buffer& work,
            int lwork, const Buffer& info) {
  const int workSize = dsyevdBufferSize(handle, jobz, uplo, n, lda);
  requireAtLeast("lwork", lwork, workSize);
  const Matrix matrix = MatrixArgument(a, "a", false, n, n, lda).view<double>();
  const Matrix values = rowMajor(w.as<double>("w", n), 1, n);
  const Matrix scratch = rowMajor(work.as<double>("work", workSize), 1, workSize);
  int* outcome = info.as<int>("info");
  require(!overlap(matrix, values) && !overlap(matrix, scratch) && !overlap(values, scratch),
          "a, w and work must not overlap");

  bool solved = completeFromLower(uplo == CUBLAS_FILL_MODE_LOWER ? matrix : matrix.transposed());
  if (solved && n > 0) {
    Arena arena(reinterpret_cast<uintptr_t>(scratch.data), workSize * sizeof(double));
    try {
      blas::EigenSolver(arena, n).solve(matrix.data, lda, values.data);
    } catch (const std::runtime_error&) {
      solved = false;
    }
  }
  // A program that does not read info must not go on with stale eigenvalues.
  if (!solved) std::fill_n(values.data, n, NAN);
  *outcome = solved ? 0 : 1;
}

}  // namespace cuest::host
