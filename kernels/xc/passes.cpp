#include "kernels/xc/passes.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"
#include "kernels/xc/rows.h"

namespace cuest {
namespace {

// The blocks that a worker does between two barriers.
constexpr size_t kSlotsPerWorker = 6;

std::vector<BlockWorker> makeWorkers(Arena& arena, const BlockedGrid& grid, BlockWorker::Purpose purpose) {
  std::vector<BlockWorker> workers;
  for (size_t worker = 0; worker < numWorkers(); ++worker) workers.emplace_back(arena, grid, purpose);
  return workers;
}

void addTranspose(Matrix matrix) {
  constexpr size_t kRowsPerTask = 16;
  parallelFor(ceilDivide(matrix.rows, kRowsPerTask), [&](size_t strip, size_t) {
    for (size_t row = strip * kRowsPerTask; row < std::min((strip + 1) * kRowsPerTask, matrix.rows); ++row) {
      for (size_t column = 0; column <= row; ++column) matrix(row, column) += matrix(column, row);
    }
  });
  mirrorLower(matrix);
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

void clearPointArray(std::span<double> array) {
  constexpr size_t kRunLength = 1 << 15;
  parallelFor(ceilDivide(array.size(), kRunLength), [&](size_t run, size_t) {
    std::fill_n(&array[run * kRunLength], std::min(kRunLength, array.size() - run * kRunLength), 0.0);
  });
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

MatrixPass::MatrixPass(Arena& arena, const BlockedGrid& grid, size_t numSpins)
    : numFunctions_(grid.basis().numFunctions),
      workers_(makeWorkers(arena, grid, BlockWorker::Purpose::kValues)),
      slots_(std::min(kSlotsPerWorker * numWorkers(), grid.blocks().size())) {
  size_t largest = 0;
  for (const Block& block : grid.blocks()) largest = std::max(largest, blockMatrixSize(block));
  for (Slot& slot : slots_) slot = {arena.take<uint32_t>(grid.maxFunctions()), arena.take<double>(numSpins, largest)};
}

void MatrixPass::run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
                     std::span<const std::span<double>> matrices) {
  const size_t numSpins = matrices.size();
  const auto matrixOf = [&](size_t spin) { return rowMajor(matrices[spin].data(), numFunctions_, numFunctions_); };
  for (size_t spin = 0; spin < numSpins; ++spin) setToZero(matrixOf(spin));

  for (size_t first = 0; first < blocks.size(); first += slots_.size()) {
    const std::span<const Block> wave = blocks.subspan(first, std::min(slots_.size(), blocks.size() - first));
    const auto blockMatrix = [&](size_t slot, size_t spin) {
      return slots_[slot].matrices.data() + spin * blockMatrixSize(wave[slot]);
    };
    parallelFor(wave.size(), [&](size_t slot, size_t workerIndex) {
      BlockWorker& worker = workers_[workerIndex];
      worker.load(wave[slot], approximation);
      Fields potentials[kMaxSpins] = {};
      source(worker, {potentials, numSpins});
      std::ranges::copy(worker.functions(), slots_[slot].functions.begin());
      for (size_t spin = 0; spin < numSpins; ++spin) worker.writeMatrix(potentials[spin], blockMatrix(slot, spin));
    });
    parallelForStatic(numWorkers(), [&](size_t part, size_t) {
      for (size_t spin = 0; spin < numSpins; ++spin) {
        for (size_t slot = 0; slot < wave.size(); ++slot) {
          addBlockMatrix(wave[slot], slots_[slot].functions.first(wave[slot].numFunctions), blockMatrix(slot, spin),
                         part, numWorkers(), matrixOf(spin));
        }
      }
    });
  }
  for (size_t spin = 0; spin < numSpins; ++spin) addTranspose(matrixOf(spin));
}

GradientPass::GradientPass(Arena& arena, const BlockedGrid& grid)
    : workers_(makeWorkers(arena, grid, BlockWorker::Purpose::kGradients)), partialGradients_(numWorkers()) {
  for (std::span<double>& partial : partialGradients_) partial = arena.take<double>(grid.basis().numAtoms, 3);
}

void GradientPass::run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
                       std::span<const Density> densities, std::span<double> basisGradient,
                       std::span<double> pointGradients) {
  for (const std::span<double> partial : partialGradients_) std::ranges::fill(partial, 0);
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
  std::ranges::fill(basisGradient, 0);
  for (const std::span<double> partial : partialGradients_) {
    for (size_t i = 0; i < partial.size(); ++i) basisGradient[i] += partial[i];
  }
}

}  // namespace cuest
