// One-electron operators that are sums of products of one factor for each axis.
#pragma once

#include <array>
#include <vector>

#include "kernels/core/basis.h"
#include "kernels/one_electron/shell_block.h"

namespace cuest {

// The highest power of a coordinate in an operator.
inline constexpr int kMaxOperatorPower = 128;

// Along one axis: the integral of (x - origin)^power times derivatives of the bra and of the ket by x.
struct AxisFactor {
  int power = 0;
  int braDerivatives = 0;
  int ketDerivatives = 0;

  bool operator==(const AxisFactor&) const = default;
};

struct OperatorTerm {
  double coefficient = 1;
  std::array<AxisFactor, 3> factors{};
};

struct SeparableOperator {
  std::vector<OperatorTerm> terms;
  Symmetry symmetry = Symmetry::kSymmetric;
  Vec3 origin{};
};

// x^l y^m z^n about the origin.
inline SeparableOperator multipoleOperator(const Powers& order, const Vec3& origin) {
  return {{{1, {{{order[0]}, {order[1]}, {order[2]}}}}}, Symmetry::kSymmetric, origin};
}

inline SeparableOperator overlapOperator() { return multipoleOperator({}, {}); }

// Half of grad p . grad q. Unlike the Laplacian of q, it loses no digits when q is far tighter than p.
inline SeparableOperator kineticOperator() {
  std::vector<OperatorTerm> terms(3, {0.5});
  for (int axis = 0; axis < 3; ++axis) terms[axis].factors[axis] = {0, 1, 1};
  return {terms};
}

// d/dx, d/dy or d/dz of the ket.
inline SeparableOperator nablaOperator(int axis) {
  OperatorTerm term;
  term.factors.at(axis).ketDerivatives = 1;
  return {{term}, Symmetry::kAntisymmetric};
}

// A component of (r - origin) x nabla, acting on the ket.
inline SeparableOperator angularMomentumOperator(int axis, const Vec3& origin) {
  const int next = (axis + 1) % 3, last = (axis + 2) % 3;
  OperatorTerm forward{1}, backward{-1};
  forward.factors[next].power = backward.factors[last].power = 1;
  forward.factors[last].ketDerivatives = backward.factors[next].ketDerivatives = 1;
  return {{forward, backward}, Symmetry::kAntisymmetric, origin};
}

}  // namespace cuest
