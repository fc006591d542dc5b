#include "kernels/coulomb/potential_kernels.h"

#include "kernels/core/simd.h"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/coulomb/potential_kernels.cpp"
#include <hwy/foreach_target.h>
#include "kernels/coulomb/hermite_integrals-inl.h"

HWY_BEFORE_NAMESPACE();
namespace cuest::HWY_NAMESPACE {
namespace {

// Up to a product of two f shells.
constexpr int kHighestUnrolled = 6;

// Sums over the sites of the integrals up to one order, lane by lane.
template <int Order>
class SiteSums {
 public:
  HWY_INLINE explicit SiteSums(int order) : count_(numHermite(order)) {
    repeat<kNumHermite<Order>>(count_, [&](int t) HWY_ATTR { sums_[t] = zero(); });
  }

  HWY_INLINE void add(const Vector* r) {
    repeat<kNumHermite<Order>>(count_, [&](int t) HWY_ATTR { sums_[t] = sums_[t] + r[t]; });
  }

  HWY_INLINE void write(double* totals) const {
    repeat<kNumHermite<Order>>(count_, [&](int t) HWY_ATTR { totals[t] = sumOfLanes(sums_[t]); });
  }

 private:
  int count_;
  Vector sums_[numHermite(Order == kLooped ? kMaxPairOrder : Order)];
};

template <int Order>
HWY_FLATTEN void sumOverSitesOf(int order, const HermiteGaussian& bra, SiteBatch sites, double* potentials) {
  const HermiteIntegrals<Order> integrals(order, bra);
  SiteSums<Order> sums(order);
  for (size_t k = 0; k < sites.size; k += kLanes) {
    Vector r[integrals.kCapacity];
    integrals.compute(sites.x + k, sites.y + k, sites.z + k, sites.spread + k, load(sites.charge + k), r);
    sums.add(r);
  }
  sums.write(potentials);
}

template <int Order>
HWY_FLATTEN void addSitePotentialsOf(int order, const HermiteGaussian& bra, const double* density, SiteBatch sites,
                                     double* potentials) {
  const HermiteIntegrals<Order> integrals(order, bra);
  for (size_t k = 0; k < sites.size; k += kLanes) {
    Vector r[integrals.kCapacity];
    integrals.compute(sites.x + k, sites.y + k, sites.z + k, sites.spread + k, broadcast(1), r);
    // Two chains hide the latency of the additions.
    Vector sums[2] = {load(potentials + k), zero()};
    repeat<kNumHermite<Order>>(
        numHermite(order), [&](int t) HWY_ATTR { sums[t % 2] = hn::MulAdd(broadcast(density[t]), r[t], sums[t % 2]); });
    store(sums[0] + sums[1], potentials + k);
  }
}

template <int Order>
HWY_FLATTEN Vec3 addSiteGradientsOf(int order, const HermiteGaussian& bra, const double* density, SiteBatch sites,
                                    double* siteGradient, double* potentials) {
  const HermiteIntegrals<Order == kLooped ? kLooped : Order + 1> integrals(order + 1, bra);
  SiteSums<Order> sums(order);
  Vector byCentre[3] = {zero(), zero(), zero()};
  for (size_t k = 0; k < sites.size; k += kLanes) {
    Vector r[integrals.kCapacity];
    integrals.compute(sites.x + k, sites.y + k, sites.z + k, sites.spread + k, load(sites.charge + k), r);
    sums.add(r);
    Vector slope[3] = {zero(), zero(), zero()};
    repeat<kNumHermite<Order>>(numHermite(order), [&](int t) HWY_ATTR {
      unroll<3>([&](int axis) HWY_ATTR {
        slope[axis] = hn::MulAdd(broadcast(density[t]), r[kHermite[t].raised[axis]], slope[axis]);
      });
    });
    unroll<3>([&](int axis) HWY_ATTR {
      double* bySite = siteGradient + axis * sites.size + k;
      store(load(bySite) - slope[axis], bySite);
      byCentre[axis] = byCentre[axis] + slope[axis];
    });
  }
  sums.write(potentials);
  return {sumOfLanes(byCentre[0]), sumOfLanes(byCentre[1]), sumOfLanes(byCentre[2])};
}

auto sumOverSitesKernel(int order) {
  return selectOrder<kHighestUnrolled>(order, []<int Order>() { return &sumOverSitesOf<Order>; });
}

auto sitePotentialsKernel(int order) {
  return selectOrder<kHighestUnrolled>(order, []<int Order>() { return &addSitePotentialsOf<Order>; });
}

auto siteGradientsKernel(int order) {
  return selectOrder<kHighestUnrolled - 1>(order, []<int Order>() { return &addSiteGradientsOf<Order>; });
}

}  // namespace
}  // namespace cuest::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace cuest {

void sumOverSites(int order, const HermiteGaussian& bra, const SiteBatch& sites, double* potentials) {
  CUEST_DISPATCH(sumOverSitesKernel)(order)(order, bra, sites, potentials);
}

void addSitePotentials(int order, const HermiteGaussian& bra, const double* density, const SiteBatch& sites,
                       double* potentials) {
  CUEST_DISPATCH(sitePotentialsKernel)(order)(order, bra, density, sites, potentials);
}

Vec3 addSiteGradients(int order, const HermiteGaussian& bra, const double* density, const SiteBatch& sites,
                      double* siteGradient, double* potentials) {
  return CUEST_DISPATCH(siteGradientsKernel)(order)(order, bra, density, sites, siteGradient, potentials);
}

}  // namespace cuest
#endif
