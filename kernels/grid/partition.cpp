#include "kernels/grid/partition.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/core/geometry.h"
#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/grid/partition.cpp"
#include <hwy/foreach_target.h>
#include "kernels/core/vector-inl.h"

// One point at a time, with atoms across the lanes. Throughout, t = mu / a, clamped to [-1, 1].
HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

using Cell = PartitionScratch::Cell;

HWY_INLINE Vector clampToUnit(Vector t) { return hn::Min(hn::Max(t, broadcast(-1)), broadcast(1)); }

// s(t) = (1 - t)^4 q(t). Factored, it keeps its relative accuracy and its sign as it goes to zero.
HWY_INLINE Vector cubicFactor(Vector t) {
  const Vector linear = hn::MulAdd(t, broadcast(5. / 32), broadcast(20. / 32));
  return hn::MulAdd(t, hn::MulAdd(t, linear, broadcast(29. / 32)), broadcast(16. / 32));
}

HWY_INLINE Vector step(Vector t) {
  const Vector rest = broadcast(1) - t, square = rest * rest;
  return square * square * cubicFactor(t);
}

// s'(t) / s(t) for t < 1, from s' = -(35/32) (1 - t^2)^3.
HWY_INLINE Vector logarithmicSlope(Vector t) {
  const Vector rise = broadcast(1) + t;
  return broadcast(35. / 32) * rise * rise * rise / ((t - broadcast(1)) * cubicFactor(t));
}

// Whether some atom reduces this cell to zero. Half of those tried are, and this costs far less than a value.
HWY_INLINE bool isEmptyCell(const PartitionAtoms& atoms, size_t atom, const double* distances) {
  const double* inverseWidths = &atoms.inverseWidths[atom * atoms.stride];
  const Vector distance = broadcast(distances[atom]);
  Vector largest[kMaxLanes / kLanes];
  for (Vector& part : largest) part = zero();
  for (size_t first = 0; first < atoms.stride; first += kMaxLanes) {
    for (size_t v = 0, c = first; v < std::size(largest); ++v, c += kLanes) {
      largest[v] = hn::Max(largest[v], (distance - load(distances + c)) * load(inverseWidths + c));
    }
  }
  for (size_t v = 1; v < std::size(largest); ++v) largest[0] = hn::Max(largest[0], largest[v]);
  return !hn::AllTrue(Doubles(), largest[0] < broadcast(1));
}

// The value of a cell that is not empty. On the way it finds the other cells that this atom reduces to zero.
HWY_INLINE double evaluateCell(const PartitionAtoms& atoms, size_t atom, PartitionScratch& scratch) {
  const double* inverseWidths = &atoms.inverseWidths[atom * atoms.stride];
  const double* distances = scratch.distances.data();
  double* exclusion = scratch.exclusion.data();
  const Vector distance = broadcast(distances[atom]);
  Vector product = broadcast(1);
  for (size_t c = 0, end = atoms.stride; c < end; c += kLanes) {
    const Vector t = (distance - load(distances + c)) * load(inverseWidths + c);
    store(hn::Min(load(exclusion + c), t), exclusion + c);
    product *= step(hn::Max(t, broadcast(-1)));
  }
  HWY_ALIGN double lanes[kLanes];
  store(product, lanes);
  for (size_t i = 1; i < kLanes; ++i) lanes[0] *= lanes[i];
  return lanes[0];
}

// The cells that are not zero at a point, its owner's first; none if the owner's is zero.
std::span<const Cell> findCells(const PartitionAtoms& atoms, const Vec3& point, size_t owner,
                                PartitionScratch& scratch) {
  for (size_t c = 0; c < atoms.stride; c += kLanes) {
    Vector square = zero();
    for (size_t k = 0; k < 3; ++k) {
      const Vector offset = broadcast(point[k]) - load(&atoms.xyz[k][c]);
      square = hn::MulAdd(offset, offset, square);
    }
    store(hn::Sqrt(square), &scratch.distances[c]);
    store(zero(), &scratch.exclusion[c]);
  }
  if (isEmptyCell(atoms, owner, scratch.distances.data())) return {};
  scratch.cells[0] = {owner, evaluateCell(atoms, owner, scratch)};
  if (scratch.cells[0].value == 0) return {};

  size_t numCells = 1;
  for (size_t c = 0; c < atoms.count; c += kLanes) {
    uint8_t candidates[8];
    hn::StoreMaskBits(Doubles(), load(&scratch.exclusion[c]) > broadcast(-1), candidates);
    for (unsigned bits = candidates[0]; bits != 0; bits &= bits - 1) {
      const size_t atom = c + std::countr_zero(bits);
      if (atom == owner || atom >= atoms.count || scratch.exclusion[atom] <= -1) continue;
      if (isEmptyCell(atoms, atom, scratch.distances.data())) continue;
      scratch.cells[numCells] = {atom, evaluateCell(atoms, atom, scratch)};
      numCells += scratch.cells[numCells].value > 0;
    }
  }
  return scratch.cells.first(numCells);
}

