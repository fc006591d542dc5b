#include "kernels/fitting/tensor.h"

#include <numeric>
#include <stdexcept>

#include "kernels/core/parallel.h"

namespace cuest {
namespace {

// Rows whose share of one block of the solve stays in the second-level cache.
constexpr size_t kBatchRows = 256;

}  // namespace

PairIndex::PairIndex(const PairList& pairs)
    : starts(pairs.basis.numFunctions + 1), busiestFirst(pairs.basis.numFunctions), ranks(pairs.basis.numFunctions) {
  if (pairs.numFunctionPairs > UINT32_MAX) throw std::length_error("density fitting holds at most 2^32 function pairs");
  const auto forEachPartner = [&](auto&& visit) {
    for (const ShellPair& pair : pairs.pairs) {
      pairs.forEachFunctionPair(pair, [&](size_t row, size_t mu, size_t nu) {
        visit(mu, nu, pair.firstFunctionPair + row);
        if (mu != nu) visit(nu, mu, pair.firstFunctionPair + row);
      });
    }
  };
  forEachPartner([&](size_t function, size_t, size_t) { ++starts[function + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  partners.resize(starts.back());
  std::vector<size_t> next = starts;
  forEachPartner([&](size_t function, size_t partner, size_t row) {
    partners[next[function]++] = {static_cast<uint32_t>(partner), static_cast<uint32_t>(row)};
  });

  std::iota(busiestFirst.begin(), busiestFirst.end(), 0);
  std::ranges::stable_sort(busiestFirst, std::greater(), [&](size_t function) { return partnersOf(function).size(); });
  for (uint32_t rank = 0; rank < ranks.size(); ++rank) ranks[busiestFirst[rank]] = rank;
  parallelFor(ranks.size(), [&](size_t function, size_t) {
    std::ranges::sort(partners.begin() + starts[function], partners.begin() + starts[function + 1], {},
                      [&](Partner partner) { return ranks[partner.function]; });
  });
}

TensorBuilder::TensorBuilder(Arena& arena, const PairList& pairs, size_t maxColumns) : pairs_(pairs), batchStarts_{0} {
  // In a small molecule, smaller batches keep every worker busy and all their rows below an eighth of the tensor.
  const size_t wanted = std::min(kBatchRows, pairs.numFunctionPairs / (8 * numWorkers()));
  size_t rows = 0, maxRows = 0;
  for (size_t index = 0; index < pairs.pairs.size(); ++index) {
    if (rows > 0 && rows + pairs.pairs[index].numFunctionPairs > wanted) {
      batchStarts_.push_back(index);
      rows = 0;
    }
    rows += pairs.pairs[index].numFunctionPairs;
    maxRows = std::max(maxRows, rows);
  }
  batchStarts_.push_back(pairs.pairs.size());
  rows_ = takeMatrix(arena, numWorkers() * maxRows, maxColumns);
}

void TensorBuilder::forEachBatch(const FittingBasis& fitting, const FittingIntegralScratch& integrals,
                                 const RowSink& sink) const {
  parallelFor(batchStarts_.size() - 1, [&](size_t batch, size_t worker) {
    Matrix rows = rows_.block(worker * (rows_.rows / numWorkers()), 0, 0, fitting.basis.numFunctions);
    for (size_t index = batchStarts_[batch]; index < batchStarts_[batch + 1]; ++index) {
      const ShellPair& pair = pairs_.pairs[index];
      threeCentreIntegrals(pairs_, pair, fitting, integrals, worker, &rows(rows.rows, 0), rows.rowStride);
      rows.rows += pair.numFunctionPairs;
    }
    sink(rows, pairs_.pairs[batchStarts_[batch]].firstFunctionPair);
  });
}

void TensorBuilder::fill(const FittingBasis& fitting, const FittingIntegralScratch& integrals, Panels tensor) const {
  forEachBatch(fitting, integrals, [&](ConstMatrix rows, size_t first) { packPanels(rows, tensor.from(first, 0)); });
}

void TensorBuilder::fillFitted(const FittingBasis& fitting, const FittingIntegralScratch& integrals,
                               ConstPanels transform, bool triangular, Panels tensor) const {
  forEachBatch(fitting, integrals, [&](ConstMatrix rows, size_t firstRow) {
    const size_t size = rows.columns;
    for (size_t k = 0; k < size; k += kStripDepth) {
      const ConstPanels left = asPanels(rows.transposed()).from(k, 0);
      for (size_t column = triangular ? k : 0; column < size; column += kStripWidth) {
        const size_t end = std::min({size, k + kStripDepth, triangular ? column + kStripWidth : size});
        multiplyPanels({.rows = rows.rows,
                        .columns = stripWidthAt(column, size),
                        .depth = end - k,
                        .left = left,
                        .right = transform.from(k, column),
                        .out = tensor.from(firstRow, column),
                        .beta = k == 0 ? 0.0 : 1.0});
      }
    }
  });
}

}  // namespace cuest
