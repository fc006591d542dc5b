#include "kernels/coulomb/fitting_integrals.h"

#include <algorithm>
#include <array>

#include "kernels/core/parallel.h"
#include "kernels/coulomb/fitting_kernels.h"
#include "kernels/coulomb/hermite.h"

namespace cuest {
namespace {

// A chunk of a bra is read once for each vector of kets, so it should stay in cache.
constexpr size_t kChunkCoefficients = 16384;
constexpr size_t kChunkGaussians = 128;

int highestOrder(const PairList& pairs, const FittingBasis& fitting) {
  return std::max(2 * pairs.basis.maxL, fitting.basis.maxL);
}

size_t mostRows(const PairList& pairs, const FittingBasis& fitting) {
  const int shellSize = pairs.basis.pure ? numPure(pairs.basis.maxL) : numCartesian(pairs.basis.maxL);
  return std::max(shellSize * shellSize, numPure(fitting.basis.maxL));
}

// A product of two shells, or a lone fitting shell, as a source of products of primitives.
struct PairBra {
  const PairList& pairs;
  const ShellPair& pair;
  ShellProduct shells{pairs, pair};

  template <class Visit>
  void forEachProduct(Visit&& visit) const {
    pairs.forEachPrimitivePair(pair,
                               [&](const PrimitivePair& product) { visit(product, HermiteGaussian(shells, product)); });
  }
};

struct ShellBra {
  const FittingBasis& fitting;
  const Shell& shell;
  double omega;
  ShellProduct shells{shell, fitting.centres[shell.atom]};

  template <class Visit>
  void forEachProduct(Visit&& visit) const {
    for (size_t k = 0; k < shell.numPrimitives; ++k) {
      const PrimitivePair product = multiplyPrimitives(shell.l, fitting.basis.exponentsOf(shell)[k],
                                                       fitting.basis.coefficientsOf(shell)[k], 0, 0, 1, {});
      HermiteGaussian gaussian(shells, product);
      // erf(omega r) / r is 1 / r smeared by a Gaussian of exponent omega^2.
      if (omega > 0) gaussian.spread += 1 / (omega * omega);
      visit(product, gaussian);
    }
  }

