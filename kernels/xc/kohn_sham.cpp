#include "kernels/xc/kohn_sham.h"

#include <numeric>

namespace cuest {
namespace {

Row evaluateOnBlock(const Functional& functional, std::span<const Density> densities, BlockWorker& worker,
                    const Row& weights, std::span<Fields> potentials) {
  Fields spins[kMaxSpins];
  for (size_t spin = 0; spin < densities.size(); ++spin) spins[spin] = worker.fieldsOf(densities[spin]);
  return functional.evaluate({spins, densities.size()}, weights, potentials);
}

}  // namespace

KohnShamPotential::KohnShamPotential(Arena& arena, const BlockedGrid& grid, size_t numSpins, size_t spareBytes)
    : grid_(&grid),
      pass_(arena, grid, numSpins, spareBytes),
      blockEnergies_(arena.take<double>(grid.weightedBlocks().size())) {}

double KohnShamPotential::compute(const Functional& functional, std::span<const Density> densities,
                                  std::span<const std::span<double>> matrices) {
  const std::span<const Block> blocks = grid_->weightedBlocks();
  const auto source = [&](BlockWorker& worker, std::span<Fields> potentials) {
    const Row weights = grid_->weightsOf(worker.block());
    const Row energies = evaluateOnBlock(functional, densities, worker, weights, potentials);
    blockEnergies_[&worker.block() - blocks.data()] =
        std::inner_product(weights.begin(), weights.end(), energies.begin(), 0.0);
  };
  pass_.run(blocks, functional.approximation(), source, matrices);
  return std::accumulate(blockEnergies_.begin(), blockEnergies_.end(), 0.0);
}

KohnShamGradient::KohnShamGradient(Arena& arena, const BlockedGrid& grid)
    : grid_(&grid),
      pass_(arena, grid),
      partition_(arena, grid.grid().numAtoms()),
      energies_(arena.take<double>(grid.grid().numPoints())),
      pointGradients_(arena.take<double>(grid.grid().numPoints(), 3)) {}

void KohnShamGradient::compute(const Functional& functional, std::span<const Density> densities,
                               std::span<double> gradient) {
  const auto source = [&](BlockWorker& worker, std::span<Fields> potentials) {
    const Row weights = scaled(occupation(densities.size()), grid_->weightsOf(worker.block()));
    const Row energies = evaluateOnBlock(functional, densities, worker, weights, potentials);
    scatterRows(worker.block(), {&energies, 1}, energies_);
  };
  clearOnAllWorkers(energies_);
  clearOnAllWorkers(pointGradients_);
  pass_.run(grid_->weightedBlocks(), functional.approximation(), source, densities, gradient, pointGradients_);
  partition_.addGridResponse(grid_->grid(), energies_, pointGradients_, gradient);
}

}  // namespace cuest
