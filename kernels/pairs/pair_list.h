// The shell pairs of a basis at one geometry whose products are not negligible.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/core/basis.h"

namespace cuest {

struct ShellPair {
  uint32_t first, second;                      // shell indices, first >= second; either may have the higher l
  size_t firstFunctionPair, numFunctionPairs;  // its rows: see forEachFunctionPair
  double bound;  // on the integral of |product| of any two of its functions, weighted up if tight
};

// c_a exp(-a |r - A|^2) c_b exp(-b |r - B|^2) = coefficient exp(-(a + b) |r - P|^2), with A the
// centre of the pair's first shell.
struct PrimitivePair {
  double a, b;
  double coefficient;
  Vec3 fromA, fromB;  // P - A and P - B
  double bound;       // its share of ShellPair::bound
};

// The product of two primitives of angular momenta la and lb, `separation` = A - B apart.
PrimitivePair multiplyPrimitives(int la, double a, double coefficientA, int lb, double b, double coefficientB,
                                 const Vec3& separation);

// Holds indices and bounds only, on the heap: the products of primitives are cheap to make again.
struct PairList {
  PairList(Basis basis, std::vector<Vec3> centres, double threshold);

  Basis basis;
  std::vector<Vec3> centres;  // of the atoms
  double threshold;
  std::vector<ShellPair> pairs;  // sorted by first, then second; every diagonal pair is kept
  size_t numFunctionPairs = 0;

  // Calls visit(row, mu, nu) for each pair of functions mu >= nu, with mu running slowest and row
  // counting from 0. A shell paired with itself thus gives a packed triangle.
  template <class Visit>
  void forEachFunctionPair(const ShellPair& pair, Visit&& visit) const {
    const Shell &first = basis.shells[pair.first], &second = basis.shells[pair.second];
    const size_t endFirst = first.firstFunction + basis.sizeOf(first);
    const size_t endSecond = second.firstFunction + basis.sizeOf(second);
    size_t row = 0;
    for (size_t mu = first.firstFunction; mu < endFirst; ++mu) {
      for (size_t nu = second.firstFunction; nu < endSecond && nu <= mu; ++nu) visit(row++, mu, nu);
    }
  }

  // What one product of primitives may lose, so that the shell pair loses less than the threshold.
  double primitiveThreshold(const ShellPair& pair) const {
    return threshold / (basis.shells[pair.first].numPrimitives * basis.shells[pair.second].numPrimitives);
  }

  // Calls visit(const PrimitivePair&) for each product that matters.
  template <class Visit>
  void forEachPrimitivePair(const ShellPair& pair, Visit&& visit) const {
    const Shell &first = basis.shells[pair.first], &second = basis.shells[pair.second];
    const Vec3 &a = centres[first.atom], &b = centres[second.atom];
    const Vec3 separation{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
    const double negligible = primitiveThreshold(pair);
    for (size_t i = first.firstPrimitive; i < first.firstPrimitive + first.numPrimitives; ++i) {
      for (size_t j = second.firstPrimitive; j < second.firstPrimitive + second.numPrimitives; ++j) {
        const PrimitivePair product = multiplyPrimitives(first.l, basis.exponents[i], basis.coefficients[i], second.l,
                                                         basis.exponents[j], basis.coefficients[j], separation);
        if (!(product.bound <= negligible)) visit(product);  // a NaN stays in, to be seen
      }
    }
  }
};

}  // namespace cuest
