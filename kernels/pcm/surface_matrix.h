// The matrix S of Coulomb energies between the surface charges. A charge's energy with itself is divided by its
// switching value, so S is positive definite even where two points coincide.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/core/arena.h"
#include "kernels/core/isa.h"
#include "kernels/core/worker_sums.h"
#include "kernels/pcm/cavity.h"

namespace cuest {

class SurfaceMatrix {
 public:
  static constexpr size_t kTile = kMaxLanes;

  // The points by coordinate, with the last one repeated to fill a tile.
  struct Columns {
    std::vector<double> x, y, z, spread;
  };

  // The length of the vectors that S acts on. Elements past the points must be 0.
  static size_t padded(size_t numPoints) { return roundUp(numPoints, kTile); }

  // Reserves room for up to `capacity` points. Only the part that `fill` needs is ever touched.
  SurfaceMatrix(Arena& arena, size_t capacity);

  void fill(std::span<const SurfacePoint> points);

  double element(size_t i, size_t j) const;

  // product = S vector
  void apply(std::span<const double> vector, const WorkerSums& sums, std::span<double> product) const;

  // The derivatives of q S q / 2 by the description of point i.
  PointDerivatives derivatives(size_t i, const SurfacePoint& point, std::span<const double> q) const;

 private:
  static size_t tilesBefore(size_t tileRow) { return tileRow * (tileRow + 1) / 2; }
  size_t offsetOf(size_t row, size_t column) const;

  // The lower triangle, row of tiles by row of tiles, each tile row-major. A diagonal tile holds half its values, since
  // every tile also acts as its own mirror image.
  std::span<double> tiles_;
  size_t numPoints_ = 0;
  Columns columns_;
};

}  // namespace cuest
