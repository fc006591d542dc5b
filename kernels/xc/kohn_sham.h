// The energy of a semilocal functional, with its potential matrices or its nuclear gradient. One density stands for
// two equal spins; two are alpha and beta.
#pragma once

#include "kernels/grid/partition.h"
#include "kernels/xc/functional.h"
#include "kernels/xc/passes.h"

namespace cuest {

class KohnShamPotential {
 public:
  KohnShamPotential(Arena& arena, const BlockedGrid& grid, size_t numSpins, size_t spareBytes);

  // Returns the energy, and writes a matrix for each density.
  double compute(const Functional& functional, std::span<const Density> densities,
                 std::span<const std::span<double>> matrices);

 private:
  const BlockedGrid* grid_;
  MatrixPass pass_;
  std::span<double> blockEnergies_;
};

class KohnShamGradient {
 public:
  KohnShamGradient(Arena& arena, const BlockedGrid& grid);

  // Writes the gradient (atoms x 3), with the motion of the functions, of the points and of their weights.
  void compute(const Functional& functional, std::span<const Density> densities, std::span<double> gradient);

 private:
  const BlockedGrid* grid_;
  GradientPass pass_;
  Partition partition_;
  std::span<double> energies_;
  std::span<double> pointGradients_;
};

}  // namespace cuest
