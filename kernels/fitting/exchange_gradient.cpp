#include "kernels/fitting/exchange_gradient.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

// Each batch reads all of c, and each run its shell's share of the batch: this many functions repay either reading.
// It exceeds the size of any shell.
constexpr size_t kUsefulFunctions = 64;

size_t triangle(size_t count) { return count * (count + 1) / 2; }

}  // namespace

ExchangeGradient::ExchangeGradient(Arena& arena, const FittingPlan& plan, std::span<const uint64_t> numOrbitals,
                                   size_t bufferBytes)
    : plan_(plan), half_(arena, plan.numFunctions(), std::ranges::max(numOrbitals)) {
  size_t numPairs = 0;
  for (const size_t count : numOrbitals) {
    sets_.push_back({numOrbitals_, count, numPairs});
    numOrbitals_ += count;
    numPairs = checkedProduct(numPairs + checkedProduct(count, count + 1) / 2);
  }
  packedOrbitals_ = takePanels(arena, plan.numFunctions(), std::ranges::max(numOrbitals));
  pairs_ = takeMatrix(arena, numPairs, plan.numFitting());

  const Basis& basis = plan.pairs.basis;
  const size_t largestShell = basis.pure ? numPure(basis.maxL) : numCartesian(basis.maxL);
  const size_t perFunction = checkedProduct(numOrbitals_, roundUp(plan.numFitting(), kPanelWidth));
  const size_t useful = std::min(std::max(kUsefulFunctions, 4 * numWorkers()), plan.numFunctions());
  const size_t batchFunctions = std::clamp(bufferBytes / sizeof(double) / perFunction, largestShell, useful);
  planBatches(batchFunctions);
  expanded_ = takeMatrix(arena, batchFunctions, perFunction);

  size_t maxRuns = 0;
  for (const Batch& batch : batches_) maxRuns = std::max(maxRuns, batch.runs.size());
  shares_ = takeMatrix(arena, maxRuns, 3 * plan.pairs.centres.size());
  const size_t runRows = largestShell * std::min(kUsefulFunctions, plan.numFunctions());
  for (size_t worker = 0; worker < numWorkers(); ++worker) {
    workers_.push_back({takePanels(arena, numOrbitals_, kUsefulFunctions),
                        takeMatrix(arena, std::max(runRows, rowsPerTask(numPairs)), plan.numFitting()),
                        takeMatrix(arena, largestShell * largestShell, plan.numFitting())});
  }
}

void ExchangeGradient::planBatches(size_t maxFunctions) {
  const Basis& basis = plan_.pairs.basis;
  size_t runFunctions = 0;
  for (const ShellPair& pair : plan_.pairs.pairs) {
    const Shell& first = basis.shells[pair.first];
    const size_t end = first.firstFunction + basis.sizeOf(first);
    if (batches_.empty() || end - batches_.back().firstFunction > maxFunctions) {
      batches_.push_back({first.firstFunction, 0, {}});
    }
    Batch& batch = batches_.back();
    batch.numFunctions = end - batch.firstFunction;

    const size_t secondSize = basis.sizeOf(basis.shells[pair.second]);
    if (batch.runs.empty() || batch.runs.back()[0].first != pair.first ||
        runFunctions + secondSize > kUsefulFunctions) {
      batch.runs.emplace_back(&pair, 0);
      runFunctions = 0;
    }
    batch.runs.back() = {batch.runs.back().data(), batch.runs.back().size() + 1};
    runFunctions += secondSize;
  }
}

void ExchangeGradient::transformSet(const Set& set, ConstMatrix orbitals) const {
  const PackedOrbitals packed(orbitals, packedOrbitals_);
  for (size_t column = 0; column < plan_.numFitting(); column += kStripWidth) {
    const TensorStrip strip = stripOf(plan_.tensor, plan_.numFitting(), column);
    half_.run(plan_.index, strip, packed);
    parallelFor(set.numOrbitals, [&](size_t task, size_t) {
      const size_t i = set.numOrbitals - 1 - task;  // the longest first
      multiplyPanels({.rows = i + 1,
                      .columns = strip.width,
                      .depth = plan_.numFunctions(),
                      .left = packed.panels,
                      .right = half_.of(i),
                      .out = asPanels(pairs_).from(set.firstPair + triangle(i), column)});
    });
  }
}

void ExchangeGradient::fit(double scale, const double* coefficients, Matrix exchangeDensity) const {
  const ConstMatrix orbitals = rowMajor(coefficients, numOrbitals_, plan_.numFunctions());
  for (const Set& set : sets_) transformSet(set, orbitals.rowRange(set.firstOrbital, set.numOrbitals));

  // A stored pair stands for (i, j) and (j, i), unless they are the same.
  const auto scaleDiagonalPairs = [&](double factor) {
    for (const Set& set : sets_) {
      parallelFor(set.numOrbitals, [&](size_t i, size_t) {
        for (size_t q = 0; q < pairs_.columns; ++q) pairs_(set.firstPair + triangle(i) + i, q) *= factor;
      });
    }
  };
  scaleDiagonalPairs(1 / std::numbers::sqrt2);
  multiplyThreaded(2 * scale, pairs_.transposed(), pairs_, 0, exchangeDensity, Part::kLower);
  mirrorLower(exchangeDensity);
  scaleDiagonalPairs(std::numbers::sqrt2);

  const std::span<const double> roots = plan_.metric.operatorRoots;
  const size_t step = rowsPerTask(pairs_.rows);
  parallelFor(ceilDivide(pairs_.rows, step), [&](size_t task, size_t worker) {
    const Matrix rows = pairs_.rowRange(task * step, std::min(step, pairs_.rows - task * step));
    const Matrix weighted = workers_[worker].rows.rowRange(0, rows.rows);
    for (size_t row = 0; row < rows.rows; ++row) {
      for (size_t q = 0; q < rows.columns; ++q) weighted(row, q) = 2 * scale * roots[q] * roots[q] * rows(row, q);
    }
    plan_.metric.toCoefficients(weighted, rows);
  });
}

