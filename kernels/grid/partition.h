// The partition of space among atoms by Stratmann, Scuseria and Frisch, Chem. Phys. Lett. 257, 213 (1996), with no
// adjustment for atomic size. Atom B's cell function is P_B = prod_C s(mu_BC), with mu_BC = (r_B - r_C) / R_BC, and a
// point of atom A has the weight P_A / sum_B P_B. Only the few cells that are not exactly zero are evaluated.
#pragma once

#include "kernels/grid/molecular_grid.h"

namespace cuest {

// The paper's a: s falls from 1 to 0 as mu goes from -a to a.
inline constexpr double kStepWidth = 0.64;

// Arrays over atoms are padded to whole vectors with copies of the last atom.
struct PartitionAtoms {
  size_t count;
  size_t stride;
  std::array<std::span<double>, 3> xyz;
  // 1 / (a R_BC), count x stride. It is 0 for B = C, for atoms that coincide and in the padding, where s is then 1/2:
  // coincident atoms share their space equally, and otherwise every cell gets the same factor, which cancels.
  std::span<double> inverseWidths;
};

// One worker's arrays over atoms.
struct PartitionScratch {
  struct Cell {
    size_t atom;
    double value;
  };

  PartitionScratch(Arena& arena, size_t stride);

  std::span<double> distances;
  std::span<double> exclusion;  // the least mu_BC / a over the cells B so far; at -1, cell C is zero
  std::span<Cell> cells;
  std::span<double> radialDerivatives;  // by the distance from the point to each atom
  std::array<std::span<double>, 3> gradient;
};

class Partition {
 public:
  Partition(Arena& arena, size_t numAtoms);

  // Fills grid.partitionWeights.
  void computeWeights(MolecularGrid& grid);

  // Adds to `gradient` (atoms x 3) the response of sum_P w_P e_P to the motion of the grid: the change of the total
  // weights w at fixed `energies` e, and the rows of `pointGradients` (points x 3), each for the atom that carries it.
  void addGridResponse(const MolecularGrid& grid, std::span<const double> energies,
                       std::span<const double> pointGradients, std::span<double> gradient);

 private:
  void placeAtoms(std::span<const Vec3> centres);

  PartitionAtoms atoms_;
  std::vector<PartitionScratch> scratch_;
};

}  // namespace cuest
