// The three passes over a grid, on which every functional runs: fields, potential matrices and gradients. Each lays out
// its memory when it is made.
#pragma once

#include <functional>

#include "kernels/xc/block_worker.h"

namespace cuest {

// Gives, for each spin, the weighted derivatives of an energy by the fields at the points of the worker's block. They
// start as zeros. It is called for several blocks at once.
using PotentialSource = std::function<void(BlockWorker& worker, std::span<Fields> potentials)>;

// The same potential for every spin, `scale` times an array of points x fields.
PotentialSource storedPotential(std::span<const double> potential, Approximation approximation, double scale = 1);

// Fills an array with zeros on all workers.
void clearPointArray(std::span<double> array);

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
  MatrixPass(Arena& arena, const BlockedGrid& grid, size_t numSpins);

  // Writes one matrix (functions x functions) for each spin.
  void run(std::span<const Block> blocks, Approximation approximation, const PotentialSource& source,
           std::span<const std::span<double>> matrices);

 private:
  // Holds a block's result until it is added, in the order of the blocks, by the workers that own its rows.
  struct Slot {
    std::span<uint32_t> functions;
    std::span<double> matrices;
  };

  size_t numFunctions_;
  std::vector<BlockWorker> workers_;
  std::vector<Slot> slots_;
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
  std::vector<std::span<double>> partialGradients_;
};

}  // namespace cuest