double sumOfCells(std::span<const Cell> cells) {
  double sum = 0;
  for (const Cell& cell : cells) sum += cell.value;
  return sum;
}

// Adds factor * d ln P_B: by the distances between atoms to the gradient, by those to the point to radialDerivatives.
void addCellDerivative(const PartitionAtoms& atoms, size_t atom, double factor, PartitionScratch& scratch) {
  const Vector distance = broadcast(scratch.distances[atom]);
  Vector radial = zero();
  Vector own[3] = {zero(), zero(), zero()};
  for (size_t c = 0; c < atoms.stride; c += kLanes) {
    const Vector inverseWidth = load(&atoms.inverseWidths[atom * atoms.stride + c]);
    const Vector t = (distance - load(&scratch.distances[c])) * inverseWidth;
    if (hn::AllTrue(Doubles(), t <= broadcast(-1))) continue;
    const Vector byDistance = broadcast(factor) * logarithmicSlope(clampToUnit(t)) * inverseWidth;
    radial += byDistance;
    store(load(&scratch.radialDerivatives[c]) - byDistance, &scratch.radialDerivatives[c]);
    // dt/dR_C = t (R_B - R_C) / R_BC^2
    const Vector bySeparation = byDistance * t * inverseWidth * broadcast(kStepWidth * kStepWidth);
    for (size_t k = 0; k < 3; ++k) {
      const Vector term = bySeparation * (broadcast(atoms.xyz[k][atom]) - load(&atoms.xyz[k][c]));
      store(load(&scratch.gradient[k][c]) + term, &scratch.gradient[k][c]);
      own[k] -= term;
    }
  }
  scratch.radialDerivatives[atom] += sumOfLanes(radial);
  for (size_t k = 0; k < 3; ++k) scratch.gradient[k][atom] += sumOfLanes(own[k]);
}

// Turns radialDerivatives into forces along the lines from the atoms to the point, which moves with its owner.
void addRadialDerivatives(const PartitionAtoms& atoms, const Vec3& point, size_t owner, PartitionScratch& scratch) {
  Vector onPoint[3] = {zero(), zero(), zero()};
  for (size_t c = 0; c < atoms.stride; c += kLanes) {
    const Vector distance = load(&scratch.distances[c]);
    const Vector scale = hn::IfThenElseZero(distance > zero(), load(&scratch.radialDerivatives[c]) / distance);
    for (size_t k = 0; k < 3; ++k) {
      const Vector term = scale * (broadcast(point[k]) - load(&atoms.xyz[k][c]));
      store(load(&scratch.gradient[k][c]) - term, &scratch.gradient[k][c]);
      onPoint[k] += term;
    }
  }
  for (size_t k = 0; k < 3; ++k) scratch.gradient[k][owner] += sumOfLanes(onPoint[k]);
}

}  // namespace

double partitionWeight(const PartitionAtoms& atoms, const Vec3& point, size_t owner, PartitionScratch& scratch) {
  const std::span<const Cell> cells = findCells(atoms, point, owner, scratch);
  return cells.empty() ? 0 : cells[0].value / sumOfCells(cells);
}

