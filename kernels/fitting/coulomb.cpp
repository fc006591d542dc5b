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

constexpr size_t kVectorsPerRow = kPanelWidth / kLanes;

// fitted[q] = sum density[pair] panel[pair][q]
void fitPanel(const double* panel, std::span<const double> density, double* fitted) {
  constexpr size_t kChains = std::max<size_t>(1, kLanes / 2);  // independent sums, against the latency of an addition
  Vector sums[kChains][kVectorsPerRow];
  for (auto& chain : sums) std::fill_n(chain, kVectorsPerRow, zero());
  const auto add = [&](size_t pair, size_t chain) HWY_ATTR {
    for (size_t v = 0; v < kVectorsPerRow; ++v) {
      const Vector values = load(panel + pair * kPanelWidth + v * kLanes);
      sums[chain][v] = hn::MulAdd(values, broadcast(density[pair]), sums[chain][v]);
    }
  };
  size_t pair = 0;
  for (; pair + kChains <= density.size(); pair += kChains) {
    for (size_t chain = 0; chain < kChains; ++chain) add(pair + chain, chain);
  }
  for (; pair < density.size(); ++pair) add(pair, 0);
  for (size_t v = 0; v < kVectorsPerRow; ++v) {
    for (size_t chain = 1; chain < kChains; ++chain) sums[0][v] = hn::Add(sums[0][v], sums[chain][v]);
    store(sums[0][v], fitted + v * kLanes);
  }
}

// coulomb[pair] += sum panel[pair][q] fitted[q]. It runs backwards, since fitPanel left the end in the nearest cache.
void applyPanel(const double* panel, const double* fitted, std::span<double> coulomb) {
  size_t pair = coulomb.size();
  while (pair % kLanes != 0) {
    --pair;
    for (size_t q = 0; q < kPanelWidth; ++q) coulomb[pair] += panel[pair * kPanelWidth + q] * fitted[q];
  }
  Vector factors[kVectorsPerRow];
  for (size_t v = 0; v < kVectorsPerRow; ++v) factors[v] = load(fitted + v * kLanes);
  while (pair > 0) {
    pair -= kLanes;
    Vector products[kLanes];
#pragma GCC unroll 8
    for (size_t i = kLanes; i > 0; --i) {
      const double* row = panel + (pair + i - 1) * kPanelWidth;
      Vector sum = hn::Mul(load(row), factors[0]);
      for (size_t v = 1; v < kVectorsPerRow; ++v) sum = hn::MulAdd(load(row + v * kLanes), factors[v], sum);
      products[i - 1] = sum;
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
    store(hn::Add(load(&coulomb[pair]), products[0]), &coulomb[pair]);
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
      if (nu > mu) break;
      pairDensity_[pair] = nu == mu ? density(mu, mu) : density(mu, nu) + density(nu, mu);
    }
  });
}

void FittedCoulomb::fitColumns(size_t share, size_t begin, size_t end) const {
  for (size_t column = begin; column < std::min(end, plan_.numFitting()); column += kPanelWidth) {
    const double* panel = plan_.tensor.at(share * pairsPerShare_, column);
    CUEST_DISPATCH(fitPanel)(panel, shareOf(pairDensity_, share), &fittedShares_(share, column));
  }
}

void FittedCoulomb::applyColumns(size_t share, size_t begin, size_t end) const {
  for (size_t column = begin; column < std::min(end, plan_.numFitting()); column += kPanelWidth) {
    std::array<double, kPanelWidth> fitted{};
    for (size_t q = 0; q < kPanelWidth; ++q) {
      if (column + q >= plan_.metric.numDropped) fitted[q] = sumOfColumn(fittedShares_, column + q);
    }
    const double* panel = plan_.tensor.at(share * pairsPerShare_, column);
    CUEST_DISPATCH(applyPanel)(panel, fitted.data(), shareOf(pairCoulomb_, share));
  }
}

std::vector<double> FittedCoulomb::fit(ConstMatrix density) const {
  packDensity(density);
  parallelForStatic(fittedShares_.rows, [&](size_t share, size_t) { fitColumns(share, 0, plan_.numFitting()); });
  std::vector<double> fitted(plan_.numFitting());
  for (size_t column = 0; column < fitted.size(); ++column) fitted[column] = sumOfColumn(fittedShares_, column);
  return fitted;
}

// The tensor comes from memory once. In each step a worker applies the panels of the step before, which are still in
// its cache and whose d all workers have completed, and then adds its share to the d of the next ones.
void FittedCoulomb::run(ConstMatrix density, Matrix coulomb) const {
  packDensity(density);
  const size_t step = roundUp(ceilDivide(kStepBytes, pairsPerShare_ * sizeof(double)), kPanelWidth);
  for (size_t column = 0; column < plan_.numFitting() + step; column += step) {
    parallelForStatic(fittedShares_.rows, [&](size_t share, size_t) {
      if (column == 0) {
        std::ranges::fill(shareOf(pairCoulomb_, share), 0);
      } else {
        applyColumns(share, column - step, column);
      }
      fitColumns(share, column, column + step);
    });
  }
  parallelFor(plan_.numFunctions(), [&](size_t mu, size_t) {
    std::fill_n(&coulomb(mu, 0), coulomb.columns, 0.0);
    for (const auto [nu, pair] : plan_.index.partnersOf(mu)) coulomb(mu, nu) = pairCoulomb_[pair];
  });
}

}  // namespace cuest
#endif
