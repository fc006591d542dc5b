#include "kernels/fitting/mo_integrals.h"

#include <algorithm>

#include "kernels/core/parallel.h"

namespace cuest {
namespace {

// In a wider slice, setting up each shell pair once more would no longer cost anything.
constexpr size_t kUsefulSliceWidth = 384;
constexpr size_t kColumnsPerTask = 4 * kStripWidth;

size_t widthOf(const FittingBlock& block) { return block.numShells * numPure(block.l); }

size_t chooseSliceWidth(const FittingPlan& plan, size_t bufferBytes) {
  size_t width =
      std::min({kUsefulSliceWidth, plan.numFitting(), bufferBytes / sizeof(double) / plan.pairs.numFunctionPairs});
  for (const FittingBlock& block : plan.fitting.blocks) width = std::max(width, widthOf(block));
  return width;
}

}  // namespace

FittedMOIntegrals::Direct::Direct(Arena& arena, const FittingPlan& plan, size_t bufferBytes)
    : sliceWidth(chooseSliceWidth(plan, bufferBytes)),
      slice(takePanels(arena, plan.pairs.numFunctionPairs, sliceWidth)),
      integrals(arena, plan.pairs, plan.fitting),
      builder(arena, plan.pairs, sliceWidth),
      fitted(takeMatrix(arena, numWorkers() * plan.numFitting(), kColumnsPerTask)) {}

FittedMOIntegrals::FittedMOIntegrals(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numLeft,
                                     std::span<const uint64_t> numRight, size_t bufferBytes)
    : plan_(plan), half_(arena, plan.numFunctions(), std::ranges::max(numLeft)) {
  for (size_t set = 0; set < numLeft.size(); ++set) {
    layouts_.push_back({numLeft[set], numRight[set], takePanels(arena, plan.numFunctions(), numLeft[set]),
                        takePanels(arena, plan.numFunctions(), numRight[set])});
  }
  if (plan.direct) direct_.emplace(arena, plan, bufferBytes);
}

void FittedMOIntegrals::run(const double* left, const double* right, double* out) const {
  std::vector<Set> sets;
  for (const SetLayout& layout : layouts_) {
    sets.push_back({{rowMajor(left, layout.numLeft, plan_.numFunctions()), layout.left},
                    {rowMajor(right, layout.numRight, plan_.numFunctions()), layout.right},
                    rowMajor(out, plan_.numFitting(), layout.numLeft * layout.numRight)});
    left += layout.numLeft * plan_.numFunctions();
    right += layout.numRight * plan_.numFunctions();
    out += plan_.numFitting() * layout.numLeft * layout.numRight;
  }
  if (direct_) {
    transformSlices(sets);
    for (const Set& set : sets) fitInPlace(set.out);
  } else {
    for (const Set& set : sets) transform(plan_.tensor, 0, plan_.numFitting(), plan_.metric.operatorRoots, set);
  }
}

// The tensor's columns become the output's rows from `firstRow` on.
void FittedMOIntegrals::transform(ConstPanels tensor, size_t firstRow, size_t numColumns,
                                  std::span<const double> factors, const Set& set) const {
  for (size_t column = 0; column < numColumns; column += kStripWidth) {
    half_.run(plan_.index, stripOf(tensor, numColumns, column, factors), set.left);
    parallelFor(set.left.count, [&](size_t i, size_t) {
      const Matrix out = set.out.block(firstRow + column, i * set.right.count,
                                       std::min(kStripWidth, numColumns - column), set.right.count);
      for (size_t mu = 0; mu < plan_.numFunctions(); mu += kStripDepth) {
        multiplyPanels({.rows = out.rows,
                        .columns = out.columns,
                        .depth = std::min(kStripDepth, plan_.numFunctions() - mu),
                        .left = half_.of(i).from(mu, 0),
                        .right = set.right.panels.from(mu, 0),
                        .out = asPanels(out),
                        .beta = mu == 0 ? 0.0 : 1.0});
      }
    });
  }
}

// Leaves the integrals (P|i a), not yet fitted, in the outputs.
void FittedMOIntegrals::transformSlices(std::span<const Set> sets) const {
  const std::vector<FittingBlock>& blocks = plan_.fitting.blocks;
  for (size_t first = 0, end = 0; first < blocks.size(); first = end) {
    size_t width = 0;
    while (end < blocks.size() && width + widthOf(blocks[end]) <= direct_->sliceWidth) width += widthOf(blocks[end++]);
    direct_->builder.fill(plan_.fitting.slice(first, end), direct_->integrals, direct_->slice);
    for (const Set& set : sets) transform(direct_->slice, blocks[first].firstFunction, width, {}, set);
  }
}

void FittedMOIntegrals::fitInPlace(Matrix values) const {
  parallelFor(ceilDivide(values.columns, kColumnsPerTask), [&](size_t task, size_t worker) {
    const size_t first = task * kColumnsPerTask;
    const Matrix columns = values.columnRange(first, std::min(kColumnsPerTask, values.columns - first));
    const Matrix fitted = direct_->fitted.block(worker * values.rows, 0, values.rows, columns.columns);
    plan_.metric.toFitted(columns.transposed(), fitted.transposed());
    for (size_t row = 0; row < columns.rows; ++row) {
      const double root = plan_.metric.operatorRoots[row];
      for (size_t column = 0; column < columns.columns; ++column) columns(row, column) = root * fitted(row, column);
    }
  });
}

}  // namespace cuest
