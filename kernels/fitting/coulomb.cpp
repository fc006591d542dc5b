#include "kernels/fitting/coulomb.h"

#include <algorithm>
#include <array>

#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/fitting/coulomb.cpp"
#include <hwy/foreach_target.h>

#include "kernels/core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

// One pass over `count` pairs that serves two panels, so that arithmetic on the one in cache hides the wait for the
// other: fitted[q] = sum density[pair] fresh[pair][q], and coulomb[pair] += sum cached[pair][q] weights[q].
void sweepPanels(size_t count, const double* fresh, const double* density, double* fitted, const double* cached,
                 const double* weights, double* coulomb) {
  constexpr size_t kVectors = kPanelWidth / kLanes;
  constexpr size_t kChains = std::max<size_t>(1, kLanes / 2);  // independent sums, against the latency of an addition
  Vector factors[kVectors], sums[kChains][kVectors];
  for (size_t v = 0; v < kVectors; ++v) {
    factors[v] = load(weights + v * kLanes);
    for (auto& chain : sums) chain[v] = zero();
  }

  size_t pair = 0;
  for (; pair + kLanes <= count; pair += kLanes) {
    Vector products[kLanes];
#pragma GCC unroll 8
    for (size_t i = 0; i < kLanes; ++i) {
      products[i] = zero();
#pragma GCC unroll 8
      for (size_t v = 0; v < kVectors; ++v) {
        const size_t offset = (pair + i) * kPanelWidth + v * kLanes;
        sums[i % kChains][v] = hn::MulAdd(load(fresh + offset), broadcast(density[pair + i]), sums[i % kChains][v]);
        products[i] = hn::MulAdd(load(cached + offset), factors[v], products[i]);
      }
    }
#if HWY_TARGET != HWY_SCALAR
    // Adding neighbouring lanes, round after round, leaves the sum of products[i] in lane i.
#pragma GCC unroll 3
    for (size_t remaining = kLanes / 2; remaining > 0; remaining /= 2) {
#pragma GCC unroll 4
      for (size_t i = 0; i < remaining; ++i) {
        const Vector low = products[2 * i], high = products[2 * i + 1];
        products[i] = hn::Add(hn::ConcatEven(Doubles(), high, low), hn::ConcatOdd(Doubles(), high, low));
      }
    }
#endif
    store(hn::Add(load(coulomb + pair), products[0]), coulomb + pair);
  }

  for (size_t v = 0; v < kVectors; ++v) {
    for (size_t chain = 1; chain < kChains; ++chain) sums[0][v] = hn::Add(sums[0][v], sums[chain][v]);
    store(sums[0][v], fitted + v * kLanes);
  }
  for (; pair < count; ++pair) {
    for (size_t q = 0; q < kPanelWidth; ++q) {
      fitted[q] += fresh[pair * kPanelWidth + q] * density[pair];
      coulomb[pair] += cached[pair * kPanelWidth + q] * weights[q];
    }
  }
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {
namespace {

// What a worker reads between two barriers: it must still be in cache after the next one.
constexpr size_t kStepBytes = size_t{2} << 20;

double sumOfColumn(ConstMatrix matrix, size_t column) {
  double sum = 0;
  for (size_t row = 0; row < matrix.rows; ++row) sum += matrix(row, column);
  return sum;
}

}  // namespace

FittedCoulomb::FittedCoulomb(Arena& arena, const FittingPlan& plan)
    : plan_(plan),
      pairDensity_(arena.take<double>(plan.pairs.numFunctionPairs)),
      pairCoulomb_(arena.take<double>(plan.pairs.numFunctionPairs)),
      fitted_(arena.take<double>(plan.numFitting())),
      shares_(takeMatrix(arena, numWorkers(), plan.numFitting())) {}

// The tensor comes from memory once. Each worker owns a range of pairs. In one step it adds its share to the d of some
// panels, and applies the d of those of the step before, which all workers have completed.
std::span<const double> FittedCoulomb::fit(ConstMatrix density) const {
  parallelFor(plan_.numFunctions(), [&](size_t mu, size_t) {
    for (const auto [nu, pair] : plan_.index.partnersOf(mu)) {
      if (nu > mu) break;
      pairDensity_[pair] = nu == mu ? density(mu, mu) : density(mu, nu) + density(nu, mu);
      pairCoulomb_[pair] = 0;
    }
  });

  const size_t numPairs = pairDensity_.size();
  const size_t size = roundUp(plan_.numFitting(), kPanelWidth);
  const size_t share = roundUp(ceilDivide(numPairs, numWorkers()), kMaxLanes);
  const size_t step = std::min(size, roundUp(ceilDivide(kStepBytes, share * sizeof(double)), kPanelWidth));
  const Matrix shares = shares_.rowRange(0, ceilDivide(numPairs, share));
  for (size_t start = 0; start < size + step; start += step) {
    parallelForStatic(shares.rows, [&](size_t worker, size_t) {
      const size_t first = worker * share;
      for (size_t fresh = start; fresh < std::min(start, size) + step; fresh += kPanelWidth) {
        // At either end one of the two panels is missing, and the other stands in for it to no effect.
        const bool hasFresh = fresh < size, hasCached = fresh >= step;
        std::array<double, kPanelWidth> weights{}, unused;
        for (size_t q = 0; hasCached && q < kPanelWidth; ++q) {
          const size_t column = fresh - step + q;
          if (column >= plan_.metric.numDropped) weights[q] = sumOfColumn(shares, column);
        }
        CUEST_DISPATCH(sweepPanels)(
            std::min(share, numPairs - first), plan_.tensor.at(first, hasFresh ? fresh : fresh - step),
            &pairDensity_[first], hasFresh ? &shares(worker, fresh) : unused.data(),
            plan_.tensor.at(first, hasCached ? fresh - step : fresh), weights.data(), &pairCoulomb_[first]);
      }
    });
  }
  for (size_t column = 0; column < fitted_.size(); ++column) fitted_[column] = sumOfColumn(shares, column);
  return fitted_;
}

void FittedCoulomb::run(ConstMatrix density, Matrix coulomb) const {
  fit(density);
  parallelFor(plan_.numFunctions(), [&](size_t mu, size_t) {
    std::fill_n(&coulomb(mu, 0), coulomb.columns, 0.0);
    for (const auto [nu, pair] : plan_.index.partnersOf(mu)) coulomb(mu, nu) = pairCoulomb_[pair];
  });
}

}  // namespace cuest
#endif
