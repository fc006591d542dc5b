#include "kernels/grid/molecular_grid.h"

#include <algorithm>
#include <string>

#include "kernels/core/parallel.h"
#include "kernels/grid/lebedev.h"
#include "kernels/grid/partition.h"

namespace cuest {
namespace {

void checkAtomGrid(const AtomGrid& atomGrid, size_t atom) {
  for (size_t i = 0; i < atomGrid.size(); ++i) {
    const auto refuse = [&](const std::string& fault) {
      throw std::runtime_error("sphere " + std::to_string(i) + " of atom grid " + std::to_string(atom) + " has " +
                               fault);
    };
    if (atomGrid[i].weight < 0) refuse("a negative radial weight");
    if (lebedevRule(atomGrid[i].numPoints).empty()) {
      refuse(std::to_string(atomGrid[i].numPoints) + " points, which is not the size of a Lebedev rule");
    }
  }
}

}  // namespace

size_t countPoints(const AtomGrid& atomGrid) {
  size_t count = 0;
  for (const RadialShell& shell : atomGrid) count = checkedProduct(count + checkedProduct(shell.numPoints));
  return count;
}

MolecularGrid::MolecularGrid(Arena& arena, std::span<const AtomGrid* const> atomGrids) : firstPoint{0} {
  for (const AtomGrid* atomGrid : atomGrids) firstPoint.push_back(checkedProduct(numPoints() + countPoints(*atomGrid)));
  layOut(arena);
}

MolecularGrid::MolecularGrid(Arena& arena, const MolecularGrid& other)
    : firstPoint(other.firstPoint), centres(other.centres) {
  layOut(arena);
}

void MolecularGrid::layOut(Arena& arena) {
  points = arena.take<Vec3>(numPoints());
  quadratureWeights = arena.take<double>(numPoints());
  partitionWeights = arena.take<double>(numPoints());
}

void MolecularGrid::build(std::span<const AtomGrid* const> atomGrids, std::vector<Vec3> atomCentres,
                          Partition& partition) {
  for (size_t atom = 0; atom < numAtoms(); ++atom) checkAtomGrid(*atomGrids[atom], atom);
  centres = std::move(atomCentres);
  parallelFor(numAtoms(), [&](size_t atom, size_t) {
    size_t point = firstPoint[atom];
    for (const RadialShell& shell : *atomGrids[atom]) {
      for (const auto& [direction, weight] : lebedevRule(shell.numPoints)) {
        for (size_t k = 0; k < 3; ++k) points[point][k] = centres[atom][k] + shell.radius * direction[k];
        quadratureWeights[point++] = shell.weight * weight;
      }
    }
  });
  partition.computeWeights(*this);
}

void MolecularGrid::copyValues(const MolecularGrid& other) {
  parallelFor(numAtoms(), [&](size_t atom, size_t) {
    const size_t first = firstPoint[atom], count = firstPoint[atom + 1] - first;
    std::copy_n(&other.points[first], count, &points[first]);
    std::copy_n(&other.quadratureWeights[first], count, &quadratureWeights[first]);
    std::copy_n(&other.partitionWeights[first], count, &partitionWeights[first]);
  });
}

}  // namespace cuest
