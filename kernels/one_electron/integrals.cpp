#include "kernels/one_electron/integrals.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>
#include <vector>

#include "kernels/core/parallel.h"
#include "kernels/linalg/gemm.h"

namespace cuest {
namespace {

constexpr size_t kPairsPerTask = 64;

// The kinetic gradient differentiates a function twice, and each derivative reaches one power higher.
constexpr int kTableSize = ShellBlock::kMaxL + 3;

// The integrals of an AxisFactor between (x - A)^i and (x - B)^j, relative to the integral of the pair's Gaussian.
using AxisTable = std::array<std::array<double, kTableSize>, kTableSize>;

// Turns the moments <t^k f>, k <= highest, into <t^k (t + offset) f>, k < highest.
void multiplyByLinear(double* moments, int highest, double offset) {
  for (int k = 0; k < highest; ++k) moments[k] = moments[k + 1] + offset * moments[k];
}

// Every polynomial is expanded about the centre P of the product. Nothing is moved from one atom to the other, which
// would cancel badly for a tight function.
void integrateAxis(const AxisFactor& factor, int la, int lb, const PrimitivePair& product, int axis, double fromOrigin,
                   AxisTable& table) {
  const int lastRow = la + factor.braDerivatives, lastColumn = lb + factor.ketDerivatives;
  int highest = lastRow + lastColumn + factor.power;
  const double variance = 0.5 / (product.a + product.b);
  double moments[2 * kTableSize + kMaxOperatorPower];
  moments[0] = 1;
  moments[1] = 0;
  for (int k = 2; k <= highest; ++k) moments[k] = (k - 1) * variance * moments[k - 2];
  for (int i = 0; i < factor.power; ++i) multiplyByLinear(moments, highest--, fromOrigin);

  for (int i = 0; i <= lastRow; ++i) {
    double row[kTableSize];
    for (int j = 0; j <= lastColumn; ++j) row[j] = moments[j];
    for (int j = 0; j <= lastColumn; ++j) {
      table[i][j] = row[0];
      multiplyByLinear(row, lastColumn - j, product.fromB[axis]);
    }
    multiplyByLinear(moments, highest--, product.fromA[axis]);
  }

  // d/dx of x^i exp(-a x^2) is (i x^(i-1) - 2a x^(i+1)) exp(-a x^2).
  const auto differentiate = [](int last, double exponent, auto&& element) {
    double below = 0;
    for (int i = 0; i < last; ++i) below = std::exchange(element(i), i * below - 2 * exponent * element(i + 1));
  };
  for (int last = lastRow; last > la; --last) {
    for (int j = 0; j <= lastColumn; ++j) differentiate(last, product.a, [&](int i) -> double& { return table[i][j]; });
  }
  for (int last = lastColumn; last > lb; --last) {
    for (int i = 0; i <= la; ++i) differentiate(last, product.b, [&](int j) -> double& { return table[i][j]; });
  }
}

// Several operators, each known by the number of its output, that share the tables of their factors.
class OperatorSet {
 public:
  explicit OperatorSet(const Vec3& origin) : origin_(origin) {}

  void add(int output, const OperatorTerm& term) {
    Term& added = terms_.emplace_back(Term{output, term.coefficient, {}});
    for (int axis = 0; axis < 3; ++axis) {
      if (term.factors[axis].power > kMaxOperatorPower) throw std::runtime_error("a multipole's order is too high");
      const std::pair wanted{axis, term.factors[axis]};
      added.tables[axis] = std::ranges::find(factors_, wanted) - factors_.begin();
      if (added.tables[axis] == factors_.size()) factors_.push_back(wanted);
    }
  }

  size_t numTables() const { return factors_.size(); }

