// The vector of doubles of the target being compiled. Highway's toggle lets it be included once for each target.
#if defined(CUEST_CORE_VECTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CUEST_CORE_VECTOR_INL_H
#undef CUEST_CORE_VECTOR_INL_H
#else
#define CUEST_CORE_VECTOR_INL_H
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Doubles = hn::CappedTag<double, kMaxLanes>;
using Vector = hn::Vec<Doubles>;
inline constexpr size_t kLanes = hn::MaxLanes(Doubles());

HWY_INLINE Vector zero() { return hn::Zero(Doubles()); }
HWY_INLINE Vector broadcast(double value) { return hn::Set(Doubles(), value); }
HWY_INLINE Vector load(const double* from) { return hn::LoadU(Doubles(), from); }
HWY_INLINE void store(Vector value, double* to) { hn::StoreU(value, Doubles(), to); }
HWY_INLINE double sumOfLanes(Vector value) { return hn::GetLane(hn::SumOfLanes(Doubles(), value)); }

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
