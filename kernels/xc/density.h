// The electrons of one spin, in the two forms from which a block can get its density.
#pragma once

#include <span>

#include "kernels/core/arena.h"
#include "kernels/linalg/matrix.h"

namespace cuest {

class Density {
 public:
  Density(Arena& arena, size_t numFunctions);

  // D = C^T C, for C of orbitals x functions. C must stay in place while this density is in use.
  void setOrbitals(std::span<const double> orbitals);
  // D = (L^T R + R^T L) / 2. Every field is symmetric in the two factors, so this gives those of sum_i L_i R_i.
  void setProduct(std::span<const double> left, std::span<const double> right);

  ConstMatrix matrix() const { return matrix_; }
  // It has no rows after setProduct().
  ConstMatrix orbitals() const { return orbitals_; }

 private:
  ConstMatrix asOrbitals(std::span<const double> coefficients) const;

  Matrix matrix_;
  ConstMatrix orbitals_;
};

}  // namespace cuest
