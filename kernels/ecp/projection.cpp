#include "kernels/ecp/projection.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/ecp/plan.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

// The highest power of v: that of a differentiated shell and a projector together.
constexpr int kMaxDegree = ShellBlock::kMaxL + 1 + kMaxProjectorL;

// Beyond this decay a primitive is far below the rounding of its own peak, whatever its polynomial.
constexpr double kVanishingDecay = 70;

using Polynomial = std::array<double, kMaxDegree + 1>;

int degreeOf(const Powers& powers) { return powers[0] + powers[1] + powers[2]; }
size_t monomialIndex(const Powers& powers) {
  return firstMonomial(degreeOf(powers)) + cartesianIndex(powers[0], powers[1], powers[2]);
}

// Calls visit(powers of d, coefficient) for each term of the monomial at axis + d.
template <class Visit>
void expandAbout(const Vec3& axis, const Powers& powers, Visit&& visit) {
  const auto forEachPower = [&](int k, double coefficient, auto&& inner) {
    for (int power = powers[k]; power >= 0 && coefficient != 0; --power) {
      inner(power, coefficient);
      coefficient *= axis[k] * power / (powers[k] - power + 1);
    }
  };
  forEachPower(0, 1, [&](int a, double x) {
    forEachPower(
        1, x, [&](int b, double xy) { forEachPower(2, xy, [&](int c, double xyz) { visit(Powers{a, b, c}, xyz); }); });
  });
}

// The moments of a normal distribution with mean -axis and covariance 1 - axis axis^T, by Stein's recurrence. Element j
// holds the terms with j factors of the covariance.
std::vector<Polynomial> normalMoments(const Vec3& axis, int maxDegree) {
  std::vector<Polynomial> moments(firstMonomial(maxDegree + 1));
  moments[0][0] = 1;
  for (int degree = 1; degree <= maxDegree; ++degree) {
    for (Powers powers : monomials(degree)) {
      Polynomial& moment = moments[monomialIndex(powers)];
      const int raised = powers[0] ? 0 : powers[1] ? 1 : 2;
      --powers[raised];
      for (int j = 0; 2 * j < degree; ++j) moment[j] = -axis[raised] * moments[monomialIndex(powers)][j];
      for (int k = 0; k < 3; ++k) {
        Powers lower = powers;
        if (lower[k]-- == 0) continue;
        const double covariance = powers[k] * ((k == raised) - axis[k] * axis[raised]);
        for (int j = 1; 2 * j <= degree; ++j) moment[j] += covariance * moments[monomialIndex(lower)][j - 1];
      }
    }
  }
  return moments;
}

// The average of each monomial of n - axis about the axis, in powers of v. There n - axis is -2v axis plus a vector on
// a circle of squared radius 4v(1 - v), whose moments of degree 2j are those of a normal distribution over 2^j j!. With
// no axis, the average is over the sphere, and the divisor is (2j + 1)!!.
std::vector<Polynomial> azimuthalAverages(const Vec3& axis, int maxDegree) {
  std::vector<Polynomial> averages = normalMoments(axis, maxDegree);
  for (int degree = 0; degree <= maxDegree; ++degree) {
    for (int index = firstMonomial(degree); index < firstMonomial(degree + 1); ++index) {
      const Polynomial moment = std::exchange(averages[index], {});
      Polynomial& average = averages[index];
      if (axis == Vec3{}) {
        average[0] = moment[degree / 2];
        for (int odd = 3; odd <= degree + 1; odd += 2) average[0] /= odd;
        continue;
      }
      for (int j = 0; 2 * j <= degree; ++j) {
        double term = moment[j] * (1 << (degree - j)) / factorial(j);
        for (int i = 0; i <= j; ++i) {
          average[degree - j + i] += term;
          term *= (i - j) / (i + 1.0);
        }
      }
    }
  }
  return averages;
}

// Adds scale times the integrals of v^k exp(-x v) from 0 to 1, k <= highest. The recurrence is stable upwards for
// x > k and downwards otherwise.
void addExponentialMoments(double scale, double x, int highest, Polynomial& sums) {
  const double boundary = std::exp(-x);
  if (x < highest + 1) {
    double term = 1.0 / (highest + 1), moment = term;
    for (int k = highest + 2; term > 1e-17 * moment; ++k) moment += term *= x / k;
    moment *= boundary;
    for (int k = highest; k > 0; --k) {
      sums[k] += scale * moment;
      moment = (x * moment + boundary) * (1.0 / k);
    }
    sums[0] += scale * moment;
    return;
  }
  const double inverse = 1 / x;
  double byParts = 1;
  for (int k = 0; k <= highest; ++k) {
    const double moment = (byParts - boundary) * inverse;
    sums[k] += scale * moment;
    byParts = (k + 1) * moment;
  }
}

}  // namespace

