// A pure fitting primitive is the solid harmonic of the gradient, applied to a spherical Gaussian. So its integrals
// with the bra's Hermite Gaussians t are sums of R[t + tau] over the monomials tau of that harmonic alone.
#include "kernels/coulomb/fitting_kernels.h"

#include <algorithm>
#include <array>

#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/coulomb/fitting_kernels.cpp"
#include <hwy/foreach_target.h>
#include "kernels/coulomb/hermite_integrals-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

// Up to the derivative of (pd|g) or (dd|f).
constexpr int kHighestUnrolled = 8;

// The shells of a block that fill one vector.
struct Kets {
  const FittingBlock& block;
  size_t firstLane;

  size_t count() const { return std::min(kLanes, block.numShells - firstLane); }
  size_t column(int m) const { return block.firstFunction + m * block.numShells + firstLane; }
};

HWY_INLINE Vector loadFirst(size_t count, const double* from) {
  if (count == kLanes) return load(from);
  double lanes[kLanes] = {};
  std::copy_n(from, count, lanes);
  return load(lanes);
}

HWY_INLINE void storeFirst(size_t count, Vector value, double* to) {
  if (count == kLanes) return store(value, to);
  double lanes[kLanes];
  store(value, lanes);
  std::copy_n(lanes, count, to);
}

// The integrals R, summed over the kets' primitives.
template <int Order>
HWY_FLATTEN void contractedIntegralsOf(int order, const HermiteGaussian& bra, const Kets& kets,
                                       Vector* HWY_RESTRICT sums) {
  const HermiteIntegrals<Order> integrals(order, bra);
  const auto& [x, y, z] = kets.block.centre;
  const size_t lane = kets.firstLane;
  bool first = true;
  for (const FittingBlock::Primitive& primitive : kets.block.primitives) {
    Vector r[integrals.kCapacity];
    integrals.compute(&x[lane], &y[lane], &z[lane], &primitive.spread[lane], load(&primitive.weight[lane]), r);
    if (first) {
      repeat<kNumHermite<Order>>(numHermite(order), [&](int t) HWY_ATTR { sums[t] = r[t]; });
    } else {
      repeat<kNumHermite<Order>>(numHermite(order), [&](int t) HWY_ATTR { sums[t] = sums[t] + r[t]; });
    }
    first = false;
  }
}

struct KetTerm {
  int m, yz, z;  // the component, and of the monomial the sum of the powers of y and z, and the power of z
  double coefficient;
};

template <int L>
constexpr auto kKetTerms = [] {
  std::pair<std::array<KetTerm, numPure(L) * numCartesian(L)>, int> result{};
  auto& [terms, count] = result;
  for (int m = 0; m < numPure(L); ++m) {
    for (int monomial = 0; monomial < numCartesian(L); ++monomial) {
      const auto [x, y, z] = cartesianPowers(L, monomial);
      const double coefficient = solidHarmonicCoefficient(L, m, monomial);
      if (coefficient != 0) terms[count++] = {m, y + z, z, coefficient};
    }
  }
  return result;
}();

// Gives the integrals of a bra's Hermite Gaussians with fitting shells of angular momentum L.
template <int L>
class KetIntegrals {
 public:
  static constexpr int kWidth = numPure(L);

  HWY_INLINE KetIntegrals(int order, Vector* scratch)
      : order_(order),
        r_(scratch),
        pure_(L == 0 ? r_ : r_ + numHermite(order + L)),
        contractedIntegrals_(
            selectOrder<kHighestUnrolled>(order + L, []<int Order>() { return &contractedIntegralsOf<Order>; })) {}

  HWY_INLINE Vector* endOfScratch() const { return pure_ + numHermite(order_) * kWidth; }

  // [Hermite index][m]
  HWY_INLINE const Vector* compute(const HermiteGaussian& bra, const Kets& kets) const {
    contractedIntegrals_(order_ + L, bra, kets, r_);
    if constexpr (L > 0) applyHarmonics();
    return pure_;
  }

 private:
  HWY_INLINE void applyHarmonics() const {
    Vector* out = pure_;
    for (int degree = 0; degree <= order_; ++degree) {
      const Vector* r = r_ + numHermite(degree + L - 1);
      for (int yz = 0; yz <= degree; ++yz) {
        for (int z = 0; z <= yz; ++z, ++r, out += kWidth) {
          Vector sums[kWidth];
          unroll<kKetTerms<L>.second>([&](int i) HWY_ATTR {
            const auto& terms = kKetTerms<L>.first;
            const KetTerm& term = terms[i];
            // Triangular numbers add as T(a + b) = T(a) + ab + T(b), and r stands at T(yz) + z.
            const Vector value = r[yz * term.yz + term.yz * (term.yz + 1) / 2 + term.z];
            const Vector coefficient = broadcast(term.coefficient);
            sums[term.m] =
                i > 0 && terms[i - 1].m == term.m ? hn::MulAdd(coefficient, value, sums[term.m]) : coefficient * value;
          });
          unroll<kWidth>([&](int m) HWY_ATTR { out[m] = sums[m]; });
        }
      }
    }
  }

