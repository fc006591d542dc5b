// Against a radial potential about C, a Gaussian of exponent p about P gives a function f of |P - C|^2 alone. Higher
// angular momenta follow from Obara and Saika's recurrence, with G_n = (1/p d/d|P - C|^2)^n f where the Coulomb
// potential has (-1)^n F_n. The recurrence runs along each axis apart, on polynomials in the operator that raises n.
#include "kernels/ecp/local.h"

#include <algorithm>
#include <array>
#include <numbers>

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"
#include "kernels/one_electron/shell_block.h"

namespace cuest {
namespace {

// A derivative raises one of the two shells by one.
constexpr int kTableSize = ShellBlock::kMaxL + 2;
constexpr int kMaxOrder = 2 * ShellBlock::kMaxL + 1;
constexpr double kSeriesTolerance = 1e-17;

using Polynomial = std::array<double, kMaxOrder + 1>;
using AxisTable = std::array<std::array<Polynomial, kTableSize>, kTableSize>;  // [i][j] has degree i + j

// Kummer's series M(a, b, x), for arguments that leave every term positive.
double kummerSeries(double a, double b, double x) {
  double sum = 1, term = 1;
  for (int k = 0; term > kSeriesTolerance * sum; ++k) sum += term *= (a + k) * x / ((b + k) * (k + 1));
  return sum;
}

// The j-th derivative by x of Gamma(c) M(3/2 - c, 3/2, -x), where c = (power + 1)/2 and gammaC = Gamma(c). The integral
// of r^(power - 2) exp(-q |r - Q|^2) over space is 2 pi q^-c times this function of x = q |Q|^2.
double radialDerivative(int power, double gammaC, int j, double x) {
  const double c = 0.5 * (power + 1), a = 1.5 - c + j, b = 1.5 + j;
  double falling = 1, rising = 1;
  for (int k = 0; k < j; ++k) {
    falling *= c - 1.5 - k;
    rising *= 1.5 + k;
  }
  if (falling == 0) return 0;
  if (power > 0 && power % 2 == 0) return gammaC * falling / rising * kummerSeries(a, b, -x);
  if (x < 42 + 2 * j) return gammaC * falling / rising * std::exp(-x) * kummerSeries(c, b, x);
  // The asymptotic series, cut before its terms grow again.
  double sum = 1, term = 1;
  for (int k = 0; std::abs(term) > kSeriesTolerance && k < x - j; ++k)
    sum += term *= (a + k) * (1 - c + k) / ((k + 1) * x);
  return 0.5 / std::numbers::inv_sqrtpi * falling * std::pow(x, -a) * sum;
}

// Adds scale times G_0 ... G_order of one term.
void addRadialIntegrals(const EcpTerm& term, double scale, double p, double distanceSquared, int order, Polynomial& g) {
  const double q = p + term.exponent, share = p / q, x = p * share * distanceSquared;
  double gammaC = term.power % 2 ? 1 : 1 / std::numbers::inv_sqrtpi;
  double factor = 2 * std::numbers::pi * scale * term.coefficient / (term.power % 2 ? q : std::sqrt(q));
  for (int twice = term.power - 1; twice > 0; twice -= 2) {
    gammaC *= 0.5 * twice;
    factor /= q;
  }
  factor *= std::exp(-term.exponent * share * distanceSquared);
  Polynomial derivatives;
  for (int j = 0; j <= order; ++j) derivatives[j] = radialDerivative(term.power, gammaC, j, x);
  // Each pass differentiates the product of the exponential and the radial function once more.
  for (int n = 0; n <= order; ++n) {
    g[n] += factor * derivatives[0];
    for (int j = 0; j < order - n; ++j)
      derivatives[j] = share * derivatives[j + 1] - term.exponent / q * derivatives[j];
  }
}

// Fills the elements with i <= la + extra, j <= lb + extra and i + j <= la + lb + extra.
void fillAxisTable(int la, int lb, int extra, double variance, double fromA, double fromB, double fromC,
                   AxisTable& table) {
  table[0][0][0] = 1;
  for (int i = 0; i <= la + extra; ++i) {
    for (int j = i == 0; j <= std::min(lb + extra, la + lb + extra - i); ++j) {
      Polynomial& raised = table[i][j];
      std::fill_n(raised.begin(), i + j + 1, 0.0);
      const auto add = [&](int row, int column, double constant, double linear) {
        for (int n = 0; n <= row + column; ++n) {
          raised[n] += constant * table[row][column][n];
          raised[n + 1] += linear * table[row][column][n];
        }
      };
      const int row = j ? i : i - 1, column = j ? j - 1 : 0;
      add(row, column, j ? fromB : fromA, fromC);
      if (row > 0) add(row - 1, column, row * variance, row * variance);
      if (column > 0) add(row, column - 1, column * variance, column * variance);
    }
  }
}

// The integrals of one product of primitives against one centre.
struct PrimitiveIntegrals {
  double a, b;
  Polynomial g;
  std::array<AxisTable, 3> tables;

