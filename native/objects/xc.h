#pragma once

#include <optional>

#include "generated/native/types.h"
#include "kernels/xc/density.h"
#include "kernels/xc/functional.h"

namespace cuest {

struct XCIntPlanObject : XCIntPlanBase {
  XCIntPlanObject(Arena& persistent, Arena& temporary, const Basis& basis, const MolecularGrid& grid)
      : blocked(persistent, temporary, basis, grid) {}

  BlockedGrid blocked;
  std::optional<Functional> functional;  // set when the plan is built
};

// The densities of a restricted or an unrestricted call: laid out at once, and computed when the call works.
class SpinDensities {
 public:
  template <class Call>
  SpinDensities(Arena& arena, const Call& call) {
    if constexpr (requires { call.numOccupied; }) {
      add(arena, call.plan->blocked, call.numOccupied, call.coefficientMatrix);
    } else {
      add(arena, call.plan->blocked, call.numOccupiedAlpha, call.coefficientMatrixAlpha);
      add(arena, call.plan->blocked, call.numOccupiedBeta, call.coefficientMatrixBeta);
    }
  }

  std::span<const Density> compute() {
    for (size_t spin = 0; spin < densities_.size(); ++spin) densities_[spin].assign(orbitals_[spin]);
    return densities_;
  }

 private:
  void add(Arena& arena, const BlockedGrid& grid, size_t count, std::span<const double> orbitals) {
    densities_.emplace_back(arena, grid, count);
    orbitals_.push_back(orbitals);
  }

  std::vector<Density> densities_;
  std::vector<std::span<const double>> orbitals_;
};

}  // namespace cuest