  int order_;
  Vector *r_, *pure_;
  void (*contractedIntegrals_)(int, const HermiteGaussian&, const Kets&, Vector*);
};

// How many rows of Width sums to carry at once: enough to hide the latency of one, few enough to stay in registers.
template <int Width>
constexpr int kTileHeight = [] {
  constexpr int kSpareRegisters = kLanes == 8 ? 28 : 12;
  return 4 * Width <= kSpareRegisters - Width ? 4 : 2 * Width <= kSpareRegisters ? 2 : 1;
}();

// sums[i][m] += sum_k scalars[i rowStride + k innerStride] vectors[k][m]
template <int Height, int Width>
HWY_INLINE void addProduct(size_t count, const double* scalars, size_t rowStride, size_t innerStride,
                           const Vector* vectors, Vector* sums) {
  Vector tile[Height * Width];
  unroll<Height * Width>([&](int i) HWY_ATTR { tile[i] = sums[i]; });
  for (size_t k = 0; k < count; ++k, scalars += innerStride, vectors += Width) {
    unroll<Height * Width>([&](int i) HWY_ATTR {
      tile[i] = hn::MulAdd(broadcast(scalars[i / Width * rowStride]), vectors[i % Width], tile[i]);
    });
  }
  unroll<Height * Width>([&](int i) HWY_ATTR { sums[i] = tile[i]; });
}

template <int L>
HWY_FLATTEN void integralsOf(const ExpandedBra& bra, const Kets& kets, Vector* scratch, bool add, double* rows,
                             size_t stride) {
  constexpr int kWidth = numPure(L), kHeight = kTileHeight<kWidth>;
  const size_t count = numHermite(bra.order);
  const KetIntegrals<L> ketIntegrals(bra.order, scratch);
  Vector* const totals = ketIntegrals.endOfScratch();
  for (size_t i = 0; i < bra.numRows * kWidth; ++i) totals[i] = zero();
  const double* coefficients = bra.coefficients;
  for (const HermiteGaussian& gaussian : bra.gaussians) {
    const Vector* integrals = ketIntegrals.compute(gaussian, kets);
    size_t row = 0;
    for (; row + kHeight <= bra.numRows; row += kHeight) {
      addProduct<kHeight, kWidth>(count, coefficients + row * count, count, 1, integrals, totals + row * kWidth);
    }
    for (; kHeight > 1 && row < bra.numRows; ++row) {
      addProduct<1, kWidth>(count, coefficients + row * count, count, 1, integrals, totals + row * kWidth);
    }
    coefficients += bra.numRows * count;
  }
  for (size_t row = 0; row < bra.numRows; ++row) {
    for (int m = 0; m < kWidth; ++m) {
      double* to = rows + row * stride + kets.column(m);
      const Vector total = totals[row * kWidth + m];
      storeFirst(kets.count(), add ? total + loadFirst(kets.count(), to) : total, to);
    }
  }
}

template <int Width>
HWY_INLINE void addDot(const Vector* left, const Vector* right, Vector& total) {
  Vector sum = left[0] * right[0];
  unroll<Width - 1>([&](int m) HWY_ATTR { sum = hn::MulAdd(left[m + 1], right[m + 1], sum); });
  total = total + sum;
}

// Derivatives by the bra's first atom and by both of its atoms, lane by lane.
struct LaneGradient {
  Vector byA[3], byBoth[3];
};

