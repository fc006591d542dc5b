#include "kernels/xc/collocation.h"

#include "kernels/core/simd.h"
#include "kernels/xc/angular_terms.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/xc/collocation.cpp"
#include <hwy/foreach_target.h>
#include "kernels/core/vector-inl.h"
#include <hwy/contrib/math/math-inl.h>

// A function is S(x, y, z) R(r^2). With R' = 2 dR/d(r^2), its gradient is R grad S + R' S (x, y, z).
HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

HWY_INLINE double leastOfLanes(Vector value) { return hn::GetLane(hn::MinOfLanes(Doubles(), value)); }

// Writes the points' offsets from the centre and their squared lengths, and returns the least of these.
HWY_INLINE double measureOffsets(const std::array<Row, 3>& points, const Vec3& centre, Row* offsets, Row& squares) {
  const Vector origin[3] = {broadcast(centre[0]), broadcast(centre[1]), broadcast(centre[2])};
  Vector least = broadcast(HUGE_VAL);
  for (size_t p = 0; p < kBlockSize; p += kLanes) {
    Vector square = zero();
    for (size_t k = 0; k < 3; ++k) {
      const Vector offset = load(&points[k][p]) - origin[k];
      store(offset, &offsets[k][p]);
      square = hn::MulAdd(offset, offset, square);
    }
    store(square, &squares[p]);
    least = hn::Min(least, square);
  }
  return leastOfLanes(least);
}

// R, R' and R'', as far as the order asks.
template <int kOrder>
HWY_INLINE void evaluateRadial(const Basis& basis, const Shell& shell, const Row& squares, double leastSquare,
                               Row* radial) {
  // Products of three values this small are still normal numbers, which some processors need to stay fast.
  const Vector lowestArgument = broadcast(-200);
  for (int n = 0; n <= kOrder; ++n) {
    for (size_t p = 0; p < kBlockSize; p += kLanes) store(zero(), &radial[n][p]);
  }
  for (size_t i = 0; i < shell.numPrimitives; ++i) {
    const double exponent = basis.exponentsOf(shell)[i];
    if (exponent * leastSquare > kNegligibleDecay) continue;
    const Vector coefficient = broadcast(basis.coefficientsOf(shell)[i]);
    for (size_t p = 0; p < kBlockSize; p += kLanes) {
      Vector term = coefficient * hn::Exp(Doubles(), hn::Max(broadcast(-exponent) * load(&squares[p]), lowestArgument));
      for (int n = 0; n <= kOrder; ++n, term *= broadcast(-2 * exponent))
        store(load(&radial[n][p]) + term, &radial[n][p]);
    }
  }
}

// All monomials up to degree l, given those of degree 1. Each is an earlier one times a coordinate.
HWY_INLINE void evaluateMonomials(int l, Row* monomials) {
  for (size_t p = 0; p < kBlockSize; p += kLanes) store(broadcast(1), &monomials[0][p]);
  for (int degree = 2; degree <= l; ++degree) {
    const int numLower = numCartesian(degree - 1);
    for (int i = 0; i < numCartesian(degree); ++i) {
      const int axis = i < numLower ? 0 : i < numLower + degree ? 1 : 2;
      const Row& lower = monomials[firstMonomial(degree - 1) + (axis == 0 ? i : i - degree - (axis == 2))];
      Row& product = monomials[firstMonomial(degree) + i];
      for (size_t p = 0; p < kBlockSize; p += kLanes)
        store(load(&lower[p]) * load(&monomials[1 + axis][p]), &product[p]);
    }
  }
}

template <int kOrder>
HWY_INLINE void writeFunction(const AngularFactor& factor, const Row* monomials, const Row* radial, Row* out,
                              size_t componentStride) {
  for (size_t p = 0; p < kBlockSize; p += kLanes) {
    const auto angular = [&](size_t component) HWY_ATTR {
      Vector sum = zero();
      for (const auto& [coefficient, monomial] : factor[component]) {
        sum = hn::MulAdd(broadcast(coefficient), load(&monomials[monomial][p]), sum);
      }
      return sum;
    };
    const Vector value = angular(0), r0 = load(&radial[0][p]);
    store(value * r0, &out[0][p]);
    if constexpr (kOrder >= 1) {
      const Vector r1 = load(&radial[1][p]), valueR1 = value * r1;
      Vector offset[3], slope[3];
#pragma GCC unroll 3
      for (size_t k = 0; k < 3; ++k) {
        offset[k] = load(&monomials[1 + k][p]);
        slope[k] = angular(1 + k);
        store(hn::MulAdd(slope[k], r0, valueR1 * offset[k]), &out[(1 + k) * componentStride][p]);
      }
      if constexpr (kOrder == 2) {
        const Vector valueR2 = value * load(&radial[2][p]);
        for (size_t i = 0; i < 3; ++i) {
#pragma GCC unroll 3
          for (size_t j = i; j < 3; ++j) {
            const size_t component = hessianComponent(i, j);
            const Vector sum = angular(component) * r0 + (slope[i] * offset[j] + slope[j] * offset[i]) * r1 +
                               valueR2 * offset[i] * offset[j];
            store(i == j ? sum + valueR1 : sum, &out[component * componentStride][p]);
          }
        }
      }
    }
  }
}

template <int kOrder>
void collocate(const Basis& basis, const Shell& shell, const Vec3& centre, const std::array<Row, 3>& points, Row* out,
               size_t componentStride) {
  HWY_ALIGN Row monomials[firstMonomial(kMaxGridL + 1)];
  HWY_ALIGN Row squares;
  HWY_ALIGN Row radial[kOrder + 1];
  const double leastSquare = measureOffsets(points, centre, &monomials[1], squares);
  evaluateRadial<kOrder>(basis, shell, squares, leastSquare, radial);
  evaluateMonomials(shell.l, monomials);
  for (const AngularFactor& factor : angularFactors(shell.l, basis.pure)) {
    writeFunction<kOrder>(factor, monomials, radial, out++, componentStride);
  }
}

}  // namespace

void collocateShellKernel(const Basis& basis, const Shell& shell, const Vec3& centre, const std::array<Row, 3>& points,
                          int order, Row* out, size_t componentStride) {
  const auto kernel = order == 0 ? collocate<0> : order == 1 ? collocate<1> : collocate<2>;
  kernel(basis, shell, centre, points, out, componentStride);
}

double leastSquaredDistanceKernel(const std::array<Row, 3>& points, const Vec3& centre) {
  HWY_ALIGN Row offsets[3];
  HWY_ALIGN Row squares;
  return measureOffsets(points, centre, offsets, squares);
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

void collocateShell(const Basis& basis, const Shell& shell, const Vec3& centre, const std::array<Row, 3>& points,
                    int order, Row* out, size_t componentStride) {
  CUEST_DISPATCH(collocateShellKernel)(basis, shell, centre, points, order, out, componentStride);
}

double leastSquaredDistance(const std::array<Row, 3>& points, const Vec3& centre) {
  return CUEST_DISPATCH(leastSquaredDistanceKernel)(points, centre);
}

}  // namespace cuest
#endif