  size_t firstRow() const { return fitting.internalIndex[shell.firstFunction]; }
  size_t rowStep() const { return shell.l == 0 ? 0 : fitting.internalIndex[shell.firstFunction + 1] - firstRow(); }
};

// Fills `buffer` through expand(product, coefficients), and calls use(const ExpandedBra&) on each chunk, at least once.
template <class Bra, class Expand, class Use>
void forEachChunk(const Bra& bra, size_t numRows, size_t numParts, std::span<double> buffer, Expand&& expand,
                  Use&& use) {
  const int order = bra.shells.order();
  const size_t size = numRows * numParts * numHermite(order);
  const size_t capacity = std::clamp<size_t>(kChunkCoefficients / size, 1, kChunkGaussians);
  std::array<HermiteGaussian, kChunkGaussians> gaussians;
  size_t count = 0;
  const auto flush = [&] {
    use(ExpandedBra{order, numRows, std::span(gaussians).first(count), buffer.data()});
    count = 0;
  };
  bra.forEachProduct([&](const PrimitivePair& product, const HermiteGaussian& gaussian) {
    if (count == capacity) flush();
    expand(product, &buffer[count * size]);
    gaussians[count++] = gaussian;
  });
  flush();
}

template <bool Derivatives, class Bra, class Use>
void forEachChunkOfRows(const Bra& bra, std::span<double> buffer, Use&& use) {
  using Expansion = HermiteExpansion<Derivatives>;
  constexpr int kNumParts = Expansion::kNumParts;
  const int count = numHermite(bra.shells.order());
  const auto expand = [&](const PrimitivePair& product, double* coefficients) {
    std::fill_n(coefficients, bra.shells.numRows * kNumParts * count, 0.0);
    Expansion(bra.shells, product).forEachTerm([&](int row, int t, const auto& term) {
      for (int part = 0; part < kNumParts; ++part) coefficients[(row * kNumParts + part) * count + t] += term[part];
    });
  };
  forEachChunk(bra, bra.shells.numRows, kNumParts, buffer, expand, use);
}

template <class Bra>
void writeIntegrals(const Bra& bra, const FittingBasis& fitting, const FittingIntegralScratch& scratch, size_t worker,
                    double* rows, size_t stride) {
  bool add = false;
  forEachChunkOfRows<false>(bra, scratch.coefficients[worker], [&](const ExpandedBra& chunk) {
    braFittingIntegrals(chunk, fitting, scratch.kernel[worker].data(), add, rows, stride);
    add = true;
  });
}

template <class Bra>
void addGradient(const Bra& bra, const FittingBasis& fitting, const double* weights, size_t stride,
                 const FittingIntegralScratch& scratch, size_t worker, std::span<double> gradient) {
  BraGradient braGradient;
  forEachChunkOfRows<true>(bra, scratch.coefficients[worker], [&](const ExpandedBra& chunk) {
    addBraFittingGradient(chunk, fitting, scratch.kernel[worker].data(), weights, stride, braGradient, gradient);
  });
  braGradient.addTo(bra.shells, gradient);
}

// Runs tasks that add to scratch.gradients[worker], and adds their sum to `gradient`.
void addInParallel(size_t count, const FittingIntegralScratch& scratch, std::span<double> gradient,
                   const ParallelTask& task) {
  scratch.gradients.clear();
  parallelForStatic(count, task);
  for (size_t i = 0; i < gradient.size(); ++i) gradient[i] += scratch.gradients.sum(i);
}

}  // namespace

FittingIntegralScratch::FittingIntegralScratch(Arena& arena, const PairList& pairs, const FittingBasis& fitting)
    : coefficients(arena, std::max(kChunkCoefficients, mostRows(pairs, fitting) * kNumDerivativeParts *
                                                           numHermite(highestOrder(pairs, fitting)))),
      kernel(arena,
             fittingKernelScratchSize(highestOrder(pairs, fitting), mostRows(pairs, fitting), fitting.basis.maxL)),
      gradients(arena, 3 * pairs.centres.size()) {}

void fittingMetric(const FittingBasis& fitting, double omega, const FittingIntegralScratch& scratch, double* metric,
                   size_t stride) {
  parallelFor(fitting.basis.shells.size(), [&](size_t index, size_t worker) {
    const ShellBra bra{fitting, fitting.basis.shells[index], omega};
    writeIntegrals(bra, fitting, scratch, worker, metric + bra.firstRow() * stride, bra.rowStep() * stride);
  });
}

void addMetricGradient(const FittingBasis& fitting, double omega, const double* weights, size_t stride,
                       const FittingIntegralScratch& scratch, std::span<double> gradient) {
  addInParallel(fitting.basis.shells.size(), scratch, gradient, [&](size_t index, size_t worker) {
    const ShellBra bra{fitting, fitting.basis.shells[index], omega};
    addGradient(bra, fitting, weights + bra.firstRow() * stride, bra.rowStep() * stride, scratch, worker,
                scratch.gradients[worker]);
  });
}

// Contracted with the density, a shell pair is a bra of one row, and the fit is its weights.
void addCoulombGradient(const PairList& pairs, const FittingBasis& fitting, std::span<const double> density,
                        std::span<const double> fit, const FittingIntegralScratch& scratch,
                        std::span<double> gradient) {
  addInParallel(pairs.pairs.size(), scratch, gradient, [&](size_t index, size_t worker) {
    const PairBra bra{pairs, pairs.pairs[index]};
    const PairDensity pairDensity(pairs, bra.pair, density);
    BraGradient braGradient;
    forEachChunk(
        bra, 1, kNumDerivativeParts, scratch.coefficients[worker],
        [&](const PrimitivePair& product, double* hermite) {
          pairDensity.contract<true>(bra.shells, product, hermite);
        },
        [&](const ExpandedBra& chunk) {
          addBraFittingGradient(chunk, fitting, scratch.kernel[worker].data(), fit.data(), 0, braGradient,
                                scratch.gradients[worker]);
        });
    braGradient.addTo(bra.shells, scratch.gradients[worker]);
  });
}

void threeCentreIntegrals(const PairList& pairs, const ShellPair& pair, const FittingBasis& fitting,
                          const FittingIntegralScratch& scratch, size_t worker, double* rows, size_t stride) {
  writeIntegrals(PairBra{pairs, pair}, fitting, scratch, worker, rows, stride);
}

void addThreeCentreGradient(const PairList& pairs, const ShellPair& pair, const FittingBasis& fitting,
                            const double* weights, size_t stride, const FittingIntegralScratch& scratch, size_t worker,
                            std::span<double> gradient) {
  addGradient(PairBra{pairs, pair}, fitting, weights, stride, scratch, worker, gradient);
}

}  // namespace cuest
