#include "kernels/xc/rows.h"

#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/xc/rows.cpp"
#include <hwy/foreach_target.h>
#include "kernels/core/vector-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

// The sums that stay in registers: a whole row with AVX-512, so that memory is read in order.
constexpr size_t kVectors = kLanes == 8 ? kBlockSize / kLanes : 6;
static_assert(kBlockSize % (kVectors * kLanes) == 0);

// Calls finish(p, sum_m left[m] * right[m * rightStride]) for the vector at each point p.
template <class Finish>
HWY_INLINE void sumProducts(const Row* left, const Row* right, size_t rightStride, size_t count, Finish finish) {
  for (size_t first = 0; first < kBlockSize; first += kVectors * kLanes) {
    Vector sums[kVectors];
#pragma GCC unroll 16
    for (size_t v = 0; v < kVectors; ++v) sums[v] = zero();
    for (size_t m = 0; m < count; ++m) {
#pragma GCC unroll 16
      for (size_t v = 0; v < kVectors; ++v) {
        const size_t p = first + v * kLanes;
        sums[v] = hn::MulAdd(load(&left[m][p]), load(&right[m * rightStride][p]), sums[v]);
      }
    }
#pragma GCC unroll 16
    for (size_t v = 0; v < kVectors; ++v) finish(first + v * kLanes, sums[v]);
  }
}

void addRowProductsKernel(double scale, const Row* left, const Row* right, size_t count, Row& out) {
  sumProducts(left, right, 1, count,
              [&](size_t p, Vector sum) HWY_ATTR { store(hn::MulAdd(broadcast(scale), sum, load(&out[p])), &out[p]); });
}

void combineRowsKernel(std::span<const Row> factors, const Row* in, size_t componentStride, size_t count, Row* out) {
  for (size_t m = 0; m < count; ++m) {
    sumProducts(factors.data(), in + m, componentStride, factors.size(),
                [&](size_t p, Vector sum) HWY_ATTR { store(sum, &out[m][p]); });
  }
}

double addRowAndSumKernel(const Row& in, Row& out) {
  Vector sum = zero();
  for (size_t p = 0; p < kBlockSize; p += kLanes) {
    sum += load(&in[p]);
    store(load(&out[p]) + load(&in[p]), &out[p]);
  }
  return sumOfLanes(sum);
}

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

void addRowProducts(double scale, const Row* left, const Row* right, size_t count, Row& out) {
  CUEST_DISPATCH(addRowProductsKernel)(scale, left, right, count, out);
}

void combineRows(std::span<const Row> factors, const Row* in, size_t componentStride, size_t count, Row* out) {
  CUEST_DISPATCH(combineRowsKernel)(factors, in, componentStride, count, out);
}

double addRowAndSum(const Row& in, Row& out) { return CUEST_DISPATCH(addRowAndSumKernel)(in, out); }

}  // namespace cuest
#endif