// Adds `factor` times the derivative of the point's weight to scratch.gradient.
void addWeightDerivative(const PartitionAtoms& atoms, const Vec3& point, size_t owner, double factor,
                         PartitionScratch& scratch) {
  const std::span<const Cell> cells = findCells(atoms, point, owner, scratch);
  if (cells.size() < 2) return;
  const double sum = sumOfCells(cells), weight = cells[0].value / sum;
  std::ranges::fill(scratch.radialDerivatives, 0);
  for (const Cell& cell : cells) {
    addCellDerivative(atoms, cell.atom, factor * weight * ((cell.atom == owner) - cell.value / sum), scratch);
  }
  addRadialDerivatives(atoms, point, owner, scratch);
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {
namespace {

// Calls visit(point, its atom, worker) for every point. Runs are short, so the fixed schedule is an even one.
template <class Visit>
void forEachPoint(const MolecularGrid& grid, Visit visit) {
  constexpr size_t kRunLength = 64;
  parallelForStatic(ceilDivide(grid.numPoints(), kRunLength), [&](size_t run, size_t worker) {
    const size_t first = run * kRunLength, end = std::min(first + kRunLength, grid.numPoints());
    size_t atom = std::ranges::upper_bound(grid.firstPoint, first) - grid.firstPoint.begin() - 1;
    for (size_t point = first; point < end; ++point) {
      while (point >= grid.firstPoint[atom + 1]) ++atom;
      visit(point, atom, worker);
    }
  });
}

}  // namespace

PartitionScratch::PartitionScratch(Arena& arena, size_t stride)
    : distances(arena.take<double>(stride)),
      exclusion(arena.take<double>(stride)),
      cells(arena.take<Cell>(stride)),
      radialDerivatives(arena.take<double>(stride)) {
  for (auto& component : gradient) component = arena.take<double>(stride);
}

Partition::Partition(Arena& arena, size_t numAtoms) {
  atoms_.count = numAtoms;
  atoms_.stride = roundUp(numAtoms, kMaxLanes);
  for (auto& component : atoms_.xyz) component = arena.take<double>(atoms_.stride);
  atoms_.inverseWidths = arena.take<double>(numAtoms, atoms_.stride);
  for (size_t worker = 0; worker < numWorkers(); ++worker) scratch_.emplace_back(arena, atoms_.stride);
}

void Partition::placeAtoms(std::span<const Vec3> centres) {
  // Closer than this, in bohr, two atoms coincide: rounding errors in r_B - r_C would decide between them.
  constexpr double kCoincident = 1e-10;
  for (size_t c = 0; c < atoms_.stride; ++c) {
    for (size_t k = 0; k < 3; ++k) atoms_.xyz[k][c] = centres[std::min(c, atoms_.count - 1)][k];
  }
  parallelFor(atoms_.count, [&](size_t b, size_t) {
    const std::span<double> row = atoms_.inverseWidths.subspan(b * atoms_.stride, atoms_.stride);
    std::ranges::fill(row, 0);
    for (size_t c = 0; c < atoms_.count; ++c) {
      const double distance = std::sqrt(squaredLength(displacement(centres[b], centres[c])));
      if (distance > kCoincident) row[c] = 1 / (kStepWidth * distance);
    }
  });
}

void Partition::computeWeights(MolecularGrid& grid) {
  placeAtoms(grid.centres);
  const auto weightOf = CUEST_DISPATCH(partitionWeight);
  forEachPoint(grid, [&](size_t point, size_t atom, size_t worker) {
    grid.partitionWeights[point] = weightOf(atoms_, grid.points[point], atom, scratch_[worker]);
  });
}

void Partition::addGridResponse(const MolecularGrid& grid, std::span<const double> energies,
                                std::span<const double> pointGradients, std::span<double> gradient) {
  placeAtoms(grid.centres);
  for (PartitionScratch& scratch : scratch_) {
    for (auto& component : scratch.gradient) std::ranges::fill(component, 0);
  }
  const auto addDerivative = CUEST_DISPATCH(addWeightDerivative);
  forEachPoint(grid, [&](size_t point, size_t atom, size_t worker) {
    PartitionScratch& scratch = scratch_[worker];
    for (size_t k = 0; k < 3; ++k) scratch.gradient[k][atom] += pointGradients[3 * point + k];
    // Where a weight is zero, so is its derivative.
    if (energies[point] == 0 || grid.partitionWeights[point] == 0) return;
    addDerivative(atoms_, grid.points[point], atom, energies[point] * grid.quadratureWeights[point], scratch);
  });
  for (const PartitionScratch& scratch : scratch_) {
    for (size_t i = 0; i < gradient.size(); ++i) gradient[i] += scratch.gradient[i % 3][i / 3];
  }
}

}  // namespace cuest
#endif
