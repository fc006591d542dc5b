#include "kernels/xc/blocked_grid.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include "kernels/core/parallel.h"
#include "kernels/xc/collocation.h"

namespace cuest {
namespace {

using Site = BlockedGrid::Site;

// Sorting needs numbers that compare, whatever a workspace holds.
float sortKey(double offset) { return std::abs(offset) < 1e30 ? static_cast<float>(offset) : 0; }

// Cuts more than a block of sites across their longest axis, near its middle, so that the first part is whole blocks.
size_t bisect(std::span<Site> sites) {
  std::array<float, 3> low = sites[0].position, high = low;
  for (const Site& site : sites) {
    for (size_t k = 0; k < 3; ++k) {
      low[k] = std::min(low[k], site.position[k]);
      high[k] = std::max(high[k], site.position[k]);
    }
  }
  size_t axis = 0;
  for (size_t k = 1; k < 3; ++k) {
    if (high[k] - low[k] > high[axis] - low[axis]) axis = k;
  }
  const auto coordinate = [axis](const Site& site) { return site.position[axis]; };
  const float middle = (low[axis] + high[axis]) / 2;
  const size_t below = std::ranges::count_if(sites, [middle](float x) { return x < middle; }, coordinate);
  // Each part gets a fair share, which bounds the depth of the tree.
  const size_t numBlocks = ceilDivide(sites.size(), kBlockSize), least = ceilDivide(numBlocks, 8);
  const size_t cut = kBlockSize * std::clamp((below + kBlockSize / 2) / kBlockSize, least, numBlocks - least);
  std::ranges::nth_element(sites, sites.begin() + cut, {}, coordinate);
  return cut;
}

// Reorders each part as a k-d tree whose leaves are consecutive blocks, one level of all trees at a time.
void sortIntoBlocks(std::vector<std::span<Site>> parts) {
  while (true) {
    std::erase_if(parts, [](std::span<Site> part) { return part.size() <= kBlockSize; });
    if (parts.empty()) return;
    std::vector<std::span<Site>> halves(2 * parts.size());
    parallelFor(parts.size(), [&](size_t i, size_t) {
      const size_t cut = bisect(parts[i]);
      halves[2 * i] = parts[i].first(cut);
      halves[2 * i + 1] = parts[i].subspan(cut);
    });
    parts = std::move(halves);
  }
}

// A bound on a shell's functions at and beyond a distance from its centre.
double shellBound(const Basis& basis, const Shell& shell, double squaredDistance) {
  double bound = 0;
  for (size_t i = 0; i < shell.numPrimitives; ++i) {
    const double exponent = basis.exponentsOf(shell)[i];
    if (exponent * squaredDistance > kNegligibleDecay) continue;
    // r^l exp(-a r^2) peaks at r^2 = l / 2a.
    const double square = std::max(squaredDistance, shell.l / (2 * exponent));
    double term = std::abs(basis.coefficientsOf(shell)[i]) * std::exp(-exponent * square);
    for (int power = 0; power < shell.l; ++power) term *= std::sqrt(square);
    bound += term;
  }
  return bound;
}

}  // namespace

BlockedGrid::BlockedGrid(Arena& persistent, Arena& temporary, const Basis& basis, const MolecularGrid& grid)
    : basis_(basis), grid_(persistent, grid), sites_(temporary.take<Site>(grid.numPoints())) {
  if (basis.numAtoms != grid.numAtoms()) {
    throw std::runtime_error("the basis has " + std::to_string(basis.numAtoms) + " atoms, but the grid has " +
                             std::to_string(grid.numAtoms()));
  }
  if (grid.numPoints() > std::numeric_limits<uint32_t>::max()) {
    throw std::length_error("an XC plan takes fewer than 2^32 grid points");
  }
}

void BlockedGrid::build(const MolecularGrid& source, double threshold) {
  grid_.copyValues(source);
  renumberFunctions();
  formBlocks();
  const double cutoff = std::pow(std::max(threshold, 0.0), 2. / 3);
  parallelFor(blocks_.size(), [&](size_t i, size_t) { screen(blocks_[i], cutoff); });
  for (const Block& block : blocks_) maxFunctions_ = std::max(maxFunctions_, block.numFunctions);
}

void BlockedGrid::renumberFunctions() {
  std::vector<Shell*> shells;
  for (Shell& shell : basis_.shells) shells.push_back(&shell);
  std::ranges::stable_sort(shells, {},
                           [&](const Shell* shell) { return std::ranges::min(basis_.exponentsOf(*shell)); });
  for (Shell* shell : shells) {
    const size_t callerIndex = std::exchange(shell->firstFunction, callerIndices_.size());
    for (int i = 0; i < basis_.sizeOf(*shell); ++i) callerIndices_.push_back(callerIndex + i);
  }
}

void BlockedGrid::formBlocks() {
  size_t numWeighted = 0, firstWeightless = sites_.size();
  for (uint32_t point = 0; point < sites_.size(); ++point) {
    Site& site = sites_[grid_.totalWeight(point) != 0 ? numWeighted++ : --firstWeightless];
    for (size_t k = 0; k < 3; ++k) site.position[k] = sortKey(grid_.points[point][k] - grid_.centres[0][k]);
    site.point = point;
  }
  sortIntoBlocks({sites_.first(numWeighted), sites_.subspan(numWeighted)});
  order_.resize(sites_.size());
  std::ranges::transform(sites_, order_.begin(), &Site::point);
  sites_ = {};

  numWeightedBlocks_ = ceilDivide(numWeighted, kBlockSize);
  for (const auto part : {std::span(order_).first(numWeighted), std::span(order_).subspan(numWeighted)}) {
    for (size_t first = 0; first < part.size(); first += kBlockSize) {
      blocks_.emplace_back().points = part.subspan(first, std::min(kBlockSize, part.size() - first));
    }
  }
}

void BlockedGrid::screen(Block& block, double cutoff) const {
  double volume = 0;
  for (const double weight : weightsOf(block)) volume += std::abs(weight);
  const double smallestProduct = cutoff / std::max(1.0, volume);

  const std::array<Row, 3> points = coordinatesOf(block);
  std::vector<std::pair<double, uint32_t>> bounds;
  bounds.reserve(basis_.shells.size());
  double squaredDistance = 0, largest = 0;
  for (uint32_t i = 0; i < basis_.shells.size(); ++i) {
    const Shell& shell = basis_.shells[i];
    if (i == 0 || shell.atom != basis_.shells[i - 1].atom) {
      squaredDistance = leastSquaredDistance(points, grid_.centres[shell.atom]);
    }
    bounds.emplace_back(shellBound(basis_, shell, squaredDistance), i);
    largest = std::max(largest, bounds.back().first);
  }
  std::erase_if(bounds, [&](const auto& entry) { return !(entry.first * largest > smallestProduct); });
  std::ranges::sort(bounds, std::greater());

  std::vector<double> functionBounds;
  block.shells.reserve(bounds.size());
  for (const auto& [bound, shell] : bounds) {
    block.shells.push_back(shell);
    functionBounds.insert(functionBounds.end(), basis_.sizeOf(basis_.shells[shell]), bound);
  }
  block.numFunctions = functionBounds.size();
  size_t reach = block.numFunctions;
  for (size_t first = 0; first < block.numFunctions; first += Block::kFunctionsPerStep) {
    while (reach > 1 && functionBounds[first] * functionBounds[reach - 1] <= smallestProduct) --reach;
    block.reach.push_back(reach);
    block.numPairs += reach * std::min(Block::kFunctionsPerStep, block.numFunctions - first);
  }
}

std::array<Row, 3> BlockedGrid::coordinatesOf(const Block& block) const {
  std::array<Row, 3> coordinates;
  for (size_t p = 0; p < kBlockSize; ++p) {
    const Vec3& point = grid_.points[block.points[std::min(p, block.points.size() - 1)]];
    for (size_t k = 0; k < 3; ++k) coordinates[k][p] = point[k];
  }
  return coordinates;
}

Row BlockedGrid::weightsOf(const Block& block) const {
  Row weights{};
  for (size_t p = 0; p < block.points.size(); ++p) weights[p] = grid_.totalWeight(block.points[p]);
  return weights;
}

}  // namespace cuest