  double between(const Powers& i, const Powers& j) const {
    const Polynomial &x = tables[0][i[0]][j[0]], &y = tables[1][i[1]][j[1]], &z = tables[2][i[2]][j[2]];
    double sum = 0;
    for (int t = 0; t <= i[0] + j[0]; ++t) {
      for (int u = 0; u <= i[1] + j[1]; ++u) {
        for (int v = 0; v <= i[2] + j[2]; ++v) sum += x[t] * y[u] * z[v] * g[t + u + v];
      }
    }
    return sum;
  }
};

// The derivative, by its centre, of an integral over a primitive with these powers.
template <class Integral>
double byCentre(Powers powers, size_t axis, double exponent, const Integral& integral) {
  const int power = powers[axis]++;
  const double raised = 2 * exponent * integral(powers);
  powers[axis] -= 2;
  return power > 0 ? raised - power * integral(powers) : raised;
}

// The squared distances between the two shells and the centre.
struct Triangle {
  double ab, ac, bc;

  // The product of three Gaussians with these exponents peaks at exp(-decay), which rises with each exponent.
  double decay(double a, double b, double c) const { return (a * b * ab + a * c * ac + b * c * bc) / (a + b + c); }
};

class LocalPotentials {
 public:
  struct Source {
    size_t atom;
    const EcpChannel* terms;
    double smallestExponent, decay;
  };

  // `extra` is the number of derivatives.
  LocalPotentials(const EcpPlan& plan, int extra) : plan_(plan), extra_(extra) {
    for (const Shell& shell : plan.basis.shells)
      smallestExponents_.push_back(std::ranges::min(plan.basis.exponentsOf(shell)));
    for (const auto& [atom, potential] : plan.centres) {
      double size = 0, smallest = INFINITY;
      for (const EcpTerm& term : potential.local) {
        size += std::abs(term.coefficient) * std::pow(std::min(term.exponent, 1.0), -0.5 * std::max(term.power - 2, 0));
        smallest = std::min(smallest, term.exponent);
      }
      if (size > 0) sources_.push_back({atom, &potential.local, smallest, significantDecay(size)});
    }
  }

  // Calls visit(second shell, sources) for each shell up to `first` whose product with it reaches any source.
  template <class Visit>
  void forEachPartner(size_t first, Visit&& visit) const {
    const auto& shells = plan_.basis.shells;
    const auto keepReached = [&](const std::vector<Source>& sources, const Shell& second, double exponent, int l,
                                 std::vector<Source>& kept) {
      kept.clear();
      for (const Source& source : sources) {
        const Triangle sides = triangle(shells[first], second, source);
        const double decay = sides.decay(smallestExponents_[first], exponent, source.smallestExponent);
        if (!(decay > source.decay + decayAllowance(shells[first].l + l + extra_))) kept.push_back(source);
      }
    };
    std::vector<Source> near, shared;
    keepReached(sources_, shells[first], 0, plan_.basis.maxL, near);  // no partner reaches further than a flat one
    for (size_t second = 0; second <= first && !near.empty(); ++second) {
      keepReached(near, shells[second], smallestExponents_[second], shells[second].l, shared);
      if (!shared.empty()) visit(shells[second], shared);
    }
  }

