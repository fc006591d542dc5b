// A pure fitting basis, sorted so that shells of one angular momentum fill the lanes of a vector.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/core/basis.h"

namespace cuest {

// The same on every instruction set, so the internal order is too.
inline constexpr size_t kShellsPerBlock = 8;

// Up to kShellsPerBlock shells of one l. Component m of shell s has the internal index
// firstFunction + m numShells + s. Unused lanes and primitives have coefficient 0.
struct FittingBlock {
  using PerShell = std::array<double, kShellsPerBlock>;
  struct Primitive {
    PerShell spread;  // 1 / exponent
    PerShell weight;  // coefficient (pi / exponent)^(3/2) (-2 exponent)^-l
  };

  int l;
  size_t numShells, firstFunction;
  std::array<uint32_t, kShellsPerBlock> shells, atoms;
  std::array<PerShell, 3> centre;
  std::vector<Primitive> primitives;
};

struct FittingBasis {
  FittingBasis(Basis basis, std::vector<Vec3> centres);

  // A run of blocks as a fitting basis of its own, with the same internal order. This basis's scratch serves it too.
  FittingBasis slice(size_t firstBlock, size_t endBlock) const;

  Basis basis;  // in the caller's order; basis.numFunctions counts the internal indices too
  std::vector<Vec3> centres;
  std::vector<FittingBlock> blocks;
  std::vector<size_t> internalIndex;  // of each of the caller's functions: a permutation
};

}  // namespace cuest
