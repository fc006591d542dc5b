#include "kernels/coulomb/potential.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "kernels/core/parallel.h"
#include "kernels/coulomb/hermite.h"
#include "kernels/coulomb/potential_kernels.h"

namespace cuest {
namespace {

// Enough to make the expansion of a product, which each batch repeats, cheap beside its integrals; few enough for the
// batch and its sums to stay in the second-level cache.
constexpr size_t kMaxBatchSize = 6144;

constexpr size_t kNumSiteArrays = 5;

// Puts the `count` sites that lie lowest along the widest axis first.
void splitSpace(std::span<uint32_t> order, size_t count, const double* xyz) {
  if (order.size() <= count) return;
  const auto along = [xyz](int axis) {
    return [coordinates = xyz + axis](uint32_t site) { return coordinates[3 * site]; };
  };
  Vec3 extents;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [lowest, highest] = std::ranges::minmax(order, {}, along(axis));
    extents[axis] = along(axis)(highest) - along(axis)(lowest);
  }
  const auto widest = static_cast<int>(std::ranges::max_element(extents) - extents.begin());
  std::ranges::nth_element(order, order.begin() + count, {}, along(widest));
}

// Makes neighbours of the sites of one vector, so that they are seldom some near and some far from a bra.
void sortIntoNeighbours(std::span<uint32_t> order, const double* xyz) {
  std::iota(order.begin(), order.end(), 0);
  for (size_t width = std::bit_ceil(order.size()); width > kMaxLanes; width /= 2) {
    parallelFor(ceilDivide(order.size(), width), [&](size_t part, size_t) {
      splitSpace(order.subspan(part * width, std::min(width, order.size() - part * width)), width / 2, xyz);
    });
  }
}

struct Batch {
  SiteBatch sites;
  size_t first;
  std::span<const uint32_t> order;

  // Calls visit(place in the batch, the caller's index) for each site, in parallel.
  template <class Visit>
  void forEachSite(Visit&& visit) const {
    constexpr size_t kSitesPerTask = 256;
    forEachInRuns(order.size(), kSitesPerTask, [&](size_t place) { visit(place, first + order[place]); });
  }
};

// `charges` may be empty if the work reads none.
template <class Work>
void forEachBatch(const ChargeSites& sites, std::span<const double> charges, const PotentialScratch& scratch,
                  Work&& work) {
  const size_t numSites = sites.xyz.size() / 3;
  if (numSites == 0) return;
  const size_t evenShare = roundUp(ceilDivide(numSites, ceilDivide(numSites, scratch.batchCapacity)), kMaxLanes);
  for (size_t first = 0; first < numSites; first += evenShare) {
    const std::span<uint32_t> order = scratch.order.first(std::min(evenShare, numSites - first));
    sortIntoNeighbours(order, &sites.xyz[3 * first]);

    const size_t size = roundUp(order.size(), kMaxLanes);
    double *x = scratch.sites.data(), *y = x + size, *z = y + size, *spread = z + size, *charge = spread + size;
    for (size_t place = 0; place < size; ++place) {
      // The last site, without its charge, fills the spare lanes.
      const size_t site = first + order[std::min(place, order.size() - 1)];
      x[place] = sites.xyz[3 * site];
      y[place] = sites.xyz[3 * site + 1];
      z[place] = sites.xyz[3 * site + 2];
      spread[place] = sites.exponents.empty() ? 0 : 1 / sites.exponents[site];
      charge[place] = charges.empty() || place >= order.size() ? 0 : charges[site];
    }
    work(Batch{{size, x, y, z, spread, charge}, first, order});
  }
}

// results[k] = the sum over products of what add(order, gaussian, hermiteDensity, sites, sums) adds to sums[k].
template <class Add>
void contractAtSites(const PairList& pairs, const ChargeSites& sites, std::span<const double> density,
                     const PotentialScratch& scratch, std::span<double> results, Add&& add) {
  forEachBatch(sites, {}, scratch, [&](const Batch& batch) {
    scratch.siteSums.clear();
    parallelForStatic(pairs.pairs.size(), [&](size_t index, size_t worker) {
      const ShellPair& pair = pairs.pairs[index];
      const ShellProduct shells(pairs, pair);
      const PairDensity pairDensity(pairs, pair, density);
      pairs.forEachPrimitivePair(pair, [&](const PrimitivePair& product) {
        std::array<double, numHermite(kMaxPairOrder)> hermite;
        pairDensity.contract<false>(shells, product, hermite.data());
        add(shells.order(), HermiteGaussian(shells, product), hermite.data(), batch.sites,
            scratch.siteSums[worker].data());
      });
    });
    batch.forEachSite([&](size_t place, size_t site) { results[site] = scratch.siteSums.sum(place); });
  });
}

}  // namespace

PotentialScratch::PotentialScratch(Arena& arena, const PairList& pairs, size_t numCharges)
    : batchCapacity(roundUp(std::clamp<size_t>(numCharges, 1, kMaxBatchSize), kMaxLanes)),
      order(arena.take<uint32_t>(batchCapacity)),
      sites(arena.take<double>(kNumSiteArrays, batchCapacity)),
      siteSums(arena, 3 * batchCapacity),
      gradients(arena, 3 * pairs.centres.size()) {}