  // Calls visit(const PrimitiveIntegrals&) for each product of primitives that reaches the source.
  template <class Visit>
  void forEachProduct(const Shell& first, const Shell& second, const Source& source, Visit&& visit) const {
    const Basis& basis = plan_.basis;
    const Vec3 toB = displacement(plan_.positions[first.atom], plan_.positions[second.atom]);
    const Vec3 toC = displacement(plan_.positions[first.atom], plan_.positions[source.atom]);
    const Triangle sides = triangle(first, second, source);
    const int order = first.l + second.l + extra_;
    const double negligible = source.decay + decayAllowance(order);
    PrimitiveIntegrals integrals;
    for (size_t i = first.firstPrimitive; i < first.firstPrimitive + first.numPrimitives; ++i) {
      for (size_t j = second.firstPrimitive; j < second.firstPrimitive + second.numPrimitives; ++j) {
        const double a = integrals.a = basis.exponents[i], b = integrals.b = basis.exponents[j], p = a + b;
        if (sides.decay(a, b, source.smallestExponent) > negligible) continue;
        Vec3 fromC;
        for (size_t axis = 0; axis < 3; ++axis) {
          const double fromA = b / p * toB[axis], fromB = -a / p * toB[axis];
          fromC[axis] = a < b ? fromB + (toB[axis] - toC[axis]) : fromA - toC[axis];
          fillAxisTable(first.l, second.l, extra_, 0.5 / p, fromA, fromB, fromC[axis], integrals.tables[axis]);
        }
        const double scale = basis.coefficients[i] * basis.coefficients[j] * std::exp(-a * b / p * sides.ab);
        integrals.g.fill(0);
        for (const EcpTerm& term : *source.terms) {
          if (sides.decay(a, b, term.exponent) > negligible) continue;
          addRadialIntegrals(term, scale, p, squaredLength(fromC), order, integrals.g);
        }
        visit(integrals);
      }
    }
  }

 private:
  Triangle triangle(const Shell& first, const Shell& second, const Source& source) const {
    const Vec3 &a = plan_.positions[first.atom], &b = plan_.positions[second.atom], &c = plan_.positions[source.atom];
    return {squaredLength(displacement(a, b)), squaredLength(displacement(a, c)), squaredLength(displacement(b, c))};
  }

  const EcpPlan& plan_;
  int extra_;
  std::vector<double> smallestExponents_;  // of each shell
  std::vector<Source> sources_;
};

using Sources = std::span<const LocalPotentials::Source>;

// Adds the pair's forces against one source. A function that sits on the source moves with it, and adds nothing.
void addPairGradient(const LocalPotentials& potentials, const Shell& first, const Shell& second,
                     const LocalPotentials::Source& source, ShellBlock& weights, std::span<double> gradient) {
  Vec3 byFirst{}, bySecond{};
  potentials.forEachProduct(first, second, source, [&](const PrimitiveIntegrals& integrals) {
    weights.forEach([&](double weight, const Powers& i, const Powers& j) {
      const auto withBra = [&](const Powers& bra) { return integrals.between(bra, j); };
      const auto withKet = [&](const Powers& ket) { return integrals.between(i, ket); };
      for (size_t axis = 0; axis < 3; ++axis) {
        if (first.atom != source.atom) byFirst[axis] += weight * byCentre(i, axis, integrals.a, withBra);
        if (second.atom != source.atom) bySecond[axis] += weight * byCentre(j, axis, integrals.b, withKet);
      }
    });
  });
  for (size_t axis = 0; axis < 3; ++axis) {
    gradient[3 * first.atom + axis] += byFirst[axis];
    gradient[3 * second.atom + axis] += bySecond[axis];
    gradient[3 * source.atom + axis] -= byFirst[axis] + bySecond[axis];
  }
}

}  // namespace

void localEcpMatrix(const EcpPlan& plan, std::span<double> matrix) {
  const auto& shells = plan.basis.shells;
  const LocalPotentials potentials(plan, 0);
  setToZero(rowMajor(matrix.data(), plan.basis.numFunctions, plan.basis.numFunctions));
  parallelFor(shells.size(), [&](size_t task, size_t) {
    const size_t first = shells.size() - 1 - task;  // the longest rows first
    potentials.forEachPartner(first, [&](const Shell& second, Sources sources) {
      ShellBlock block(plan.basis, shells[first], second, Symmetry::kSymmetric);
      for (const auto& source : sources) {
        potentials.forEachProduct(shells[first], second, source, [&](const PrimitiveIntegrals& integrals) {
          block.forEach([&](double& element, const Powers& i, const Powers& j) { element += integrals.between(i, j); });
        });
      }
      block.store(matrix);
    });
  });
}

void localEcpGradient(const EcpPlan& plan, std::span<const double> density, const WorkerSums& sums,
                      std::span<double> gradient) {
  const auto& shells = plan.basis.shells;
  const LocalPotentials potentials(plan, 1);
  const auto addRow = [&](size_t first, std::span<double> part) {
    potentials.forEachPartner(first, [&](const Shell& second, Sources sources) {
      ShellBlock weights(plan.basis, shells[first], second, Symmetry::kSymmetric);
      weights.load(density);
      for (const auto& source : sources) addPairGradient(potentials, shells[first], second, source, weights, part);
    });
  };
  sums.sum(shells.size(), addRow, gradient);
}

}  // namespace cuest
