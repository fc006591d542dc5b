// OpenBLAS on row-major matrices. Its sizes are 32-bit: a larger one throws std::length_error. It starts threads of its
// own, so call it outside parallel regions.
#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "kernels/core/arena.h"

namespace cuest::blas {

// The library, its version and the kernel that it chose for this processor.
std::string description();

// Replaces the lower triangle of the symmetric matrix by L, where A = L L^T. False if A is not positive definite.
bool cholesky(size_t n, double* matrix, size_t stride);

// Replaces a lower triangular matrix by its inverse. The upper triangle is left alone.
void invertLowerTriangle(size_t n, double* matrix, size_t stride);

// Eigenvalues and eigenvectors of symmetric n x n matrices, by divide and conquer.
class EigenSolver {
 public:
  EigenSolver(Arena& arena, size_t n);

  // Reads the lower triangle. Row k becomes the eigenvector of values[k]; the values ascend.
  void solve(double* matrix, size_t stride, double* values) const { solve(n_, matrix, stride, values); }

  // The same for a smaller matrix.
  void solve(size_t n, double* matrix, size_t stride, double* values) const;

 private:
  size_t n_;
  std::span<double> work_;
  std::span<int> integerWork_;
};

}  // namespace cuest::blas
