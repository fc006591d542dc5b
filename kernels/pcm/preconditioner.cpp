#include "kernels/pcm/preconditioner.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/core/geometry.h"
#include "kernels/core/parallel.h"

namespace cuest {
namespace {

constexpr size_t kRowLength = SurfacePreconditioner::kRowLength;

struct RankedPoint {
  double key;
  size_t index;
  Vec3 position;
};

// The golden-ratio sequence scatters the ranks evenly. A faded point holds little charge, and comes late.
std::vector<RankedPoint> rankPoints(std::span<const SurfacePoint> points) {
  std::vector<RankedPoint> ranked;
  for (size_t i = 0; i < points.size(); ++i) {
    ranked.push_back({std::fmod((i + 1) * std::numbers::phi, 1.0) / points[i].switching, i, points[i].position});
  }
  std::ranges::stable_sort(ranked, {}, &RankedPoint::key);
  return ranked;
}

// Writes the indices of the nearest of the earlier points, then the point's own, and returns their number.
size_t selectNeighbours(std::span<const RankedPoint> earlier, const RankedPoint& point, size_t* indices) {
  std::array<std::pair<double, size_t>, kRowLength> nearest;  // ascending in distance; the last place is spare
  size_t count = 0;
  double farthest = INFINITY;
  for (const RankedPoint& other : earlier) {
    const double squared = squaredLength(displacement(other.position, point.position));
    if (!(squared < farthest)) continue;
    size_t place = count;
    for (; place > 0 && nearest[place - 1].first > squared; --place) nearest[place] = nearest[place - 1];
    nearest[place] = {squared, other.index};
    if (count < kRowLength - 1) ++count;
    if (count == kRowLength - 1) farthest = nearest[count - 1].first;
  }
  for (size_t k = 0; k < count; ++k) indices[k] = nearest[k].second;
  indices[count] = point.index;
  return count + 1;
}

// The last row of the inverse Cholesky factor of a block of the matrix. False if rounding makes the block singular.
bool lastInverseRow(const SurfaceMatrix& matrix, std::span<const size_t> indices, double* row) {
  const size_t order = indices.size();
  double factor[kRowLength][kRowLength];
  for (size_t i = 0; i < order; ++i) {
    for (size_t j = 0; j <= i; ++j) factor[i][j] = matrix.element(indices[i], indices[j]);
  }
  for (size_t j = 0; j < order; ++j) {
    const double diagonal = factor[j][j];
    for (size_t i = j; i < order; ++i) {
      for (size_t k = 0; k < j; ++k) factor[i][j] -= factor[i][k] * factor[j][k];
    }
    if (!(factor[j][j] > 1e-12 * diagonal)) return false;
    const double scale = 1 / std::sqrt(factor[j][j]);
    for (size_t i = j; i < order; ++i) factor[i][j] *= scale;
  }
  for (size_t j = order; j-- > 0;) {
    double sum = j + 1 == order;
    for (size_t i = j + 1; i < order; ++i) sum -= row[i] * factor[i][j];
    row[j] = sum / factor[j][j];
  }
  return true;
}

}  // namespace

void SurfacePreconditioner::fill(std::span<const SurfacePoint> points, const SurfaceMatrix& matrix) {
  const std::vector<RankedPoint> ranked = rankPoints(points);
  columns_.resize(points.size() * kRowLength);
  parallelFor(ranked.size(), [&](size_t rank, size_t) {
    const size_t i = ranked[rank].index;
    size_t* columns = &columns_[i * kRowLength];
    double* row = &values_[i * kRowLength];
    std::fill_n(row, kRowLength, 0.0);
    const size_t count = selectNeighbours(std::span(ranked).first(rank), ranked[rank], columns);
    if (!lastInverseRow(matrix, {columns, count}, row)) row[count - 1] = 1 / std::sqrt(matrix.element(i, i));
  });
}

void SurfacePreconditioner::apply(std::span<const double> residual, const WorkerSums& sums,
                                  std::span<double> result) const {
  constexpr size_t kElementsPerTask = 64 * kRowLength;
  const auto addRows = [&](size_t task, std::span<double> part) {
    const size_t end = std::min(columns_.size(), (task + 1) * kElementsPerTask);
    for (size_t begin = task * kElementsPerTask; begin < end; begin += kRowLength) {
      double sum = 0;
      for (size_t k = begin; k < begin + kRowLength; ++k) sum += values_[k] * residual[columns_[k]];
      for (size_t k = begin; k < begin + kRowLength; ++k) part[columns_[k]] += values_[k] * sum;
    }
  };
  sums.sum(ceilDivide(columns_.size(), kElementsPerTask), addRows, result);
}

}  // namespace cuest
