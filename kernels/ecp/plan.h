// Effective core potentials at one geometry: V = sum over centres of U_local(r) + sum_l U_l(r) P_l.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "kernels/core/basis.h"
#include "kernels/core/geometry.h"

namespace cuest {

inline constexpr int kMaxProjectorL = 5;

// coefficient r^(power - 2) exp(-exponent r^2)
struct EcpTerm {
  int power;
  double coefficient;
  double exponent;
};

using EcpChannel = std::vector<EcpTerm>;

struct CorePotential {
  std::vector<EcpChannel> projectors;  // for l = 0, 1, ...
  EcpChannel local;
};

struct EcpCentre {
  size_t atom;
  CorePotential potential;
};

// Holds copies of all that it needs.
struct EcpPlan {
  Basis basis;
  std::vector<Vec3> positions;  // of all atoms
  std::vector<EcpCentre> centres;
};

// All screening is relative to functions of norm 1, so it does not depend on the scale of their coefficients. This is
// the largest x for which a potential of this size, times exp(-x), still reaches 1e-14 hartree.
inline double significantDecay(double potential) { return std::log(potential) + 32.3; }

// What to add to significantDecay for polynomials of this degree, which delay a Gaussian's fall.
constexpr double decayAllowance(int degree) { return 2.0 * degree + 2; }

}  // namespace cuest
