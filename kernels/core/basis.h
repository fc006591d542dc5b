#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/core/harmonics.h"

namespace cuest {

using Vec3 = std::array<double, 3>;

struct Shell {
  int l;
  uint32_t atom;
  uint32_t numPrimitives;
  size_t firstPrimitive;  // into Basis::exponents and Basis::coefficients
  size_t firstFunction;

  bool operator==(const Shell&) const = default;
};

// Contracted Gaussian shells, grouped by atom, in the caller's order. It holds no coordinates, and its coefficients
// are used as given.
struct Basis {
  bool pure = true;
  size_t numAtoms = 0;
  size_t numFunctions = 0;
  int maxL = 0;
  std::vector<Shell> shells;
  std::vector<double> exponents;
  std::vector<double> coefficients;

  bool operator==(const Basis&) const = default;

  int sizeOf(const Shell& shell) const { return pure ? numPure(shell.l) : numCartesian(shell.l); }

  std::span<const double> exponentsOf(const Shell& shell) const {
    return std::span(exponents).subspan(shell.firstPrimitive, shell.numPrimitives);
  }

  std::span<const double> coefficientsOf(const Shell& shell) const {
    return std::span(coefficients).subspan(shell.firstPrimitive, shell.numPrimitives);
  }

  // Shells must be added atom by atom.
  void addShell(size_t atom, int l, std::span<const double> shellExponents, std::span<const double> shellCoefficients) {
    shells.push_back(
        {l, static_cast<uint32_t>(atom), static_cast<uint32_t>(shellExponents.size()), exponents.size(), numFunctions});
    exponents.insert(exponents.end(), shellExponents.begin(), shellExponents.end());
    coefficients.insert(coefficients.end(), shellCoefficients.begin(), shellCoefficients.end());
    numFunctions += sizeOf(shells.back());
    numAtoms = atom + 1;
    if (l > maxL) maxL = l;
  }
};

// The rows of a row-major n x 3 array.
inline std::vector<Vec3> toPoints(std::span<const double> xyz) {
  std::vector<Vec3> points(xyz.size() / 3);
  for (size_t i = 0; i < points.size(); ++i) points[i] = {xyz[3 * i], xyz[3 * i + 1], xyz[3 * i + 2]};
  return points;
}

}  // namespace cuest
