// A block's share M of a potential matrix M + M^T, held until it can be added in its turn.
#pragma once

#include "kernels/linalg/matrix.h"
#include "kernels/xc/blocked_grid.h"

namespace cuest {

class BlockMatrix {
 public:
  BlockMatrix(Arena& arena, const BlockedGrid& grid);

  // Takes the block's functions, and returns the matrix to fill: in each strip of kStripWidth columns, the rows within
  // the reach of its first function.
  Matrix assign(const Block& block, std::span<const uint32_t> functions);

  // Adds the row of one function of the basis, if the block has it, to that function's row of the whole matrix.
  void addRow(size_t function, double* row) const;

 private:
  struct RowExtent {
    uint32_t index;
    uint32_t length;
  };

  std::span<uint32_t> functions_;
  std::span<RowExtent> rows_;  // by function of the basis
  std::span<double> storage_;
  size_t stride_ = 0;
};

}  // namespace cuest
