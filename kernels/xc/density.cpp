#include "kernels/xc/density.h"

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"

namespace cuest {

Density::Density(Arena& arena, const BlockedGrid& grid, size_t numOrbitals, size_t numSets)
    : callerIndices_(grid.callerIndices()), numOrbitals_(numOrbitals) {
  const size_t size = callerIndices_.size();
  orbitals_ = rowMajor(arena.take<double>(numSets, numOrbitals, size).data(), numSets * numOrbitals, size);
  matrix_ = rowMajor(arena.take<double>(size, size).data(), size, size);
}

ConstMatrix Density::store(std::span<const double> orbitals, size_t set) {
  const Matrix copy = orbitals_.rowRange(set * numOrbitals_, numOrbitals_);
  parallelFor(copy.rows, [&](size_t i, size_t) {
    for (size_t m = 0; m < copy.columns; ++m) copy(i, m) = orbitals[i * copy.columns + callerIndices_[m]];
  });
  return copy;
}

void Density::assign(std::span<const double> orbitals) {
  const ConstMatrix c = store(orbitals, 0);
  multiplyThreaded(1, c.transposed(), c, 0, matrix_, Part::kLower);
  mirrorLower(matrix_);
}

void Density::assign(std::span<const double> left, std::span<const double> right) {
  const ConstMatrix l = store(left, 0), r = store(right, 1);
  multiplyThreaded(0.5, l.transposed(), r, 0, matrix_, Part::kLower);
  multiplyThreaded(0.5, r.transposed(), l, 1, matrix_, Part::kLower);
  mirrorLower(matrix_);
}

}  // namespace cuest
