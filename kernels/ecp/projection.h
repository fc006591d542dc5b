// Exact projections of one atom's functions onto the spherical harmonics about a core potential, as functions of the
// radius r.
//
// Let the atom lie at distance R along the unit vector e. The point r n lies at r (n - e) + (r - R) e from the atom,
// and its squared distance is (r - R)^2 + 4 r R v, where v = (1 - n.e)/2 runs from 0 to 1. A monomial of degree L is
// expanded in n - e, and the average of each term about the axis e is a polynomial in v. So a projection is a sum over
// N and k of a constant, the coupling, times the radial factor
//
//   r^N (r - R)^(L - N) sum over primitives of c exp(-a (r - R)^2) integral of v^k exp(-4 a r R v) dv.
//
// Both r - R and n - e are small wherever a tight function is large, so no digits cancel, as they do in the usual
// expansion about the core.
#pragma once

#include <span>
#include <vector>

#include "kernels/core/basis.h"
#include "kernels/linalg/matrix.h"
#include "kernels/one_electron/shell_block.h"

namespace cuest {

class AtomProjector {
 public:
  // `offset` leads from the core to the atom. Serves shells up to maxL and the harmonics with l < numChannels.
  AtomProjector(const Vec3& offset, int maxL, int numChannels);

  // Sets `projections` to functions x harmonics (l^2 + the pure index) x radii.
  void project(const Basis& basis, const Shell& shell, std::span<const double> radii, double* projections);

  // The derivative by the atom's position of the shell's projections, summed with `weights` of the same layout. It
  // needs maxL above the shell's.
  Vec3 contractDerivative(const Basis& basis, const Shell& shell, std::span<const double> radii, const double* weights);

 private:
  // The pairs (N, k) with N below `degree`; k runs to N + l.
  size_t numFactorsBelow(int degree) const { return degree * (degree - 1) / 2 + degree * numChannels_; }

  // Calls visit(harmonic, number of the radial factor, coupling) for each term of a monomial's projections.
  template <class Visit>
  void forEachCoupling(const Powers& powers, Visit&& visit) const;

  // Factors x radii, for monomials of this degree. With `timesExponent`, each primitive is weighted by its exponent.
  ConstMatrix radialFactors(const Basis& basis, const Shell& shell, int degree, bool timesExponent,
                            std::span<const double> radii);

  double distance_;
  Vec3 axis_{};  // zero for an atom on the core
  int numChannels_, numHarmonics_;
  size_t numOrders_;             // the powers of v
  std::vector<double> angular_;  // monomials in n - e x harmonics x powers of v
  std::vector<double> factors_, couplings_;
};

}  // namespace cuest
