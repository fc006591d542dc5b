#include "kernels/one_electron/shell_block.h"

#include <algorithm>
#include <stdexcept>
#include <vector>

namespace cuest {

std::span<const Powers> monomials(int l) {
  static const auto table = [] {
    std::array<std::vector<Powers>, kMaxHarmonicL + 1> byDegree;
    for (int degree = 0; degree <= kMaxHarmonicL; ++degree) {
      for (int i = 0; i < numCartesian(degree); ++i) byDegree[degree].push_back(cartesianPowers(degree, i));
    }
    return byDegree;
  }();
  return table.at(l);
}

std::span<const HarmonicTerm> functionTerms(const Basis& basis, const Shell& shell) {
  static constexpr auto identity = [] {
    std::array<HarmonicTerm, numCartesian(kMaxHarmonicL)> terms{};
    for (int i = 0; i < numCartesian(kMaxHarmonicL); ++i) terms[i] = {i, i, 1.0};
    return terms;
  }();
  return basis.pure ? solidHarmonicTerms(shell.l) : std::span(identity).first(numCartesian(shell.l));
}

ShellBlock::ShellBlock(const Basis& basis, const Shell& first, const Shell& second, Symmetry symmetry)
    : basis_(basis),
      first_(first),
      second_(second),
      symmetry_(symmetry),
      rows_(monomials(first.l)),
      columns_(monomials(second.l)) {
  if (std::max(first.l, second.l) > kMaxL) throw std::runtime_error("an orbital shell has L above 6");
  std::fill_n(values_.begin(), rows_.size() * columns_.size(), 0.0);
}

// Calls visit(p, q, element, coefficient) for each element's share in the matrix element p >= q. The diagonal of an
// antisymmetric matrix has none.
template <class Visit>
void ShellBlock::forEachCoupling(Visit&& visit) const {
  const auto columnTerms = functionTerms(basis_, second_);
  for (const HarmonicTerm& row : functionTerms(basis_, first_)) {
    for (const HarmonicTerm& column : columnTerms) {
      const size_t p = first_.firstFunction + row.pure, q = second_.firstFunction + column.pure;
      if (q > p || (q == p && symmetry_ == Symmetry::kAntisymmetric)) break;
      visit(p, q, row.cartesian * columns_.size() + column.cartesian, row.coefficient * column.coefficient);
    }
  }
}

void ShellBlock::store(std::span<double> matrix) const {
  const size_t order = basis_.numFunctions;
  for (int row = 0; row < basis_.sizeOf(first_); ++row) {
    std::fill_n(&matrix[(first_.firstFunction + row) * order + second_.firstFunction], basis_.sizeOf(second_), 0.0);
  }
  forEachCoupling([&](size_t p, size_t q, size_t element, double coefficient) {
    matrix[p * order + q] += coefficient * values_[element];
    matrix[q * order + p] = static_cast<int>(symmetry_) * matrix[p * order + q];
  });
}

void ShellBlock::load(std::span<const double> density) {
  const size_t order = basis_.numFunctions;
  forEachCoupling([&](size_t p, size_t q, size_t element, double coefficient) {
    const double mirrored = p == q ? 0 : static_cast<int>(symmetry_) * density[q * order + p];
    values_[element] += coefficient * (density[p * order + q] + mirrored);
  });
}

}  // namespace cuest
