// The electrons of one spin, in the two forms from which a block can get its density. Both have the functions in the
// order of the blocked grid.
#pragma once

#include "kernels/linalg/matrix.h"
#include "kernels/xc/blocked_grid.h"

namespace cuest {

class Density {
 public:
  // A density is made of one set of orbitals, or of a left and a right one.
  Density(Arena& arena, const BlockedGrid& grid, size_t numOrbitals, size_t numSets = 1);

  // D = C^T C, for C of orbitals x functions.
  void assign(std::span<const double> orbitals);
  // D = (L^T R + R^T L) / 2. Every field is symmetric in the two factors, so this gives those of sum_i L_i R_i.
  void assign(std::span<const double> left, std::span<const double> right);

  ConstMatrix matrix() const { return matrix_; }
  // C, or no rows if there are two sets.
  ConstMatrix orbitals() const { return orbitals_.rowRange(0, orbitals_.rows == numOrbitals_ ? numOrbitals_ : 0); }

 private:
  ConstMatrix store(std::span<const double> orbitals, size_t set);

  std::span<const uint32_t> callerIndices_;
  size_t numOrbitals_;
  Matrix orbitals_;
  Matrix matrix_;
};

}  // namespace cuest
