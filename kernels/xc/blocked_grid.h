// A basis on a molecular grid, cut into compact blocks of points that each list the shells that reach them.
#pragma once

#include "kernels/grid/molecular_grid.h"

namespace cuest {

// Small enough that a block's functions and their gradients stay in the second-level cache, and a multiple of the
// micro-kernel's width.
inline constexpr size_t kBlockSize = 120;

// One value for each point of a block.
using Row = std::array<double, kBlockSize>;

// Shells are ordered by their size in the block, largest first, and functions are numbered in that order. So the
// pairs of functions that matter form a staircase: function m needs only the partners below reachOf(m).
struct Block {
  static constexpr size_t kFunctionsPerStep = 8;

  size_t reachOf(size_t function) const { return reach[function / kFunctionsPerStep]; }

  std::span<const uint32_t> points;  // at most kBlockSize
  std::vector<uint32_t> shells;
  std::vector<uint32_t> reach;
  size_t numFunctions = 0;
  size_t numPairs = 0;
};

// It owns copies of the basis and the grid, and so outlives them.
class BlockedGrid {
 public:
  // Lays out memory; build() fills it. Throws if the atoms differ in number.
  BlockedGrid(Arena& persistent, Arena& temporary, const Basis& basis, const MolecularGrid& grid);
  BlockedGrid(const BlockedGrid&) = delete;
  BlockedGrid& operator=(const BlockedGrid&) = delete;

  // A product of two functions is left out of a block where it stays below threshold^(2/3), and where its integral
  // over the block does too.
  void build(const MolecularGrid& source, double threshold);

  // The caller's shells, but their functions are numbered with the most diffuse first. A block needs the diffuse
  // functions of many atoms and the tight ones of few, so in this order its part of a matrix fills whole cache lines.
  const Basis& basis() const { return basis_; }
  // The caller's index of each function.
  std::span<const uint32_t> callerIndices() const { return callerIndices_; }

  const MolecularGrid& grid() const { return grid_; }
  size_t maxFunctions() const { return maxFunctions_; }

  std::span<const Block> blocks() const { return blocks_; }
  // The leading blocks, in which neighbours in the list are neighbours in space. All points of the others have weight
  // zero.
  std::span<const Block> weightedBlocks() const { return blocks().first(numWeightedBlocks_); }

  // The coordinates of a block's points. Its last point fills the rest of the rows.
  std::array<Row, 3> coordinatesOf(const Block& block) const;
  // The total weights of a block's points, and then zeros.
  Row weightsOf(const Block& block) const;

  // A point as it is sorted into blocks.
  struct Site {
    std::array<float, 3> position;
    uint32_t point;
  };

 private:
  void renumberFunctions();
  void formBlocks();
  void screen(Block& block, double cutoff) const;

  Basis basis_;
  std::vector<uint32_t> callerIndices_;
  MolecularGrid grid_;
  std::span<Site> sites_;  // in the temporary workspace, until build() ends
  std::vector<uint32_t> order_;
  std::vector<Block> blocks_;
  size_t numWeightedBlocks_ = 0;
  size_t maxFunctions_ = 0;
};

}  // namespace cuest
