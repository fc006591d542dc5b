// A sparse triangular G for which G^T G approximates the inverse of the surface matrix. The points are ranked so that
// any leading part of them covers the whole surface, and each row of G is that of the exact inverse Cholesky factor of
// the block of S over its point and the nearest points of earlier rank. Early points thus carry the long range and late
// ones the short, so the number of iterations hardly grows with the molecule.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/core/arena.h"
#include "kernels/core/worker_sums.h"
#include "kernels/pcm/surface_matrix.h"

namespace cuest {

class SurfacePreconditioner {
 public:
  // Elements in a row of G. Twice as many save two iterations in twelve.
  static constexpr size_t kRowLength = 24;

  SurfacePreconditioner(Arena& arena, size_t capacity) : values_(arena.take<double>(capacity, kRowLength)) {}

  void fill(std::span<const SurfacePoint> points, const SurfaceMatrix& matrix);

  // result = G^T G residual
  void apply(std::span<const double> residual, const WorkerSums& sums, std::span<double> result) const;

 private:
  std::span<double> values_;  // points x kRowLength; a short row ends in zeros
  std::vector<size_t> columns_;
};

}  // namespace cuest
