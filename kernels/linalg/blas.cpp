#include "kernels/linalg/blas.h"

#include <climits>
#include <stdexcept>

#include "kernels/linalg/blas_session.h"

// Fortran passes the length of each character argument after all the others.
extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
void dpotrf_(const char* uplo, const int* n, double* a, const int* lda, int* info, size_t);
void dtrtri_(const char* uplo, const char* diag, const int* n, double* a, const int* lda, int* info, size_t, size_t);
void dsyevd_(const char* jobz, const char* uplo, const int* n, double* a, const int* lda, double* w, double* work,
             const int* lwork, int* iwork, const int* liwork, int* info, size_t, size_t);
}

namespace cuest::blas {
namespace {

// A row-major lower triangle is LAPACK's upper one.
constexpr const char* kLower = "U";

int narrow(size_t size) {
  if (size > INT_MAX) throw std::length_error("a matrix is too large for LAPACK's 32-bit sizes");
  return static_cast<int>(size);
}

void requireSuccess(const char* routine, int info) {
  if (info != 0) throw std::runtime_error(std::string(routine) + " failed with info = " + std::to_string(info));
}

}  // namespace

std::string description() {
  // The configuration begins "OpenBLAS 0.3.21 ", and is built in a static buffer.
  static const std::string text = [] {
    const std::string config = openblas_get_config();
    return config.substr(0, config.find(' ', config.find(' ') + 1)) + " (" + openblas_get_corename() + ")";
  }();
  return text;
}

bool cholesky(size_t n, double* matrix, size_t stride) {
  const int order = narrow(n), lda = narrow(stride);
  int info = 0;
  const Session session;
  dpotrf_(kLower, &order, matrix, &lda, &info, 1);
  if (info > 0) return false;
  requireSuccess("dpotrf", info);
  return true;
}

void invertLowerTriangle(size_t n, double* matrix, size_t stride) {
  const int order = narrow(n), lda = narrow(stride);
  int info = 0;
  const Session session;
  dtrtri_(kLower, "N", &order, matrix, &lda, &info, 1, 1);
  requireSuccess("dtrtri", info);
}

// The sizes are dsyevd's minimum, plus 64 n so that it can block its reduction of a small matrix.
EigenSolver::EigenSolver(Arena& arena, size_t n)
    : n_(n),
      work_(arena.take<double>(narrow(1 + 70 * n + checkedProduct(2, n, n)))),
      integerWork_(arena.take<int>(3 + 5 * n)) {}

void EigenSolver::solve(size_t n, double* matrix, size_t stride, double* values) const {
  const int order = narrow(n), lda = narrow(stride);
  const int workSize = narrow(work_.size()), integerWorkSize = narrow(integerWork_.size());
  int info = 0;
  const Session session;
  dsyevd_("V", kLower, &order, matrix, &lda, values, work_.data(), &workSize, integerWork_.data(), &integerWorkSize,
          &info, 1, 1);
  requireSuccess("dsyevd", info);
}

}  // namespace cuest::blas