template <int L>
HWY_FLATTEN LaneGradient gradientOf(const ExpandedBra& bra, const Kets& kets, Vector* scratch, const double* weights,
                                    size_t stride) {
  constexpr int kWidth = numPure(L), kHeight = kTileHeight<kWidth>;
  const size_t count = numHermite(bra.order), rowSize = kNumDerivativeParts * count;
  const KetIntegrals<L> ketIntegrals(bra.order + 1, scratch);
  Vector* const packed = ketIntegrals.endOfScratch();
  for (size_t row = 0; row < bra.numRows; ++row) {
    for (int m = 0; m < kWidth; ++m) {
      packed[row * kWidth + m] = loadFirst(kets.count(), weights + row * stride + kets.column(m));
    }
  }
  LaneGradient gradient{{zero(), zero(), zero()}, {zero(), zero(), zero()}};
  const double* coefficients = bra.coefficients;
  for (const HermiteGaussian& gaussian : bra.gaussians) {
    const Vector* integrals = ketIntegrals.compute(gaussian, kets);
    Vector byCentre[3] = {zero(), zero(), zero()};
    for (size_t t = 0; t < count; ++t) {
      // The weights pass into the Hermite basis, and meet the integrals there.
      unroll<kNumDerivativeParts / kHeight>([&](int tile) HWY_ATTR {
        Vector hermite[kHeight * kWidth];
        unroll<kHeight * kWidth>([&](int i) HWY_ATTR { hermite[i] = zero(); });
        addProduct<kHeight, kWidth>(bra.numRows, coefficients + tile * kHeight * count + t, count, rowSize, packed,
                                    hermite);
        unroll<kHeight>([&](int i) HWY_ATTR {
          const int part = tile * kHeight + i;
          if (part > 0) return addDot<kWidth>(hermite + i * kWidth, integrals + t * kWidth, gradient.byA[part - 1]);
          unroll<3>([&](int axis) HWY_ATTR {
            addDot<kWidth>(hermite, integrals + kHermite[t].raised[axis] * kWidth, byCentre[axis]);
          });
        });
      });
    }
    unroll<3>([&](int axis) HWY_ATTR {
      gradient.byA[axis] = hn::MulAdd(broadcast(gaussian.shareA), byCentre[axis], gradient.byA[axis]);
      gradient.byBoth[axis] = gradient.byBoth[axis] + byCentre[axis];
    });
    coefficients += bra.numRows * rowSize;
  }
  return gradient;
}

constexpr std::array kIntegralKernels{&integralsOf<0>, &integralsOf<1>, &integralsOf<2>, &integralsOf<3>,
                                      &integralsOf<4>, &integralsOf<5>, &integralsOf<6>, &integralsOf<7>};
constexpr std::array kGradientKernels{&gradientOf<0>, &gradientOf<1>, &gradientOf<2>, &gradientOf<3>,
                                      &gradientOf<4>, &gradientOf<5>, &gradientOf<6>, &gradientOf<7>};

void integralsKernel(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, bool add, double* rows,
                     size_t stride) {
  for (const FittingBlock& block : fitting.blocks) {
    for (size_t lane = 0; lane < block.numShells; lane += kLanes) {
      kIntegralKernels[block.l](bra, {block, lane}, reinterpret_cast<Vector*>(scratch), add, rows, stride);
    }
  }
}

void gradientKernel(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, const double* weights,
                    size_t stride, BraGradient& braGradient, std::span<double> ketGradient) {
  LaneGradient total{{zero(), zero(), zero()}, {zero(), zero(), zero()}};
  for (const FittingBlock& block : fitting.blocks) {
    for (size_t lane = 0; lane < block.numShells; lane += kLanes) {
      const Kets kets{block, lane};
      const LaneGradient part =
          kGradientKernels[block.l](bra, kets, reinterpret_cast<Vector*>(scratch), weights, stride);
      for (size_t axis = 0; axis < 3; ++axis) {
        total.byA[axis] = total.byA[axis] + part.byA[axis];
        total.byBoth[axis] = total.byBoth[axis] + part.byBoth[axis];
        // Moving all three centres alike changes nothing.
        double byBra[kLanes];
        store(part.byBoth[axis], byBra);
        for (size_t i = 0; i < kets.count(); ++i) ketGradient[3 * size_t{block.atoms[lane + i]} + axis] -= byBra[i];
      }
    }
  }
  for (size_t axis = 0; axis < 3; ++axis) {
    braGradient.byA[axis] += sumOfLanes(total.byA[axis]);
    braGradient.byB[axis] += sumOfLanes(total.byBoth[axis] - total.byA[axis]);
  }
}

}  // namespace
}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

size_t fittingKernelScratchSize(int order, size_t numRows, int fittingL) {
  return kMaxLanes * (numHermite(order + 1 + fittingL) + (numHermite(order + 1) + numRows) * numPure(fittingL));
}

void braFittingIntegrals(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, bool add, double* rows,
                         size_t stride) {
  CUEST_DISPATCH(integralsKernel)(bra, fitting, scratch, add, rows, stride);
}

void addBraFittingGradient(const ExpandedBra& bra, const FittingBasis& fitting, double* scratch, const double* weights,
                           size_t stride, BraGradient& braGradient, std::span<double> ketGradient) {
  CUEST_DISPATCH(gradientKernel)(bra, fitting, scratch, weights, stride, braGradient, ketGradient);
}

}  // namespace cuest
#endif