void potentialMatrix(const PairList& pairs, const ChargeSites& sites, std::span<const double> charges,
                     const PotentialScratch& scratch, std::span<double> matrix) {
  const size_t size = pairs.basis.numFunctions;
  parallelFor(size, [&](size_t row, size_t) { std::ranges::fill(matrix.subspan(row * size, size), 0.0); });
  forEachBatch(sites, charges, scratch, [&](const Batch& batch) {
    parallelFor(pairs.pairs.size(), [&](size_t index, size_t) {
      const ShellPair& pair = pairs.pairs[index];
      const ShellProduct shells(pairs, pair);
      std::array<double, kMaxPairRows> rows;
      std::fill_n(rows.begin(), shells.numRows, 0.0);
      pairs.forEachPrimitivePair(pair, [&](const PrimitivePair& product) {
        std::array<double, numHermite(kMaxPairOrder)> potentials;
        sumOverSites(shells.order(), HermiteGaussian(shells, product), batch.sites, potentials.data());
        HermiteExpansion<false>(shells, product).forEachTerm([&](int row, int t, const auto& term) {
          rows[row] += term[0] * potentials[t];
        });
      });
      pairs.forEachFunctionPair(pair, [&](size_t row, size_t mu, size_t nu) {
        matrix[mu * size + nu] += rows[row];
        matrix[nu * size + mu] = matrix[mu * size + nu];
      });
    });
  });
}

void potentialAtSites(const PairList& pairs, const ChargeSites& sites, std::span<const double> density,
                      const PotentialScratch& scratch, std::span<double> potentials) {
  contractAtSites(pairs, sites, density, scratch, potentials, addSitePotentials);
}

// A Gaussian obeys the heat equation: its derivative by the exponent is its Laplacian over -4 exponent^2. The
// Laplacian passes to the bra, where it raises each Hermite Gaussian twice along each axis.
void potentialExponentDerivative(const PairList& pairs, const ChargeSites& sites, std::span<const double> density,
                                 const PotentialScratch& scratch, std::span<double> derivatives) {
  contractAtSites(
      pairs, sites, density, scratch, derivatives,
      [](int order, const HermiteGaussian& bra, const double* hermite, const SiteBatch& batch, double* sums) {
        std::array<double, numHermite(kMaxPairOrder + 2)> laplacian;
        std::fill_n(laplacian.begin(), numHermite(order + 2), 0.0);
        for (int t = 0; t < numHermite(order); ++t) {
          for (int axis = 0; axis < 3; ++axis) laplacian[kHermite[kHermite[t].raised[axis]].raised[axis]] += hermite[t];
        }
        addSitePotentials(order + 2, bra, laplacian.data(), batch, sums);
      });
  for (size_t k = 0; k < sites.exponents.size(); ++k) derivatives[k] /= -4 * sites.exponents[k] * sites.exponents[k];
}

void potentialGradient(const PairList& pairs, const ChargeSites& sites, std::span<const double> charges,
                       std::span<const double> density, const PotentialScratch& scratch,
                       std::span<double> basisGradient, std::span<double> chargeGradient) {
  scratch.gradients.clear();
  forEachBatch(sites, charges, scratch, [&](const Batch& batch) {
    scratch.siteSums.clear();
    parallelForStatic(pairs.pairs.size(), [&](size_t index, size_t worker) {
      const ShellPair& pair = pairs.pairs[index];
      const ShellProduct shells(pairs, pair);
      const PairDensity pairDensity(pairs, pair, density);
      const int count = numHermite(shells.order());
      BraGradient gradient;
      pairs.forEachPrimitivePair(pair, [&](const PrimitivePair& product) {
        std::array<double, kNumDerivativeParts * numHermite(kMaxPairOrder)> hermite;
        std::array<double, numHermite(kMaxPairOrder)> potentials;
        pairDensity.contract<true>(shells, product, hermite.data());
        const HermiteGaussian bra(shells, product);
        const Vec3 byCentre = addSiteGradients(shells.order(), bra, hermite.data(), batch.sites,
                                               scratch.siteSums[worker].data(), potentials.data());
        Vec3 bySeparation;
        for (int axis = 0; axis < 3; ++axis) {
          bySeparation[axis] =
              std::inner_product(potentials.begin(), potentials.begin() + count, &hermite[(axis + 1) * count], 0.0);
        }
        gradient.add(bra, byCentre, bySeparation);
      });
      gradient.addTo(shells, scratch.gradients[worker]);
    });
    batch.forEachSite([&](size_t place, size_t site) {
      for (size_t axis = 0; axis < 3; ++axis)
        chargeGradient[3 * site + axis] = scratch.siteSums.sum(axis * batch.sites.size + place);
    });
  });
  for (size_t i = 0; i < basisGradient.size(); ++i) basisGradient[i] = scratch.gradients.sum(i);
}

}  // namespace cuest
