#include "kernels/fitting/half_transform.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/fitting/half_transform.cpp"
#include <hwy/foreach_target.h>

#include "kernels/linalg/tile-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

using Partners = std::span<const PairIndex::Partner>;

template <size_t Rows, size_t Vectors>
struct PartnerTile {
  // In a large basis the orbitals outgrow the second-level cache, so a tile fetches those of the next.
  static void run(Partners partners, const double* orbitals, const double* nextOrbitals, const TensorStrip& strip,
                  size_t column, double beta, double* out, size_t outStride) {
    using Sums = Tile<Rows, Vectors>;
    const auto offsets = Sums::offsetsOf(strip.values.panelStride, column);
    Sums sums;
    for (const auto [function, pair] : partners) {
      __builtin_prefetch(nextOrbitals + function * kPanelWidth);
      sums.addOuterProduct(orbitals + function * kPanelWidth, 1, strip.values.data + pair * kPanelWidth, offsets);
    }
    if (strip.factors) sums.scaleColumns(strip.factors + column);
    sums.write(1, beta, out, outStride, Sums::offsetsOf(kPanelWidth, column));
  }
};

}  // namespace

void halfTransformKernel(const PairIndex& index, const TensorStrip& strip, const PackedOrbitals& orbitals, size_t mu,
                         double* out, size_t outStride) {
  const Partners all = index.partners;
  const size_t begin = index.starts[mu], end = index.starts[mu + 1];
  const size_t depth = ceilDivide(end - begin, ceilDivide(end - begin, kStripDepth));
  const size_t numTiles = ceilDivide(orbitals.count, kTileRows) * ceilDivide(strip.width, kTileColumns);
  const size_t fetchesPerTile = ceilDivide(kStripDepth, numTiles);

  for (size_t first = begin; first < end; first += depth) {
    const Partners partners = all.subspan(first, std::min(depth, end - first));
    // No hardware foresees the lines of the next block, be it this function's or the next one's. They are asked for a
    // few at a time, behind the arithmetic.
    size_t ahead = first + partners.size();
    for (size_t column = 0; column < strip.width; column += kTileColumns) {
      Partners rest = partners;
      for (size_t orbital = 0; orbital < orbitals.count; orbital += kTileRows) {
        while (orbitals.isEchelon && !rest.empty() && index.ranks[rest[0].function] < orbital) rest = rest.subspan(1);
        for (const size_t last = std::min(ahead + fetchesPerTile, all.size()); ahead < last; ++ahead) {
          for (size_t q = 0; q < strip.width; q += kPanelWidth) {
            __builtin_prefetch(strip.values.at(all[ahead].pair, q), 0, 2);
          }
        }
        const auto kernel = tileKernel<PartnerTile>(std::min(kTileRows, orbitals.count - orbital),
                                                    std::min(kTileColumns, strip.width - column));
        const size_t next = std::min(orbital + kPanelWidth, orbitals.count - 1);
        kernel(rest, orbitals.panels.at(0, orbital), orbitals.panels.at(0, next), strip, column, first == begin ? 0 : 1,
               out + orbital * outStride, outStride);
      }
    }
  }
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

PackedOrbitals::PackedOrbitals(ConstMatrix coefficients, Panels storage) : count(coefficients.rows), panels(storage) {
  packPanelsThreaded(coefficients.transposed(), storage);
}

void halfTransformFunction(const PairIndex& index, const TensorStrip& strip, const PackedOrbitals& orbitals, size_t mu,
                           double* out, size_t outStride) {
  CUEST_DISPATCH(halfTransformKernel)(index, strip, orbitals, mu, out, outStride);
}

// An odd number of rows keeps the orbitals of a tile out of each other's cache sets.
HalfTransform::HalfTransform(Arena& arena, size_t numFunctions, size_t maxOrbitals)
    : numFunctions_(numFunctions),
      orbitalStride_((numFunctions | 1) * kStripWidth),
      values_(arena.take<double>(maxOrbitals, orbitalStride_)) {}

void HalfTransform::run(const PairIndex& index, const TensorStrip& strip, const PackedOrbitals& orbitals) const {
  constexpr size_t kFunctionsPerTask = 8;
  forEachInRuns(numFunctions_, kFunctionsPerTask,
                [&](size_t mu) { halfTransformFunction(index, strip, orbitals, mu, of(0).at(mu, 0), orbitalStride_); });
}

}  // namespace cuest
#endif
