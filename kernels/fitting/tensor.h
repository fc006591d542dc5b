// Three-index tensors over (screened function pair, fitting index).
//
// A tensor is packed in panels: one cache line holds eight fitting indices of one pair, and a panel holds those lines
// for all pairs of the lower triangle. J then streams one panel at a time, small enough to be read twice from cache,
// and K feeds the lines of a function's pairs to the micro-kernel where they lie. Columns past the last are zero.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "kernels/core/arena.h"
#include "kernels/coulomb/fitting_integrals.h"
#include "kernels/linalg/panels.h"
#include "kernels/pairs/pair_list.h"

namespace cuest {

// For each function, the functions that it pairs with, from both triangles and in the order of their ranks.
struct PairIndex {
  struct Partner {
    uint32_t function;
    uint32_t pair;  // the tensor's row
  };

  PairIndex() = default;
  explicit PairIndex(const PairList& pairs);

  std::span<const Partner> partnersOf(size_t function) const {
    return std::span(partners).subspan(starts[function], starts[function + 1] - starts[function]);
  }

  std::vector<size_t> starts;
  std::vector<Partner> partners;
  std::vector<uint32_t> busiestFirst;  // the functions, by their numbers of partners
  std::vector<uint32_t> ranks;         // each function's place in that list
};

// Uninitialised packed panels.
inline Panels takePanels(Arena& arena, size_t rows, size_t columns) {
  return packedPanels(arena.take<double>(rows, roundUp(checkedProduct(columns), kPanelWidth)).data(), rows);
}

// An uninitialised matrix whose rows start on cache lines, an odd number apart so that they do not share cache sets.
inline Matrix takeMatrix(Arena& arena, size_t rows, size_t columns) {
  const size_t stride = roundUp(checkedProduct(columns), kPanelWidth) | kPanelWidth;
  return {arena.take<double>(rows, stride).data(), rows, columns, stride};
}

// The width of the strip that starts at `first`, with the padding of its last panel.
inline size_t stripWidthAt(size_t first, size_t numColumns) {
  return std::min(kStripWidth, roundUp(numColumns - first, kPanelWidth));
}

// Computes three-centre integrals, a few hundred rows at a time, and writes them to a tensor while they are in cache.
class TensorBuilder {
 public:
  TensorBuilder(Arena& arena, const PairList& pairs, size_t maxColumns);

  // tensor[pair][P] = (pair|P)
  void fill(const FittingBasis& fitting, const FittingIntegralScratch& integrals, Panels tensor) const;

  // tensor[pair][Q] = sum_P (pair|P) transform[P][Q]. A triangular transform is zero where P > Q.
  void fillFitted(const FittingBasis& fitting, const FittingIntegralScratch& integrals, ConstPanels transform,
                  bool triangular, Panels tensor) const;

 private:
  using RowSink = std::function<void(ConstMatrix rows, size_t firstRow)>;

  void forEachBatch(const FittingBasis& fitting, const FittingIntegralScratch& integrals, const RowSink& sink) const;

  const PairList& pairs_;
  std::vector<size_t> batchStarts_;  // shell pairs; the last is the end
  Matrix rows_;                      // an equal share for each worker
};

}  // namespace cuest