AtomProjector::AtomProjector(const Vec3& offset, int maxL, int numChannels)
    : distance_(std::hypot(offset[0], offset[1], offset[2])),
      numChannels_(numChannels),
      numHarmonics_(numChannels * numChannels),
      numOrders_(maxL + numChannels),
      angular_(firstMonomial(maxL + 1) * numHarmonics_ * numOrders_) {
  if (std::isnormal(distance_)) axis_ = {offset[0] / distance_, offset[1] / distance_, offset[2] / distance_};
  const std::vector<Polynomial> averages = azimuthalAverages(axis_, maxL + numChannels - 1);
  const auto addTerm = [&](int harmonic, const Powers& ofHarmonic, double coefficient) {
    for (int degree = 0; degree <= maxL; ++degree) {
      for (const Powers& powers : monomials(degree)) {
        const Powers product{powers[0] + ofHarmonic[0], powers[1] + ofHarmonic[1], powers[2] + ofHarmonic[2]};
        const Polynomial& average = averages[monomialIndex(product)];
        double* sum = &angular_[(monomialIndex(powers) * numHarmonics_ + harmonic) * numOrders_];
        for (int k = 0; k <= degreeOf(product); ++k) sum[k] += coefficient * average[k];
      }
    }
  };
  for (int l = 0; l < numChannels; ++l) {
    const double norm = std::sqrt(4 * std::numbers::pi * (2 * l + 1));  // of the harmonic, times the sphere's area
    for (const HarmonicTerm& term : solidHarmonicTerms(l)) {
      expandAbout(axis_, monomials(l)[term.cartesian], [&](const Powers& powers, double coefficient) {
        addTerm(l * l + term.pure, powers, norm * term.coefficient * coefficient);
      });
    }
  }
}

template <class Visit>
void AtomProjector::forEachCoupling(const Powers& powers, Visit&& visit) const {
  expandAbout(axis_, powers, [&](const Powers& expanded, double coefficient) {
    const int degree = degreeOf(expanded);
    const double* angular = &angular_[monomialIndex(expanded) * numHarmonics_ * numOrders_];
    for (int harmonic = 0; harmonic < numHarmonics_; ++harmonic, angular += numOrders_) {
      for (int k = 0; k < degree + numChannels_; ++k)
        visit(harmonic, numFactorsBelow(degree) + k, coefficient * angular[k]);
    }
  });
}

ConstMatrix AtomProjector::radialFactors(const Basis& basis, const Shell& shell, int degree, bool timesExponent,
                                         std::span<const double> radii) {
  factors_.resize(numFactorsBelow(degree + 1) * radii.size());
  const Matrix factors = rowMajor(factors_.data(), numFactorsBelow(degree + 1), radii.size());
  const auto exponents = basis.exponentsOf(shell), coefficients = basis.coefficientsOf(shell);
  for (size_t point = 0; point < radii.size(); ++point) {
    const double r = radii[point], gap = r - distance_;
    Polynomial moments{}, gapPowers{1};
    for (size_t i = 0; i < exponents.size(); ++i) {
      const double a = exponents[i], decay = a * gap * gap;
      if (decay > kVanishingDecay) continue;
      const double scale = coefficients[i] * (timesExponent ? a : 1) * std::exp(-decay);
      addExponentialMoments(scale, 4 * a * r * distance_, degree + numChannels_ - 1, moments);
    }
    for (int n = 0; n < degree; ++n) gapPowers[n + 1] = gapPowers[n] * gap;
    double radiusPower = 1;
    for (int n = 0; n <= degree; ++n, radiusPower *= r) {
      for (int k = 0; k < n + numChannels_; ++k) {
        factors(numFactorsBelow(n) + k, point) = radiusPower * gapPowers[degree - n] * moments[k];
      }
    }
  }
  return factors;
}

void AtomProjector::project(const Basis& basis, const Shell& shell, std::span<const double> radii,
                            double* projections) {
  const ConstMatrix factors = radialFactors(basis, shell, shell.l, false, radii);
  const size_t numRows = basis.sizeOf(shell) * numHarmonics_;
  couplings_.assign(numRows * factors.rows, 0);
  const Matrix couplings = rowMajor(couplings_.data(), numRows, factors.rows);
  for (const HarmonicTerm& term : functionTerms(basis, shell)) {
    forEachCoupling(monomials(shell.l)[term.cartesian], [&](int harmonic, size_t factor, double coupling) {
      couplings(term.pure * numHarmonics_ + harmonic, factor) += term.coefficient * coupling;
    });
  }
  multiply(1, couplings, factors, 0, rowMajor(projections, numRows, radii.size()));
}

// The derivative of x^i exp(-a x^2) by its centre is (2a x^(i+1) - i x^(i-1)) exp(-a x^2): one pass for each part.
Vec3 AtomProjector::contractDerivative(const Basis& basis, const Shell& shell, std::span<const double> radii,
                                       const double* weights) {
  const size_t numRows = basis.sizeOf(shell) * numHarmonics_;
  Vec3 derivative{};
  for (const int step : {1, -1}) {
    if (shell.l + step < 0) continue;
    const ConstMatrix factors = radialFactors(basis, shell, shell.l + step, step > 0, radii);
    couplings_.resize(numRows * factors.rows);
    const Matrix couplingWeights = rowMajor(couplings_.data(), numRows, factors.rows);
    multiply(1, rowMajor(weights, numRows, radii.size()), factors.transposed(), 0, couplingWeights);
    for (const HarmonicTerm& term : functionTerms(basis, shell)) {
      for (size_t axis = 0; axis < 3; ++axis) {
        Powers powers = monomials(shell.l)[term.cartesian];
        const double scale = term.coefficient * (step > 0 ? 2 : -powers[axis]);
        if ((powers[axis] += step) < 0) continue;
        double sum = 0;
        forEachCoupling(powers, [&](int harmonic, size_t factor, double coupling) {
          sum += coupling * couplingWeights(term.pure * numHarmonics_ + harmonic, factor);
        });
        derivative[axis] += scale * sum;
      }
    }
  }
  return derivative;
}

}  // namespace cuest
