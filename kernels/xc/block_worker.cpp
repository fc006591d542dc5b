#include "kernels/xc/block_worker.h"

#include <algorithm>
#include <utility>

#include "kernels/linalg/panels.h"
#include "kernels/xc/collocation.h"
#include "kernels/xc/rows.h"

namespace cuest {
namespace {

constexpr size_t kStep = Block::kFunctionsPerStep;

ConstMatrix asMatrix(const Row* rows, size_t count) { return rowMajor(rows->data(), count, kBlockSize); }

}  // namespace

BlockWorker::BlockWorker(Arena& arena, const BlockedGrid& grid, Purpose purpose) : grid_(&grid) {
  const size_t size = std::max<size_t>(grid.maxFunctions(), 1);
  const bool forGradients = purpose == Purpose::kGradients;
  functions_ = arena.take<uint32_t>(size);
  values_ = arena.take<Row>(4, size);
  products_ = arena.take<Row>(forGradients ? 5 : 3, size);
  orbitals_ = arena.take<Row>(size / 2);
  // All components of one shell, and one more for a partial result.
  shellDerivatives_ = arena.take<Row>(forGradients ? numDerivatives(2) + 1 : 0, numCartesian(grid.basis().maxL));
  gathered_ = arena.take<double>(kStep, size);
}

void BlockWorker::load(const Block& block, Approximation approximation) {
  block_ = &block;
  approximation_ = approximation;
  points_ = grid_->coordinatesOf(block);
  const Basis& basis = grid_->basis();
  size_t m = 0;
  for (const uint32_t index : block.shells) {
    const Shell& shell = basis.shells[index];
    collocateShell(basis, shell, grid_->grid().centres[shell.atom], points_, derivativeOrder(approximation),
                   &values_[m], size());
    for (int i = 0; i < basis.sizeOf(shell); ++i) functions_[m++] = shell.firstFunction + i;
  }
}

size_t BlockWorker::numComponents() const { return numDerivatives(derivativeOrder(approximation_)); }

// Two products with the orbitals stand against one with the staircase of the density matrix. So the orbitals, where
// they are used, are fewer than half the functions.
bool BlockWorker::prefersOrbitals(const Density& density) const {
  return density.orbitals().rows > 0 && 2 * density.orbitals().rows * size() < block_->numPairs;
}

// out[i] = sum_k element(i, k) in[k]. For the step of rows that starts at i, k runs over the range depthsOf(i).
template <class Depths, class Element>
void BlockWorker::multiplyGathered(size_t numRows, Depths depthsOf, Element element, const Row* in, size_t inSize,
                                   size_t numSets, Row* out) {
  for (size_t first = 0; first < numRows; first += kStep) {
    const size_t count = std::min(kStep, numRows - first);
    const auto [begin, end] = depthsOf(first);
    const Matrix factor = rowMajor(gathered_.data(), count, end - begin);
    for (size_t i = 0; i < count; ++i) {
#pragma GCC unroll 4
      for (size_t k = begin; k < end; ++k) factor(i, k - begin) = element(first + i, k);
    }
    for (size_t set = 0; set < numSets; ++set) {
      multiplyPanels({count, kBlockSize, factor.columns, asPanels(factor.transposed()),
                      asPanels(asMatrix(in + set * inSize + begin, factor.columns)),
                      asPanels(rowMajor(out[set * numRows + first].data(), count, kBlockSize))});
    }
  }
}

void BlockWorker::evaluateOrbitals(const Density& density, const Row* in, size_t numSets, Row* out) {
  const ConstMatrix orbitals = density.orbitals();
  multiplyGathered(
      orbitals.rows, [&](size_t) { return std::pair(size_t{0}, size()); },
      [&](size_t i, size_t n) { return (&orbitals(i, 0))[functions_[n]]; }, in, size(), numSets, out);
}

void BlockWorker::applyDensity(const Density& density, const Row* in, size_t numSets, Row* out) {
  const ConstMatrix orbitals = density.orbitals(), matrix = density.matrix();
  if (!prefersOrbitals(density)) {
    return multiplyGathered(
        size(), [&](size_t m) { return std::pair(size_t{0}, block_->reachOf(m)); },
        [&](size_t m, size_t n) { return (&matrix(functions_[m], 0))[functions_[n]]; }, in, size(), numSets, out);
  }
  for (size_t set = 0; set < numSets; ++set) {
    evaluateOrbitals(density, in + set * size(), 1, orbitals_.data());
    multiplyGathered(
        size(), [&](size_t) { return std::pair(size_t{0}, orbitals.rows); },
        [&](size_t m, size_t i) { return orbitals(i, functions_[m]); }, orbitals_.data(), orbitals.rows, 1,
        out + set * size());
  }
}

// Applies a triangle H of the density matrix, such that D = H + H^T: enough for x^T D x, at half the cost.
void BlockWorker::applyHalfDensity(const Density& density, const Row* in, size_t numSets, Row* out) {
  const ConstMatrix matrix = density.matrix();
  multiplyGathered(
      size(), [&](size_t m) { return std::pair(size_t{0}, std::min(block_->reachOf(m), m + kStep)); },
      [&](size_t m, size_t n) { return (n < m - m % kStep ? 1 : 0.5) * (&matrix(functions_[m], 0))[functions_[n]]; },
      in, size(), numSets, out);
}

Fields BlockWorker::fieldsOf(const Density& density) {
  Fields fields{};
  const Row* values = values_.data();
  Row* products = products_.data();
  // The density and its gradient, from the functions f with their gradients and the product D f.
  const auto addDensity = [&](const Row* functions, const Row* applied, size_t count) {
    for (size_t c = 0; c < numComponents(); ++c) {
      addRowProducts(c == 0 ? 1 : 2, functions + c * count, applied, count, fields[c]);
    }
  };

  if (approximation_ != Approximation::kGga && prefersOrbitals(density)) {
    const size_t count = density.orbitals().rows;
    evaluateOrbitals(density, values, numComponents(), products);
    addDensity(products, products, count);
    if (approximation_ == Approximation::kMetaGga) {
      addRowProducts(0.5, products + count, products + count, 3 * count, fields[kTau]);
    }
    return fields;
  }
  applyDensity(density, values, 1, products);
  addDensity(values, products, size());
  if (approximation_ == Approximation::kMetaGga) {
    applyHalfDensity(density, values + size(), 3, products);
    addRowProducts(1, values + size(), products, 3 * size(), fields[kTau]);
  }
  return fields;
}

void BlockWorker::writeMatrix(const Fields& potential, BlockMatrix& target) {
  const Matrix out = target.assign(*block_, functions_.first(size()));
  alignas(64) Fields factors = potential;
  factors[kDensity] = scaled(0.5, potential[kDensity]);
  alignas(64) Row weighted[kStripWidth];
  alignas(64) double packed[kBlockSize * kStripWidth];
  const Panels right = packedPanels(packed, kBlockSize);

  for (size_t first = 0; first < size(); first += kStripWidth) {
    const size_t width = std::min(kStripWidth, size() - first), reach = block_->reachOf(first);
    const auto weigh = [&](std::span<const Row> weights, const Row* values) {
      combineRows(weights, values + first, size(), width, weighted);
      packPanels(asMatrix(weighted, width).transposed(), right);
    };
    const auto multiplyRows = [&](double alpha, const Row* values, size_t begin, size_t end, double beta) {
      multiplyPanels({end - begin, roundUp(width, kPanelWidth), kBlockSize,
                      asPanels(asMatrix(values + begin, end - begin).transposed()), right,
                      asPanels(out).from(begin, first), alpha, beta});
    };
    weigh(std::span(factors).first(numComponents()), values_.data());
    multiplyRows(1, values_.data(), 0, reach, 0);

    // The term in tau is symmetric by itself, so its lower triangle will do.
    for (size_t k = 0; k < 3 && approximation_ == Approximation::kMetaGga && first < reach; ++k) {
      const Row* derivatives = &values_[(1 + k) * size()];
      const size_t belowDiagonal = std::min(first + kStripWidth, reach);
      weigh({&factors[kTau], 1}, derivatives);
      multiplyRows(0.25, derivatives, first, belowDiagonal, 1);
      multiplyRows(0.5, derivatives, belowDiagonal, reach, 1);
    }
  }
}

// With T = D f, moving the point along k changes the sum by 2 sum_m (d_k f_m U_m + sum_j d_k d_j f_m Y_jm), where
// U = v_0 T + v . grad T and Y_j = v_j T + (v_tau / 2) d_j T. Moving the centre of f_m gives its term, negated.
void BlockWorker::addGradient(const Density& density, const Fields& potential, std::span<double> basisGradient,
                              std::array<Row, 3>& pointGradient) {
  const bool hasTau = approximation_ == Approximation::kMetaGga;
  const auto factors = std::span(potential).first(numComponents());
  Row* const u = products_.data();
  Row* const t = u + size();
  applyDensity(density, values_.data(), hasTau ? 4 : 1, t);
  if (approximation_ == Approximation::kGga) {
    // One product with D gives U, where grad T would take three.
    combineRows(factors, values_.data(), size(), size(), t + size());
    applyDensity(density, t + size(), 1, u);
  } else {
    combineRows(factors, t, size(), size(), u);
  }
  alignas(64) std::array<Row, 2> yFactors[3];
  for (size_t j = 0; j < 3; ++j) yFactors[j] = {potential[kGradient + j], scaled(0.5, potential[kTau])};

  const Basis& basis = grid_->basis();
  const int order = derivativeOrder(approximation_) + 1;
  size_t m = 0;
  for (const uint32_t index : block_->shells) {
    const Shell& shell = basis.shells[index];
    const size_t count = basis.sizeOf(shell);
    Row* const derivatives = shellDerivatives_.data();
    Row* const y = derivatives + numDerivatives(2) * count;
    collocateShell(basis, shell, grid_->grid().centres[shell.atom], points_, order, derivatives, count);

    alignas(64) Row terms[3] = {};
    for (size_t k = 0; k < 3; ++k) addRowProducts(2, derivatives + (1 + k) * count, u + m, count, terms[k]);
    for (size_t j = 0; j < 3 && order == 2; ++j) {
      combineRows(std::span(yFactors[j]).first(hasTau ? 2 : 1), t + m, (1 + j) * size(), count, y);
      for (size_t k = 0; k < 3; ++k)
        addRowProducts(2, derivatives + hessianComponent(j, k) * count, y, count, terms[k]);
    }
    for (size_t k = 0; k < 3; ++k) basisGradient[3 * shell.atom + k] -= addRowAndSum(terms[k], pointGradient[k]);
    m += count;
  }
}

}  // namespace cuest
