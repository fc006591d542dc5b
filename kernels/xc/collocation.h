// Basis functions and their derivatives at the points of a block.
#pragma once

#include "kernels/xc/blocked_grid.h"

namespace cuest {

// A primitive is left out of a block in which a r^2 exceeds this everywhere: exp(-60) is 1e-26.
inline constexpr double kNegligibleDecay = 60;

// Components run: the value; d/dx, d/dy, d/dz; xx, xy, xz, yy, yz, zz. These many are of an order up to 0, 1 or 2.
constexpr size_t numDerivatives(int order) { return order == 0 ? 1 : order == 1 ? 4 : 10; }

// The component that holds the second derivative along two axes.
constexpr size_t hessianComponent(size_t i, size_t j) { return 4 + i + j + (i > 0 && j > 0); }

// Writes component c of the shell's function i to out[c * componentStride + i].
void collocateShell(const Basis& basis, const Shell& shell, const Vec3& centre, const std::array<Row, 3>& points,
                    int order, Row* out, size_t componentStride);

double leastSquaredDistance(const std::array<Row, 3>& points, const Vec3& centre);

}  // namespace cuest
