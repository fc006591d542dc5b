#include "kernels/xc/passes.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/xc/rows.h"

namespace cuest {
namespace {

constexpr size_t kRowsPerTask = 16;

std::vector<BlockWorker> makeWorkers(Arena& arena, const BlockedGrid& grid, BlockWorker::Purpose purpose) {
  std::vector<BlockWorker> workers;
  for (size_t worker = 0; worker < numWorkers(); ++worker) workers.emplace_back(arena, grid, purpose);
  return workers;
}

// Long waves leave workers idle less often, and bring each row of the result into the cache less often.
size_t chooseWaveSize(const BlockedGrid& grid, size_t numSpins, size_t spareBytes) {
  Arena counter;
  const BlockMatrix sample(counter, grid);
  const size_t affordable = spareBytes / (numSpins * counter.requiredBytes());
  return std::min(grid.blocks().size(), std::clamp(affordable, numWorkers(), 12 * numWorkers()));
}

// Writes half + half^T in the caller's order.
void writeSymmetric(ConstMatrix half, std::span<const uint32_t> callerIndices, std::span<double> out) {
  forEachInRuns(half.rows, kRowsPerTask, [&](size_t m) {
    double* row = &out[callerIndices[m] * half.columns];
    for (size_t n = 0; n < half.columns; ++n) row[callerIndices[n]] = half(m, n) + half(n, m);
  });
}

}  // namespace

PotentialSource storedPotential(std::span<const double> potential, Approximation approximation, double scale) {
  return [=](BlockWorker& worker, std::span<Fields> potentials) {
    for (Fields& fields : potentials) {
      gatherRows(worker.block(), potential, std::span(fields).first(numFields(approximation)));
      for (Row& row : fields) row = scaled(scale, row);
    }
  };
}

void clearOnAllWorkers(std::span<double> array) {
  forEachInRuns(array.size(), 1 << 15, [array](size_t i) { array[i] = 0; });
}

FieldPass::FieldPass(Arena& arena, const BlockedGrid& grid)
    : workers_(makeWorkers(arena, grid, BlockWorker::Purpose::kValues)) {}

void FieldPass::run(std::span<const Block> blocks, Approximation approximation, std::span<const Density> densities,
                    std::span<double> out) {
  parallelFor(blocks.size(), [&](size_t index, size_t worker) {
    workers_[worker].load(blocks[index], approximation);
    Fields sum{};
    for (const Density& density : densities) {
      const Fields fields = workers_[worker].fieldsOf(density);
      for (size_t field = 0; field < fields.size(); ++field) addRowAndSum(fields[field], sum[field]);
    }
    scatterRows(blocks[index], std::span(sum).first(numFields(approximation)), out);
  });
}

MatrixPass::MatrixPass(Arena& arena, const BlockedGrid& grid, size_t numSpins, size_t spareBytes)
    : callerIndices_(grid.callerIndices()),
      sums_(arena.take<double>(numSpins, callerIndices_.size(), callerIndices_.size())),
      waveSize_(chooseWaveSize(grid, numSpins, spareBytes)),
      workers_(makeWorkers(arena, grid, BlockWorker::Purpose::kValues)) {
  for (size_t i = 0; i < numSpins * waveSize_; ++i) pending_.emplace_back(arena, grid);
}

// Blocks go in waves. Each is computed by whichever worker is free; then every row of the result gets the wave's shares
// in order, from one worker. So no worker needs a copy of the result, and the sums do not depend on timing.
void MatrixPass::run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
                     std::span<const std::span<double>> matrices) {
  const size_t numSpins = matrices.size(), size = callerIndices_.size();
  const auto sumOf = [&](size_t spin) { return rowMajor(&sums_[spin * size * size], size, size); };
  clearOnAllWorkers(sums_);

  for (size_t first = 0; first < blocks.size(); first += waveSize_) {
    const size_t count = std::min(waveSize_, blocks.size() - first);
    parallelFor(count, [&](size_t index, size_t workerIndex) {
      BlockWorker& worker = workers_[workerIndex];
      worker.load(blocks[first + index], approximation);
      Fields potentials[kMaxSpins] = {};
      source(worker, {potentials, numSpins});
      for (size_t spin = 0; spin < numSpins; ++spin) {
        worker.writeMatrix(potentials[spin], pending_[spin * waveSize_ + index]);
      }
    });
    forEachInRuns(size, kRowsPerTask, [&](size_t function) {
      for (size_t spin = 0; spin < numSpins; ++spin) {
        for (const BlockMatrix& share : std::span(pending_).subspan(spin * waveSize_, count)) {
          share.addRow(function, &sumOf(spin)(function, 0));
        }
      }
    });
  }
  for (size_t spin = 0; spin < numSpins; ++spin) writeSymmetric(sumOf(spin), callerIndices_, matrices[spin]);
}

GradientPass::GradientPass(Arena& arena, const BlockedGrid& grid)
    : workers_(makeWorkers(arena, grid, BlockWorker::Purpose::kGradients)),
      partialGradients_(arena, 3 * grid.basis().numAtoms) {}

void GradientPass::run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
                       std::span<const Density> densities, std::span<double> basisGradient,
                       std::span<double> pointGradients) {
  partialGradients_.clear();
  parallelForStatic(blocks.size(), [&](size_t index, size_t workerIndex) {
    BlockWorker& worker = workers_[workerIndex];
    worker.load(blocks[index], approximation);
    Fields potentials[kMaxSpins] = {};
    source(worker, {potentials, densities.size()});
    std::array<Row, 3> pointGradient;
    gatherRows(blocks[index], pointGradients, pointGradient);
    for (size_t spin = 0; spin < densities.size(); ++spin) {
      worker.addGradient(densities[spin], potentials[spin], partialGradients_[workerIndex], pointGradient);
    }
    scatterRows(blocks[index], pointGradient, pointGradients);
  });
  for (size_t i = 0; i < basisGradient.size(); ++i) basisGradient[i] = partialGradients_.sum(i);
}

}  // namespace cuest
