#include "kernels/fitting/coulomb.h"

#include <algorithm>

#include "kernels/core/parallel.h"
#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/fitting/coulomb.cpp"
#include <hwy/foreach_target.h>

#include "kernels/core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

constexpr size_t kVectorsPerRow = kPanelWidth / kLanes;

// Rows of a panel by which its reading is announced: enough to cover the latency of memory.
constexpr size_t kRowsAhead = 32;

// The products of kLanes rows of a panel with one more row, a lane each.
HWY_INLINE Vector rowProducts(const double* rows, const Vector* factors) {
  Vector products[kLanes];
#pragma GCC unroll 8
  for (size_t i = 0; i < kLanes; ++i) {
    const double* row = rows + i * kPanelWidth;
    Vector sum = hn::Mul(load(row), factors[0]);
    for (size_t v = 1; v < kVectorsPerRow; ++v) sum = hn::MulAdd(load(row + v * kLanes), factors[v], sum);
    products[i] = sum;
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
  return products[0];
}

// Both passes share one loop, so that the panel from the cache is applied while the other comes from memory.
void sweepPanels(size_t numPairs, PanelFit fit, PanelApplication apply) {
  Vector sums[kLanes][kVectorsPerRow], factors[kVectorsPerRow];  // independent sums, against the latency of an addition
  for (auto& chain : sums) std::fill_n(chain, kVectorsPerRow, zero());
  for (size_t v = 0; v < kVectorsPerRow; ++v) factors[v] = load(&apply.fitted[v * kLanes]);
  const auto fitPair = [&](size_t pair, size_t chain) HWY_ATTR {
    const double* row = fit.panel + pair * kPanelWidth;
    __builtin_prefetch(row + kRowsAhead * kPanelWidth);
    for (size_t v = 0; v < kVectorsPerRow; ++v) {
      sums[chain][v] = hn::MulAdd(load(row + v * kLanes), broadcast(fit.density[pair]), sums[chain][v]);
    }
  };

  size_t pair = 0;
  for (; pair + kLanes <= numPairs; pair += kLanes) {
    if (fit.panel) {
#pragma GCC unroll 8
      for (size_t chain = 0; chain < kLanes; ++chain) fitPair(pair + chain, chain);
    }
    if (apply.panel) {
      store(load(apply.coulomb + pair) + rowProducts(apply.panel + pair * kPanelWidth, factors), apply.coulomb + pair);
    }
  }
  for (; pair < numPairs; ++pair) {
    if (fit.panel) fitPair(pair, 0);
    for (size_t q = 0; apply.panel && q < kPanelWidth; ++q) {
      apply.coulomb[pair] += apply.panel[pair * kPanelWidth + q] * apply.fitted[q];
    }
  }
  for (size_t v = 0; fit.panel && v < kVectorsPerRow; ++v) {
    for (size_t chain = 1; chain < kLanes; ++chain) sums[0][v] += sums[chain][v];
    store(sums[0][v], fit.fitted + v * kLanes);
  }
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {
namespace {

// What a worker reads between two barriers: it must still be in cache after the next one.
constexpr size_t kStepBytes = size_t{1} << 20;

double sumOfColumn(ConstMatrix matrix, size_t column) {
  double sum = 0;
  for (size_t row = 0; row < matrix.rows; ++row) sum += matrix(row, column);
  return sum;
}

}  // namespace

FittedCoulomb::FittedCoulomb(Arena& arena, const FittingPlan& plan)
    : plan_(plan),
      pairsPerShare_(roundUp(ceilDivide(plan.pairs.numFunctionPairs, numWorkers()), kMaxLanes)),
      pairDensity_(arena.take<double>(plan.pairs.numFunctionPairs)),
      pairCoulomb_(arena.take<double>(plan.pairs.numFunctionPairs)),
      fittedShares_(takeMatrix(arena, ceilDivide(plan.pairs.numFunctionPairs, pairsPerShare_), plan.numFitting())) {}

std::span<double> FittedCoulomb::shareOf(std::span<double> pairs, size_t share) const {
  const size_t first = share * pairsPerShare_;
  return pairs.subspan(first, std::min(pairsPerShare_, pairs.size() - first));
}

void FittedCoulomb::packDensity(ConstMatrix density) const {
  parallelFor(plan_.numFunctions(), [&](size_t mu, size_t) {
    for (const auto [nu, pair] : plan_.index.partnersOf(mu)) {
      if (nu > mu) continue;
      pairDensity_[pair] = nu == mu ? density(mu, mu) : density(mu, nu) + density(nu, mu);
    }
  });
}

PanelFit FittedCoulomb::fitOf(size_t share, size_t column) const {
  if (column >= plan_.numFitting()) return {};
  return {plan_.tensor.at(share * pairsPerShare_, column), shareOf(pairDensity_, share).data(),
          &fittedShares_(share, column)};
}

PanelApplication FittedCoulomb::applicationOf(size_t share, size_t column) const {
  if (column >= plan_.numFitting()) return {};
  PanelApplication apply{plan_.tensor.at(share * pairsPerShare_, column), shareOf(pairCoulomb_, share).data()};
  for (size_t q = 0; q < kPanelWidth; ++q) {
    if (column + q >= plan_.metric.numDropped) apply.fitted[q] = sumOfColumn(fittedShares_, column + q);
  }
  return apply;
}

std::vector<double> FittedCoulomb::fit(ConstMatrix density) const {
  packDensity(density);
  parallelForStatic(fittedShares_.rows, [&](size_t share, size_t) {
    for (size_t column = 0; column < plan_.numFitting(); column += kPanelWidth) {
      CUEST_DISPATCH(sweepPanels)(shareOf(pairDensity_, share).size(), fitOf(share, column), {});
    }
  });
  std::vector<double> fitted(plan_.numFitting());
  for (size_t column = 0; column < fitted.size(); ++column) fitted[column] = sumOfColumn(fittedShares_, column);
  return fitted;
}

// The tensor comes from memory once. In each step a worker applies the panels of the step before, which are still in
// its cache and whose d all workers have completed, and adds its share to the d of the next ones.
void FittedCoulomb::run(ConstMatrix density, Matrix coulomb) const {
  packDensity(density);
  const size_t step = roundUp(ceilDivide(kStepBytes, pairsPerShare_ * sizeof(double)), kPanelWidth);
  for (size_t first = 0; first < plan_.numFitting() + step; first += step) {
    parallelForStatic(fittedShares_.rows, [&](size_t share, size_t) {
      const std::span<double> part = shareOf(pairCoulomb_, share);
      if (first == 0) std::ranges::fill(part, 0);
      for (size_t i = 0; i < std::min(step, plan_.numFitting()); i += kPanelWidth) {
        const PanelApplication apply = first == 0 ? PanelApplication() : applicationOf(share, first - step + i);
        CUEST_DISPATCH(sweepPanels)(part.size(), fitOf(share, first + i), apply);
      }
    });
  }
  parallelFor(plan_.numFunctions(), [&](size_t mu, size_t) {
    std::fill_n(&coulomb(mu, 0), coulomb.columns, 0.0);
    for (const auto [nu, pair] : plan_.index.partnersOf(mu)) coulomb(mu, nu) = pairCoulomb_[pair];
  });
}

}  // namespace cuest
#endif
