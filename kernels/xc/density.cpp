#include "kernels/xc/density.h"

#include "kernels/linalg/gemm.h"

namespace cuest {

Density::Density(Arena& arena, size_t numFunctions)
    : matrix_(rowMajor(arena.take<double>(numFunctions, numFunctions).data(), numFunctions, numFunctions)) {}

ConstMatrix Density::asOrbitals(std::span<const double> coefficients) const {
  return rowMajor(coefficients.data(), coefficients.size() / matrix_.columns, matrix_.columns);
}

void Density::setOrbitals(std::span<const double> orbitals) {
  orbitals_ = asOrbitals(orbitals);
  multiplyThreaded(1, orbitals_.transposed(), orbitals_, 0, matrix_, Part::kLower);
  mirrorLower(matrix_);
}

void Density::setProduct(std::span<const double> left, std::span<const double> right) {
  orbitals_ = {};
  multiplyThreaded(0.5, asOrbitals(left).transposed(), asOrbitals(right), 0, matrix_, Part::kLower);
  multiplyThreaded(0.5, asOrbitals(right).transposed(), asOrbitals(left), 1, matrix_, Part::kLower);
  mirrorLower(matrix_);
}

}  // namespace cuest
