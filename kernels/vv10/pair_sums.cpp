#include "kernels/vv10/pair_sums.h"

#include <algorithm>

#include "kernels/core/arena.h"
#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/vv10/pair_sums.cpp"
#include <hwy/foreach_target.h>
#include "kernels/core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

HWY_INLINE void addProduct(Vector left, Vector right, double* to) { store(hn::MulAdd(left, right, load(to)), to); }

// One point against whole groups. It gets its sums from them and, if kMutual, they get theirs from it.
template <bool kWithForces, bool kMutual>
HWY_INLINE void addPointSums(PointGroup& own, size_t i, std::span<PointGroup> others) {
  const Vector position[3] = {broadcast(own.xyz[0][i]), broadcast(own.xyz[1][i]), broadcast(own.xyz[2][i])};
  const Vector omega = broadcast(own.omega[i]), kappa = broadcast(own.kappa[i]), charge = broadcast(own.charge[i]);
  const Vector chargeOmega = charge * omega;
  Vector kernel = zero(), byKappa = zero(), byOmega = zero();
  Vector force[3] = {zero(), zero(), zero()};

  for (PointGroup& other : others) {
    for (size_t j = 0; j < PointGroup::kSize; j += kLanes) {
      const Vector offset[3] = {position[0] - load(&other.xyz[0][j]), position[1] - load(&other.xyz[1][j]),
                                position[2] - load(&other.xyz[2][j])};
      const Vector square = hn::MulAdd(offset[0], offset[0], hn::MulAdd(offset[1], offset[1], offset[2] * offset[2]));
      const Vector otherOmega = load(&other.omega[j]), otherCharge = load(&other.charge[j]);
      const Vector g = hn::MulAdd(omega, square, kappa), otherG = hn::MulAdd(otherOmega, square, load(&other.kappa[j]));
      const Vector sum = g + otherG;
      const Vector phi = broadcast(1) / (g * otherG * sum);

      // H = Phi^2 g' (2 g + g'), here times the charge at the other end.
      const Vector phiSquared = phi * phi;
      const Vector h = phiSquared * (otherCharge * otherG * (sum + g));
      const Vector otherH = phiSquared * (charge * g * (sum + otherG));
      kernel = hn::MulAdd(otherCharge, phi, kernel);
      byKappa += h;
      byOmega = hn::MulAdd(h, square, byOmega);
      if constexpr (kMutual) {
        addProduct(charge, phi, &other.kernel[j]);
        store(load(&other.byKappa[j]) + otherH, &other.byKappa[j]);
        addProduct(otherH, square, &other.byOmega[j]);
      }
      if constexpr (kWithForces) {
        const Vector strength = hn::MulAdd(chargeOmega, h, otherCharge * otherOmega * otherH);
#pragma GCC unroll 3
        for (size_t k = 0; k < 3; ++k) {
          const Vector term = strength * offset[k];
          force[k] += term;
          if constexpr (kMutual) store(load(&other.force[k][j]) - term, &other.force[k][j]);
        }
      }
    }
  }
  own.kernel[i] += sumOfLanes(kernel);
  own.byKappa[i] += sumOfLanes(byKappa);
  own.byOmega[i] += sumOfLanes(byOmega);
  for (size_t k = 0; k < 3 && kWithForces; ++k) own.force[k][i] += sumOfLanes(force[k]);
}

template <bool kWithForces>
void addTileSums(std::span<PointGroup> first, std::span<PointGroup> second) {
  const bool sameTile = first.data() == second.data();
  for (size_t group = 0; group < first.size(); ++group) {
    for (size_t i = 0; i < PointGroup::kSize; ++i) {
      if (sameTile) addPointSums<kWithForces, false>(first[group], i, first.subspan(group, 1));
      addPointSums<kWithForces, true>(first[group], i, sameTile ? first.first(group) : second);
    }
  }
}

}  // namespace

// All pairs between two tiles, or within one that is given twice.
void addTileSumsKernel(std::span<PointGroup> first, std::span<PointGroup> second, bool withForces) {
  (withForces ? addTileSums<true> : addTileSums<false>)(first, second);
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

// A round-robin tournament: in round r, tile a meets tile r - a. No tile plays twice in a round, so workers add to the
// sums in place, and in an order that does not depend on timing.
void addPairSums(std::span<PointGroup> groups, bool withForces) {
  // A tile this large stays in the first-level cache. Smaller ones give more workers a game in each round.
  constexpr size_t kMaxGroupsPerTile = 48, kMinGroupsPerTile = 8;
  const size_t tileSize = std::clamp(groups.size() / (8 * numWorkers()), kMinGroupsPerTile, kMaxGroupsPerTile);
  const size_t numTiles = ceilDivide(groups.size(), tileSize);
  const auto tile = [&](size_t index) {
    return groups.subspan(index * tileSize, std::min(tileSize, groups.size() - index * tileSize));
  };
  for (size_t round = 0; round < numTiles; ++round) {
    parallelFor(numTiles, [&](size_t first, size_t) {
      const size_t second = (round + numTiles - first) % numTiles;
      if (first <= second) CUEST_DISPATCH(addTileSumsKernel)(tile(first), tile(second), withForces);
    });
  }
}

}  // namespace cuest
#endif
