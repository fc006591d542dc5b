// The sums over pairs of points in VV10. With g = omega r^2 + kappa at each end of a pair, the kernel is
// Phi = 1 / (g g' (g + g')), and H = -dPhi/dg.
#pragma once

#include <array>
#include <span>

namespace cuest {

// Points in groups that fill the widest vector. Unused places have no charge, and omega = kappa = 1.
struct alignas(64) PointGroup {
  static constexpr size_t kSize = 8;
  using Values = std::array<double, kSize>;

  std::array<Values, 3> xyz;
  Values omega;
  Values kappa;
  Values charge;  // weight times density

  // Sums over all points j, the point itself too, of charge_j times:
  Values kernel;   // Phi
  Values byKappa;  // H
  Values byOmega;  // H r^2
  // charge * (omega H + omega_j H_j) (xyz - xyz_j)
  std::array<Values, 3> force;
};

// Adds to the sums of every point; to `force` only if asked. Each pair is evaluated once.
void addPairSums(std::span<PointGroup> groups, bool withForces);

}  // namespace cuest