void ExchangeGradient::expandFirstIndex(const Batch& batch, ConstMatrix orbitals) const {
  parallelFor(ceilDivide(plan_.numFitting(), kStripWidth), [&](size_t strip, size_t worker) {
    const size_t column = strip * kStripWidth, width = stripWidthAt(column, plan_.numFitting());
    const Panels gathered{workers_[worker].gathered.data, kStripWidth, kPanelWidth};
    for (const Set& set : sets_) {
      const ConstMatrix left =
          orbitals.block(set.firstOrbital, batch.firstFunction, set.numOrbitals, batch.numFunctions);
      for (size_t j = 0; j < set.numOrbitals; ++j) {
        for (size_t i = 0; i < set.numOrbitals; ++i) {
          const size_t pair = set.firstPair + triangle(std::max(i, j)) + std::min(i, j);
          std::copy_n(&pairs_(pair, column), width, gathered.at(i, 0));
        }
        const Panels out{&expanded_(0, (set.firstOrbital + j) * kPanelWidth), expanded_.rowStride,
                         numOrbitals_ * kPanelWidth};
        multiplyPanels({.rows = batch.numFunctions,
                        .columns = width,
                        .depth = set.numOrbitals,
                        .left = asPanels(left),
                        .right = gathered,
                        .out = out.from(0, column)});
      }
    }
  });
}

// Leaves the weights in the worker's rows, with mu running slowest, and returns the number of functions nu.
size_t ExchangeGradient::expandSecondIndex(const Batch& batch, Run run, ConstMatrix orbitals,
                                           const Worker& worker) const {
  const Basis& basis = plan_.pairs.basis;
  size_t count = 0;
  for (const ShellPair& pair : run) {
    const Shell& second = basis.shells[pair.second];
    for (int nu = 0; nu < basis.sizeOf(second); ++nu, ++count) {
      for (size_t j = 0; j < numOrbitals_; ++j) *worker.gathered.at(j, count) = orbitals(j, second.firstFunction + nu);
    }
  }
  const Shell& first = basis.shells[run[0].first];
  for (int mu = 0; mu < basis.sizeOf(first); ++mu) {
    multiplyPanels({.rows = count,
                    .columns = roundUp(plan_.numFitting(), kPanelWidth),
                    .depth = numOrbitals_,
                    .left = worker.gathered,
                    .right = packedPanels(&expanded_(first.firstFunction + mu - batch.firstFunction, 0), numOrbitals_),
                    .out = asPanels(worker.rows).from(mu * count, 0)});
  }
  return count;
}

void ExchangeGradient::add(const double* coefficients, ConstMatrix density, std::span<const double> potential,
                           const FittingIntegralScratch& integrals, std::span<double> gradient) const {
  const Basis& basis = plan_.pairs.basis;
  const ConstMatrix orbitals = rowMajor(coefficients, numOrbitals_, plan_.numFunctions());
  for (const Batch& batch : batches_) {
    expandFirstIndex(batch, orbitals);
    parallelFor(batch.runs.size(), [&](size_t task, size_t workerIndex) {
      const Worker& worker = workers_[workerIndex];
      const std::span<double> share(&shares_(task, 0), gradient.size());
      std::ranges::fill(share, 0);
      const size_t count = expandSecondIndex(batch, batch.runs[task], orbitals, worker);

      size_t offset = 0;
      for (const ShellPair& pair : batch.runs[task]) {
        const Shell &first = basis.shells[pair.first], &second = basis.shells[pair.second];
        plan_.pairs.forEachFunctionPair(pair, [&](size_t row, size_t mu, size_t nu) {
          const double* exchange =
              &worker.rows((mu - first.firstFunction) * count + offset + nu - second.firstFunction, 0);
          const double copies = mu == nu ? 1 : 2, pairDensity = (density(mu, nu) + density(nu, mu)) / 2;
          double* weights = &worker.pairWeights(row, 0);
          for (size_t p = 0; p < potential.size(); ++p)
            weights[p] = copies * (exchange[p] + pairDensity * potential[p]);
        });
        addThreeCentreGradient(plan_.pairs, pair, plan_.fitting, worker.pairWeights.data, worker.pairWeights.rowStride,
                               integrals, workerIndex, share);
        offset += basis.sizeOf(second);
      }
    });
    for (size_t task = 0; task < batch.runs.size(); ++task) {
      for (size_t i = 0; i < gradient.size(); ++i) gradient[i] += shares_(task, i);
    }
  }
}

}  // namespace cuest
