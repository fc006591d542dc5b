#include "kernels/xc/block_matrix.h"

#include <algorithm>

#include "kernels/linalg/panels.h"

namespace cuest {
namespace {

// An odd number of cache lines, so that the rows of a strip spread over the cache's sets.
size_t strideFor(size_t numFunctions) { return roundUp(numFunctions, 2 * kPanelWidth) + kPanelWidth; }

}  // namespace

BlockMatrix::BlockMatrix(Arena& arena, const BlockedGrid& grid)
    : functions_(arena.take<uint32_t>(grid.maxFunctions())),
      rows_(arena.take<RowExtent>(grid.basis().numFunctions)),
      storage_(arena.take<double>(grid.maxFunctions(), strideFor(grid.maxFunctions()))) {}

Matrix BlockMatrix::assign(const Block& block, std::span<const uint32_t> functions) {
  std::ranges::copy(functions, functions_.begin());
  std::ranges::fill(rows_, RowExtent{});
  size_t numStrips = ceilDivide(functions.size(), kStripWidth);
  for (uint32_t m = 0; m < functions.size(); ++m) {
    while (numStrips > 0 && m >= block.reachOf((numStrips - 1) * kStripWidth)) --numStrips;
    rows_[functions[m]] = {m, static_cast<uint32_t>(std::min(functions.size(), numStrips * kStripWidth))};
  }
  stride_ = strideFor(functions.size());
  return {storage_.data(), functions.size(), functions.size(), stride_};
}

void BlockMatrix::addRow(size_t function, double* row) const {
  const auto [index, length] = rows_[function];
  const double* values = storage_.data() + index * stride_;
#pragma GCC unroll 4
  for (size_t n = 0; n < length; ++n) row[functions_[n]] += values[n];
}

}  // namespace cuest
