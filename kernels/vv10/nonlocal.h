// The nonlocal correlation of Vydrov and Van Voorhis (VV10), J. Chem. Phys. 133, 244103 (2010), with both of its
// integrals on one grid. It depends on the total density alone. One density stands for two equal spins.
#pragma once

#include "kernels/grid/partition.h"
#include "kernels/vv10/pair_sums.h"
#include "kernels/xc/functional.h"
#include "kernels/xc/passes.h"

namespace cuest {

// The energy, and its derivatives by what each point holds.
class NonlocalEnergy {
 public:
  // With `forGradient`, it also gives the derivatives by the points' weights and positions.
  NonlocalEnergy(Arena& arena, const BlockedGrid& grid, bool forGradient);

  // Returns the energy, and fills the arrays below.
  double compute(const Vv10Parameters& parameters, std::span<const Density> densities);

  // Points x 4: by the total density and its gradient. Until the last step, the sum of the densities' fields.
  std::span<double> byFields;
  std::span<double> byWeights;
  std::span<double> byPositions;  // points x 3, at fixed fields

 private:
  const BlockedGrid* grid_;
  FieldPass pass_;
  std::span<uint32_t> activePoints_;
  std::span<PointGroup> groups_;
  std::span<double> groupEnergies_;
};

class NonlocalPotential {
 public:
  NonlocalPotential(Arena& arena, const BlockedGrid& grid, size_t spareBytes);

  // Returns the energy, and writes the one matrix that serves both spins.
  double compute(const Vv10Parameters& parameters, std::span<const Density> densities, std::span<double> matrix);

 private:
  const BlockedGrid* grid_;
  NonlocalEnergy energy_;
  MatrixPass pass_;
};

class NonlocalGradient {
 public:
  NonlocalGradient(Arena& arena, const BlockedGrid& grid);

  // Writes the gradient (atoms x 3), with the motion of the functions, of the points and of their weights.
  void compute(const Vv10Parameters& parameters, std::span<const Density> densities, std::span<double> gradient);

 private:
  const BlockedGrid* grid_;
  NonlocalEnergy energy_;
  GradientPass pass_;
  Partition partition_;
};

}  // namespace cuest
