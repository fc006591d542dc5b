// The core of the engine: Coulomb integrals of the Hermite Gaussians of one bra with a vector of spherical kets.
// Two unit Gaussians r apart repel by erf(sqrt(alpha) r) / r, where 1 / alpha is the sum of their spreads; the
// integrals R are the derivatives of that by the bra's centre.
#if defined(CUEST_COULOMB_HERMITE_INTEGRALS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef CUEST_COULOMB_HERMITE_INTEGRALS_INL_H
#undef CUEST_COULOMB_HERMITE_INTEGRALS_INL_H
#else
#define CUEST_COULOMB_HERMITE_INTEGRALS_INL_H
#endif

#include <cstdint>
#include <iterator>
#include <limits>
#include <utility>

#include "kernels/core/vector-inl.h"
#include "kernels/coulomb/boys.h"
#include "kernels/coulomb/hermite.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {

// A template argument that leaves a count or an order to run time. Any other value unrolls the loops over it.
inline constexpr int kLooped = -1;

template <int Order>
inline constexpr int kNumHermite = Order == kLooped ? kLooped : numHermite(Order);

template <int Order>
inline constexpr int kHighestOrder = Order == kLooped ? kMaxBoysOrder : Order;

// Under a sanitizer, unrolled code takes minutes to compile. Such a build keeps loops, and few orders of their own.
#if HWY_IS_DEBUG_BUILD || defined(__SANITIZE_ADDRESS__)
inline constexpr bool kUnrolls = false;
#else
inline constexpr bool kUnrolls = true;
#endif

template <class Body, int... Index>
HWY_INLINE void callForEach(std::integer_sequence<int, Index...>, [[maybe_unused]] const Body& body) {
  (body(Index), ...);
}

// Calls body(0) to body(Count - 1). Callers are flattened, so that the body sees its index as a constant.
template <int Count, class Body>
HWY_INLINE void unroll(const Body& body) {
  if constexpr (kUnrolls) {
    callForEach(std::make_integer_sequence<int, Count>(), body);
  } else {
    for (int index = 0; index < Count; ++index) body(index);
  }
}

// Calls body(0) to body(count - 1), where Count is kLooped or equals count.
template <int Count, class Body>
HWY_INLINE void repeat(int count, const Body& body) {
  if constexpr (Count == kLooped) {
    for (int index = 0; index < count; ++index) body(index);
  } else {
    unroll<Count>(body);
  }
}

// Returns choose.operator()<Order>() for Order = order up to Highest, and for kLooped beyond.
template <int Highest, class Choose>
auto selectOrder(int order, const Choose& choose) {
  if constexpr (Highest < 0) {
    return choose.template operator()<kLooped>();
  } else if constexpr (Highest > 1 && !kUnrolls) {
    return selectOrder<1>(order, choose);
  } else {
    return order == Highest ? choose.template operator()<Highest>() : selectOrder<Highest - 1>(order, choose);
  }
}

// columns[k] gets value k of each lane's row. Loading whole rows and transposing them is faster than gathering.
HWY_INLINE void loadBoysRows(const BoysRow* rows, const int32_t* rowOfLane, Vector* columns) {
  constexpr int kSide = kLanes;
  unroll<(kBoysDegree + 2) / kSide>([&](int square) HWY_ATTR {
    Vector* v = columns + square * kSide;
    unroll<kSide>([&](int lane) HWY_ATTR { v[lane] = load(rows[rowOfLane[lane]].values + square * kSide); });
#if HWY_TARGET != HWY_SCALAR
    unroll<hwy::CeilLog2(kLanes)>([&](int) HWY_ATTR {
      Vector split[kSide];
      unroll<kSide / 2>([&](int i) HWY_ATTR {
        split[i] = hn::ConcatEven(Doubles(), v[2 * i + 1], v[2 * i]);
        split[kSide / 2 + i] = hn::ConcatOdd(Doubles(), v[2 * i + 1], v[2 * i]);
      });
      unroll<kSide>([&](int i) HWY_ATTR { v[i] = split[i]; });
    });
#endif
  });
}

