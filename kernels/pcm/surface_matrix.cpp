#include "kernels/pcm/surface_matrix.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#include "kernels/pcm/interaction.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/pcm/surface_matrix.cpp"
#include <hwy/foreach_target.h>
#include "kernels/core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

constexpr size_t kTile = SurfaceMatrix::kTile;
using Columns = SurfaceMatrix::Columns;

// From the points j, j + 1, ... to the point i.
struct Separations {
  HWY_INLINE Separations(const Columns& points, size_t i, size_t j)
      : x(broadcast(points.x[i]) - load(&points.x[j])),
        y(broadcast(points.y[i]) - load(&points.y[j])),
        z(broadcast(points.z[i]) - load(&points.z[j])),
        squared(hn::MulAdd(x, x, hn::MulAdd(y, y, z * z))),
        spread(broadcast(points.spread[i]) + load(&points.spread[j])) {}

  // True for all but the few dozen nearest neighbours of a point.
  HWY_INLINE bool arePointLike() const { return hn::AllFalse(Doubles(), squared < broadcast(kPointLike) * spread); }

  HWY_INLINE Vector inverseDistance() const { return broadcast(1) / hn::Sqrt(squared); }

  // One field of the interaction, lane by lane.
  HWY_INLINE Vector exactly(double Interaction::* field) const {
    double values[kLanes], spreads[kLanes];
    store(squared, values);
    store(spread, spreads);
    for (size_t lane = 0; lane < kLanes; ++lane) values[lane] = gaussianInteraction(values[lane], spreads[lane]).*field;
    return load(values);
  }

  Vector x, y, z, squared, spread;
};

void fillTileRow(const Columns& points, size_t firstRow, double* tiles) {
  for (size_t firstColumn = 0; firstColumn <= firstRow; firstColumn += kTile) {
    for (size_t i = firstRow; i < firstRow + kTile; ++i) {
      for (size_t j = firstColumn; j < firstColumn + kTile; j += kLanes, tiles += kLanes) {
        const Separations apart(points, i, j);
        store(apart.arePointLike() ? apart.inverseDistance() : apart.exactly(&Interaction::energy), tiles);
      }
    }
  }
}

// Adds the products with a row of tiles and with its mirror image, reading each element once.
void applyTileRow(const double* tiles, size_t firstRow, const double* vector, double* product) {
  Vector rowSums[kTile], rowValues[kTile];
  for (size_t row = 0; row < kTile; ++row) {
    rowSums[row] = zero();
    rowValues[row] = broadcast(vector[firstRow + row]);
  }
  for (size_t firstColumn = 0; firstColumn <= firstRow; firstColumn += kTile, tiles += kTile * kTile) {
    for (size_t column = 0; column < kTile; column += kLanes) {
      const Vector columnValues = load(vector + firstColumn + column);
      Vector columnSums = load(product + firstColumn + column);
      for (size_t row = 0; row < kTile; ++row) {
        const Vector elements = load(tiles + row * kTile + column);
        rowSums[row] = hn::MulAdd(elements, columnValues, rowSums[row]);
        columnSums = hn::MulAdd(elements, rowValues[row], columnSums);
      }
      store(columnSums, product + firstColumn + column);
    }
  }
  for (size_t row = 0; row < kTile; ++row) product[firstRow + row] += sumOfLanes(rowSums[row]);
}

// The derivatives of the potential of all charges, its own included, on point i: by its position and by its spread.
std::array<double, 4> potentialDerivatives(const Columns& points, size_t i, const double* q) {
  Vector byX = zero(), byY = zero(), byZ = zero(), bySpread = zero();
  for (size_t j = 0; j < points.x.size(); j += kLanes) {
    const Separations apart(points, i, j);
    const Vector charges = load(q + j);
    Vector radial;
    if (apart.arePointLike()) {
      const Vector inverse = apart.inverseDistance();
      radial = hn::Neg(charges * inverse * inverse * inverse);
    } else {
      radial = charges * apart.exactly(&Interaction::byPosition);
      bySpread = hn::MulAdd(charges, apart.exactly(&Interaction::bySpread), bySpread);
    }
    byX = hn::MulAdd(radial, apart.x, byX);
    byY = hn::MulAdd(radial, apart.y, byY);
    byZ = hn::MulAdd(radial, apart.z, byZ);
  }
  return {sumOfLanes(byX), sumOfLanes(byY), sumOfLanes(byZ), sumOfLanes(bySpread)};
}

}  // namespace
}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

SurfaceMatrix::SurfaceMatrix(Arena& arena, size_t capacity)
    : tiles_(arena.take<double>(padded(capacity) / 2, padded(capacity) + kTile)) {}

size_t SurfaceMatrix::offsetOf(size_t row, size_t column) const {
  return ((tilesBefore(row / kTile) + column / kTile) * kTile + row % kTile) * kTile + column % kTile;
}

void SurfaceMatrix::fill(std::span<const SurfacePoint> points) {
  numPoints_ = points.size();
  for (size_t i = 0; i < padded(numPoints_); ++i) {
    const SurfacePoint& point = points[std::min(i, numPoints_ - 1)];
    columns_.x.push_back(point.position[0]);
    columns_.y.push_back(point.position[1]);
    columns_.z.push_back(point.position[2]);
    columns_.spread.push_back(point.spread());
  }
  parallelForStatic(padded(numPoints_) / kTile, [&](size_t tileRow, size_t) {
    const size_t first = tileRow * kTile;
    CUEST_DISPATCH(fillTileRow)(columns_, first, &tiles_[offsetOf(first, 0)]);
    for (double& value : tiles_.subspan(offsetOf(first, first), kTile * kTile)) value *= 0.5;
    for (size_t i = first; i < std::min(numPoints_, first + kTile); ++i) tiles_[offsetOf(i, i)] /= points[i].switching;
  });
}

double SurfaceMatrix::element(size_t i, size_t j) const {
  return (i / kTile == j / kTile ? 2 : 1) * tiles_[offsetOf(std::max(i, j), std::min(i, j))];
}

void SurfaceMatrix::apply(std::span<const double> vector, const WorkerSums& sums, std::span<double> product) const {
  const auto addTileRow = [&](size_t tileRow, std::span<double> part) {
    CUEST_DISPATCH(applyTileRow)(&tiles_[offsetOf(tileRow * kTile, 0)], tileRow * kTile, vector.data(), part.data());
  };
  sums.sum(padded(numPoints_) / kTile, addTileRow, product);
  std::ranges::fill(product.subspan(numPoints_), 0.0);
}

PointDerivatives SurfaceMatrix::derivatives(size_t i, const SurfacePoint& point, std::span<const double> q) const {
  const auto [byX, byY, byZ, bySpread] = CUEST_DISPATCH(potentialDerivatives)(columns_, i, q.data());
  const Interaction self = gaussianInteraction(0, 2 * point.spread());
  const double switchedBySpread = bySpread + q[i] * self.bySpread * (1 / point.switching - 1);
  return {{q[i] * byX, q[i] * byY, q[i] * byZ},
          -2 * point.spread() * q[i] * switchedBySpread,
          -0.5 * q[i] * q[i] * self.energy / point.switching};
}

}  // namespace cuest
#endif
