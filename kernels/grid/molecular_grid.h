// A molecule's quadrature: Lebedev spheres about each atom, weighted by the atom's share of space.
#pragma once

#include <span>
#include <vector>

#include "kernels/core/arena.h"
#include "kernels/core/basis.h"

namespace cuest {

struct RadialShell {
  double radius;
  double weight;  // includes r^2, but not 4 pi
  size_t numPoints;
};

using AtomGrid = std::vector<RadialShell>;

// Throws std::length_error if no memory could hold them.
size_t countPoints(const AtomGrid& atomGrid);

class Partition;

// Points run atom by atom and sphere by sphere, in the caller's order. Those of weight zero are kept.
struct MolecularGrid {
  // Lays out the arrays for these atom grids; build() fills them.
  MolecularGrid(Arena& arena, std::span<const AtomGrid* const> atomGrids);
  // Lays out the arrays for a grid like `other`; copyValues() fills them.
  MolecularGrid(Arena& arena, const MolecularGrid& other);

  // Throws std::runtime_error for a negative radial weight, or a sphere for which there is no rule.
  void build(std::span<const AtomGrid* const> atomGrids, std::vector<Vec3> atomCentres, Partition& partition);
  void copyValues(const MolecularGrid& other);

  size_t numAtoms() const { return firstPoint.size() - 1; }
  size_t numPoints() const { return firstPoint.back(); }
  double totalWeight(size_t point) const { return quadratureWeights[point] * partitionWeights[point]; }

  std::vector<size_t> firstPoint;  // of each atom, and then the number of points
  std::vector<Vec3> centres;
  std::span<Vec3> points;
  std::span<double> quadratureWeights;  // radial times angular
  std::span<double> partitionWeights;

 private:
  void layOut(Arena& arena);
};

}  // namespace cuest