  // Calls visit(output, element of the block, integral) for each primitive product, term and pair of monomials.
  template <class Visit>
  void integrate(const PairList& pairs, const ShellPair& pair, std::span<AxisTable> tables, ShellBlock& block,
                 Visit&& visit) const {
    const Shell &first = pairs.basis.shells[pair.first], &second = pairs.basis.shells[pair.second];
    pairs.forEachPrimitivePair(pair, [&](const PrimitivePair& product) {
      for (size_t i = 0; i < factors_.size(); ++i) {
        const auto& [axis, factor] = factors_[i];
        const double fromOrigin = pairs.centres[first.atom][axis] - origin_[axis] + product.fromA[axis];
        integrateAxis(factor, first.l, second.l, product, axis, fromOrigin, tables[i]);
      }
      const double area = std::numbers::pi / (product.a + product.b);
      const double overlap = product.coefficient * area * std::sqrt(area);
      for (const Term& term : terms_) {
        const AxisTable &x = tables[term.tables[0]], &y = tables[term.tables[1]], &z = tables[term.tables[2]];
        const double scale = term.coefficient * overlap;
        block.forEach([&](double& element, const Powers& i, const Powers& j) {
          visit(term.output, element, scale * x[i[0]][j[0]] * y[i[1]][j[1]] * z[i[2]][j[2]]);
        });
      }
    });
  }

 private:
  struct Term {
    int output;
    double coefficient;
    std::array<size_t, 3> tables;
  };

  Vec3 origin_;
  std::vector<std::pair<int, AxisFactor>> factors_;  // with their axes
  std::vector<Term> terms_;
};

// Outputs 0 to 2: the derivatives by the bra's centre. Outputs 3 to 5: those by both centres together, which are the
// derivatives of the operator itself, and so vanish exactly for one without an origin.
OperatorSet derivativesOf(const SeparableOperator& op) {
  OperatorSet set(op.origin);
  for (const OperatorTerm& term : op.terms) {
    for (int axis = 0; axis < 3; ++axis) {
      OperatorTerm byBra = term, byBoth = term;
      byBra.coefficient = -term.coefficient;
      ++byBra.factors[axis].braDerivatives;
      set.add(axis, byBra);
      byBoth.coefficient *= byBoth.factors[axis].power--;
      if (term.factors[axis].power > 0) set.add(3 + axis, byBoth);
    }
  }
  return set;
}

size_t numTasks(const PairList& pairs) { return ceilDivide(pairs.pairs.size(), kPairsPerTask); }

std::span<const ShellPair> pairsOfTask(const PairList& pairs, size_t task) {
  const auto rest = std::span(pairs.pairs).subspan(task * kPairsPerTask);
  return rest.first(std::min(rest.size(), kPairsPerTask));
}

}  // namespace

void operatorMatrix(const PairList& pairs, const SeparableOperator& op, std::span<double> matrix) {
  const Basis& basis = pairs.basis;
  OperatorSet set(op.origin);
  for (const OperatorTerm& term : op.terms) set.add(0, term);
  setToZero(rowMajor(matrix.data(), basis.numFunctions, basis.numFunctions));
  parallelFor(numTasks(pairs), [&](size_t task, size_t) {
    std::vector<AxisTable> tables(set.numTables());
    for (const ShellPair& pair : pairsOfTask(pairs, task)) {
      ShellBlock block(basis, basis.shells[pair.first], basis.shells[pair.second], op.symmetry);
      set.integrate(pairs, pair, tables, block, [](int, double& element, double integral) { element += integral; });
      block.store(matrix);
    }
  });
}

void operatorGradient(const PairList& pairs, const SeparableOperator& op, std::span<const double> density,
                      const WorkerSums& sums, std::span<double> gradient) {
  const OperatorSet set = derivativesOf(op);
  const auto addTask = [&](size_t task, std::span<double> part) {
    std::vector<AxisTable> tables(set.numTables());
    for (const ShellPair& pair : pairsOfTask(pairs, task)) {
      const Shell &first = pairs.basis.shells[pair.first], &second = pairs.basis.shells[pair.second];
      ShellBlock weights(pairs.basis, first, second, op.symmetry);
      weights.load(density);
      std::array<double, 6> derivatives{};
      set.integrate(pairs, pair, tables, weights,
                    [&](int output, double weight, double integral) { derivatives[output] += weight * integral; });
      for (size_t axis = 0; axis < 3; ++axis) {
        const double byFirst = first.atom == second.atom ? 0 : derivatives[axis];
        part[3 * first.atom + axis] += byFirst;
        part[3 * second.atom + axis] += derivatives[3 + axis] - byFirst;
      }
    }
  };
  sums.sum(numTasks(pairs), addTask, gradient);
}

}  // namespace cuest
