// The passage between a matrix over basis functions and the block of one shell pair over Cartesian monomials.
#pragma once

#include <array>
#include <span>

#include "kernels/core/basis.h"
#include "kernels/core/harmonics.h"

namespace cuest {

using Powers = std::array<int, 3>;

// The monomials of degree l, in the order of a Cartesian shell.
std::span<const Powers> monomials(int l);

// The functions of a shell as sums of its monomials. HarmonicTerm::pure numbers the function in a Cartesian basis too.
std::span<const HarmonicTerm> functionTerms(const Basis& basis, const Shell& shell);

enum class Symmetry { kSymmetric = 1, kAntisymmetric = -1 };

// A value for each monomial of the first shell (slower) and each of the second. The first shell must not precede the
// second.
class ShellBlock {
 public:
  static constexpr int kMaxL = 6;

  // Starts at zero.
  ShellBlock(const Basis& basis, const Shell& first, const Shell& second, Symmetry symmetry);

  // Calls visit(double& value, const Powers& first, const Powers& second) for each element.
  template <class Visit>
  void forEach(Visit&& visit) {
    double* value = values_.data();
    for (const Powers& row : rows_) {
      for (const Powers& column : columns_) visit(*value++, row, column);
    }
  }

  // Sets the pair's elements of the matrix, on both sides of the diagonal.
  void store(std::span<double> matrix) const;

  // Becomes the weight that each integral has in sum_pq density[p][q] matrix[p][q]: the adjoint of store.
  void load(std::span<const double> density);

 private:
  template <class Visit>
  void forEachCoupling(Visit&& visit) const;

  const Basis& basis_;
  const Shell &first_, &second_;
  Symmetry symmetry_;
  std::span<const Powers> rows_, columns_;
  std::array<double, numCartesian(kMaxL) * numCartesian(kMaxL)> values_;
};

}  // namespace cuest