// values[n] = F_n(t) 2 / sqrt(pi) for n up to the order. A t beyond the table, or NaN, counts as its end.
template <int Order>
HWY_INLINE void tabulatedBoys(int order, Vector t, Vector* values) {
  const BoysTable& table = kBoysTables[order];
  const Vector highest = broadcast(table.limit * (1 - std::numeric_limits<double>::epsilon()));
  t = hn::IfThenElse(t < highest, t, highest);
  const hn::Rebind<int32_t, Doubles> integers;
  const Vector scaled = t * broadcast(kBoysRowsPerUnit);
  const auto row = hn::DemoteTo(integers, scaled);
  int32_t rowOfLane[kLanes];
  hn::StoreU(row, integers, rowOfLane);
  Vector columns[kBoysDegree + 2];
  loadBoysRows(table.rows, rowOfLane, columns);

  const Vector offset = (hn::PromoteTo(Doubles(), row) + broadcast(0.5) - scaled) * broadcast(1.0 / kBoysRowsPerUnit);
  Vector value = columns[kBoysDegree];
  unroll<kBoysDegree>([&](int k) HWY_ATTR { value = hn::MulAdd(value, offset, columns[kBoysDegree - 1 - k]); });
  values[order] = value;

  // Downwards, where the recursion is stable: F_n = (2t F_(n+1) + exp(-t)) / (2n + 1).
  static constexpr double kExpSeries[] = {1 / 720.0, 1 / 120.0, 1 / 24.0, 1 / 6.0, 1 / 2.0, 1, 1};
  Vector decay = broadcast(1 / 5040.0);
  unroll<std::size(kExpSeries)>([&](int k) HWY_ATTR { decay = hn::MulAdd(decay, offset, broadcast(kExpSeries[k])); });
  decay = decay * columns[kBoysDegree + 1];
  repeat<Order>(order, [&](int step) HWY_ATTR {
    const int n = order - 1 - step;
    values[n] = hn::MulAdd(t + t, values[n + 1], decay) * broadcast(1.0 / (2 * n + 1));
  });
}

// seeds[n] = scale (d / r dr)^n erf(sqrt(alpha) r) / r. Lanes with alpha r^2 >= limit take erf as 1.
template <int Order>
HWY_INLINE void radialDerivatives(int order, Vector squaredDistance, Vector spread, double limit, Vector scale,
                                  Vector* seeds) {
  const auto near = squaredDistance < spread * broadcast(limit);
  // One root serves both forms: `inverse` is alpha in near lanes and 1 / r^2 in far ones.
  const Vector root = broadcast(1) / hn::Sqrt(hn::IfThenElse(near, spread, squaredDistance));
  const Vector inverse = root * root;
  Vector power = scale * root;
  if (hn::AllFalse(Doubles(), near)) {
    seeds[0] = power;
    repeat<Order>(order, [&](int n) HWY_ATTR { seeds[n + 1] = seeds[n] * (inverse * broadcast(-(2 * n + 1))); });
    return;
  }
  tabulatedBoys<Order>(order, squaredDistance * inverse, seeds);
  seeds[0] = hn::IfThenElse(near, power * seeds[0], power);
  double asymptotic = 1;
  repeat<Order>(order, [&](int n) HWY_ATTR {
    power = power * (inverse * broadcast(-2));
    asymptotic *= n + 0.5;
    seeds[n + 1] = power * hn::IfThenElse(near, seeds[n + 1], broadcast(asymptotic));
  });
}

// Turns the integrals R^(n+1) up to one degree into R^n up to the next, in place: each reads only lower indices.
template <int Degree>
HWY_INLINE void raiseDegree(int degree, const Vector* offset, Vector seed, Vector* r) {
  const int last = numHermite(degree) - 1;
  repeat<Degree == kLooped ? kLooped : numHermite(Degree) - 1>(last, [&](int step) HWY_ATTR {
    const HermiteEntry& entry = kHermite[last - step];
    r[last - step] = entry.multiplier == 0 ? offset[entry.axis] * r[entry.parent]
                                           : hn::MulAdd(offset[entry.axis], r[entry.parent],
                                                        broadcast(entry.multiplier) * r[entry.grandparent]);
  });
  r[0] = seed;
}

template <int Order>
HWY_INLINE void recur(int order, const Vector* offset, const Vector* seeds, Vector* r) {
  if constexpr (Order == kLooped) {
    for (int degree = 0; degree <= order; ++degree) raiseDegree<kLooped>(degree, offset, seeds[order - degree], r);
  } else {
    if constexpr (Order > 0) recur<Order - 1>(Order - 1, offset, seeds + 1, r);
    raiseDegree<Order>(Order, offset, seeds[0], r);
  }
}

// The integrals of one bra Gaussian, up to one order, with any number of vectors of kets.
template <int Order>
class HermiteIntegrals {
 public:
  static constexpr int kCapacity = numHermite(kHighestOrder<Order>);

  HWY_INLINE HermiteIntegrals(int order, const HermiteGaussian& bra)
      : order_(order), centre_(bra.centre), spread_(bra.spread), limit_(bra.asymptoticLimit(order)) {}

  HWY_INLINE int order() const { return Order == kLooped ? order_ : Order; }

  // r[index] = scale R[index] for the kets whose coordinates and spreads begin at the given places.
  HWY_INLINE void compute(const double* x, const double* y, const double* z, const double* spread, Vector scale,
                          Vector* r) const {
    const Vector offset[3] = {broadcast(centre_[0]) - load(x), broadcast(centre_[1]) - load(y),
                              broadcast(centre_[2]) - load(z)};
    const Vector squaredDistance =
        hn::MulAdd(offset[0], offset[0], hn::MulAdd(offset[1], offset[1], offset[2] * offset[2]));
    Vector seeds[kHighestOrder<Order> + 1];
    radialDerivatives<Order>(order(), squaredDistance, broadcast(spread_) + load(spread), limit_, scale, seeds);
    recur<Order>(order(), offset, seeds, r);
  }

 private:
  int order_;
  Vec3 centre_;
  double spread_, limit_;
};

}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
