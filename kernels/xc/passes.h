// The three passes over a grid, on which every functional runs: fields, potential matrices and gradients. Each lays out
// its memory when it is made.
#pragma once

#include <functional>

#include "kernels/core/worker_parts.h"
#include "kernels/xc/block_worker.h"

namespace cuest {

// Gives, for each spin, the weighted derivatives of an energy by the fields at the points of the worker's block. They
// start as zeros. It is called for several blocks at once.
using PotentialSource = std::function<void(BlockWorker& worker, std::span<Fields> potentials)>;

// The same potential for every spin, `scale` times an array of points x fields.
PotentialSource storedPotential(std::span<const double> potential, Approximation approximation, double scale = 1);

void clearOnAllWorkers(std::span<double> array);

class FieldPass {
 public:
  FieldPass(Arena& arena, const BlockedGrid& grid);

  // Writes the blocks' entries of `out` (points x fields): the sum of the densities' fields.
  void run(std::span<const Block> blocks, Approximation approximation, std::span<const Density> densities,
           std::span<double> out);

 private:
  std::vector<BlockWorker> workers_;
};

class MatrixPass {
 public:
  // It keeps the shares of as many blocks as help and as fit in `spareBytes`, and of one for each worker in any case.
  MatrixPass(Arena& arena, const BlockedGrid& grid, size_t numSpins, size_t spareBytes);

  // Writes one matrix (functions x functions) for each spin.
  void run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
           std::span<const std::span<double>> matrices);

 private:
  std::span<const uint32_t> callerIndices_;
  std::span<double> sums_;  // spins x functions x functions
  size_t waveSize_;
  std::vector<BlockWorker> workers_;
  std::vector<BlockMatrix> pending_;  // spins x waveSize_
};

class GradientPass {
 public:
  GradientPass(Arena& arena, const BlockedGrid& grid);

  // Differentiates sum_P potential . fields, summed over the densities. Writes `basisGradient` (atoms x 3), and adds to
  // `pointGradients` (points x 3).
  void run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
           std::span<const Density> densities, std::span<double> basisGradient, std::span<double> pointGradients);

 private:
  std::vector<BlockWorker> workers_;
  WorkerParts partialGradients_;
};

}  // namespace cuest
