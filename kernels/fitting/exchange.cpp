#include "kernels/fitting/exchange.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "kernels/core/parallel.h"
#include "kernels/linalg/echelon.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

// Rows of T that make a batch worth two barriers, and still let it stay in the last-level cache.
constexpr size_t kBatchDepth = 2048;

// out += left^T right, on all workers.
void addProduct(ConstPanels left, ConstPanels right, size_t depth, Matrix out, Part part) {
  // Both factors of the largest tile, this deep, fit a second-level cache of 1 MiB.
  constexpr size_t kDepth = 2 * kStripDepth;
  size_t side = 8 * kStripWidth;
  while (side > kStripWidth && ceilDivide(out.rows, side) * ceilDivide(out.rows, side) < 16 * numWorkers()) {
    side -= kStripWidth;
  }
  // The tiles of the diagonal and the last row are the smallest, so they come last and even out the workers.
  std::vector<std::pair<size_t, size_t>> tiles;
  for (size_t row = 0; row < out.rows; row += side) {
    for (size_t column = 0; column < (part == Part::kLower ? row : out.columns); column += side) {
      tiles.emplace_back(row, column);
    }
  }
  for (size_t row = 0; part == Part::kLower && row < out.rows; row += side) tiles.emplace_back(row, row);

  parallelFor(tiles.size(), [&](size_t tile, size_t) {
    const auto [row, column] = tiles[tile];
    for (size_t k = 0; k < depth; k += kDepth) {
      multiplyPanels({.rows = std::min(side, out.rows - row),
                      .columns = std::min(side, out.columns - column),
                      .depth = std::min(kDepth, depth - k),
                      .left = left.from(k, row),
                      .right = right.from(k, column),
                      .out = asPanels(out).from(row, column),
                      .beta = 1,
                      .part = row == column ? part : Part::kWhole});
    }
  });
}

}  // namespace

FittedExchange::FittedExchange(Arena& arena, const FittingPlan& plan, size_t numOrbitals, size_t numRightSets,
                               size_t bufferBytes)
    : plan_(plan) {
  if (plan.metric.options.exchange.isZero()) return;
  const size_t numFunctions = plan.numFunctions();
  const size_t stripDepth = checkedProduct(numOrbitals, kStripWidth);
  const size_t stripBytes = checkedProduct(numRightSets > 0 ? 2 : 1, stripDepth, numFunctions, sizeof(double));
  const size_t useful = std::max(kBatchDepth / stripDepth, 8 * numWorkers() / ceilDivide(numFunctions, kPanelWidth));
  stripsPerBatch_ =
      std::clamp<size_t>(std::min(useful, bufferBytes / stripBytes), 1, ceilDivide(plan.numFitting(), kStripWidth));

  // The odd row keeps the panels out of each other's cache sets.
  const size_t depth = stripsPerBatch_ * stripDepth + 1;
  leftOrbitals_ = takePanels(arena, numFunctions, numOrbitals);
  rightOrbitals_ = takePanels(arena, numFunctions, checkedProduct(numRightSets, roundUp(numOrbitals, kPanelWidth)));
  left_ = takePanels(arena, depth, numFunctions);
  if (numRightSets > 0) {
    right_ = takePanels(arena, depth, numFunctions);
  } else {
    echelon_ = takeMatrix(arena, numOrbitals, numFunctions);
    echelonScratch_ = arena.take<double>(numOrbitals);
  }
  rows_ = takeMatrix(arena, numWorkers() * kPanelWidth, stripDepth);
}

// A symmetric K does not change when the orbitals are rotated, so they are given zeros where that saves most work.
PackedOrbitals FittedExchange::packInEchelon(ConstMatrix coefficients) const {
  parallelFor(coefficients.rows, [&](size_t orbital, size_t) {
    for (size_t mu = 0; mu < coefficients.columns; ++mu) echelon_(orbital, mu) = coefficients(orbital, mu);
  });
  reflectToEchelon(echelon_, plan_.index.busiestFirst, echelonScratch_);
  PackedOrbitals orbitals(echelon_, leftOrbitals_);
  orbitals.isEchelon = true;
  return orbitals;
}

// Returns the number of rows of T written.
size_t FittedExchange::transformBatch(const PackedOrbitals& orbitals, size_t firstColumn, Panels out) const {
  const size_t numPanels = ceilDivide(plan_.numFunctions(), kPanelWidth);
  const size_t numColumns = std::min(stripsPerBatch_ * kStripWidth, plan_.numFitting() - firstColumn);
  parallelFor(ceilDivide(numColumns, kStripWidth) * numPanels, [&](size_t task, size_t worker) {
    const size_t column = task / numPanels * kStripWidth, first = task % numPanels * kPanelWidth;
    const TensorStrip strip =
        stripOf(plan_.tensor, plan_.numFitting(), firstColumn + column, plan_.metric.operatorRoots);
    const Matrix rows = rows_.block(worker * kPanelWidth, 0, std::min(kPanelWidth, plan_.numFunctions() - first),
                                    orbitals.count * strip.width);
    for (size_t row = 0; row < rows.rows; ++row) {
      halfTransformFunction(plan_.index, strip, orbitals, first + row, &rows(row, 0), strip.width);
    }
    packPanels(rows.transposed(), out.from(column * orbitals.count, first));
  });
  return roundUp(numColumns, kPanelWidth) * orbitals.count;
}

void FittedExchange::runSymmetric(ConstMatrix coefficients, Matrix exchange) const {
  setToZero(exchange);
  if (plan_.metric.options.exchange.isZero()) return;
  const PackedOrbitals orbitals = packInEchelon(coefficients);
  for (size_t column = 0; column < plan_.numFitting(); column += stripsPerBatch_ * kStripWidth) {
    addProduct(left_, left_, transformBatch(orbitals, column, left_), exchange, Part::kLower);
  }
  mirrorLower(exchange);
}

void FittedExchange::runNonsymmetric(ConstMatrix left, ConstMatrix rights, Matrix exchanges) const {
  setToZero(exchanges);
  if (plan_.metric.options.exchange.isZero()) return;
  const PackedOrbitals leftSet(left, leftOrbitals_);
  std::vector<PackedOrbitals> rightSets;
  for (size_t set = 0; set < rights.rows / left.rows; ++set) {
    rightSets.emplace_back(rights.rowRange(set * left.rows, left.rows),
                           rightOrbitals_.from(0, set * roundUp(left.rows, kPanelWidth)));
  }

  const size_t size = plan_.numFunctions();
  for (size_t column = 0; column < plan_.numFitting(); column += stripsPerBatch_ * kStripWidth) {
    transformBatch(leftSet, column, left_);
    for (size_t set = 0; set < rightSets.size(); ++set) {
      const size_t depth = transformBatch(rightSets[set], column, right_);
      addProduct(left_, right_, depth, exchanges.rowRange(set * size, size), Part::kWhole);
    }
  }
}

}  // namespace cuest
