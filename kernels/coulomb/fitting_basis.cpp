#include "kernels/coulomb/fitting_basis.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

namespace cuest {
namespace {

// `members` have one l, and the first has the most primitives.
FittingBlock makeBlock(const Basis& basis, std::span<const Vec3> centres, std::span<const uint32_t> members,
                       size_t firstFunction) {
  const Shell& deepest = basis.shells[members.front()];
  FittingBlock block{deepest.l, members.size(), firstFunction, {}, {}, {}, {}};
  block.primitives.resize(deepest.numPrimitives);
  for (size_t lane = 0; lane < kShellsPerBlock; ++lane) {
    // Spare lanes and primitives repeat the last real one, so that they take the same branches.
    block.shells[lane] = members[std::min(lane, members.size() - 1)];
    const Shell& shell = basis.shells[block.shells[lane]];
    block.atoms[lane] = shell.atom;
    for (size_t axis = 0; axis < 3; ++axis) block.centre[axis][lane] = centres[shell.atom][axis];
    for (size_t k = 0; k < block.primitives.size(); ++k) {
      const double exponent = basis.exponentsOf(shell)[std::min<size_t>(k, shell.numPrimitives - 1)];
      block.primitives[k].spread[lane] = 1 / exponent;
      if (lane >= members.size() || k >= shell.numPrimitives) continue;
      block.primitives[k].weight[lane] = basis.coefficientsOf(shell)[k] * std::pow(std::numbers::pi / exponent, 1.5) *
                                         std::pow(-2 * exponent, -shell.l);
    }
  }
  return block;
}

}  // namespace

FittingBasis::FittingBasis(Basis shells, std::vector<Vec3> atoms)
    : basis(std::move(shells)), centres(std::move(atoms)), internalIndex(basis.numFunctions) {
  size_t numPlaced = 0;
  for (int l = 0; l <= basis.maxL; ++l) {
    std::vector<uint32_t> members;
    for (uint32_t shell = 0; shell < basis.shells.size(); ++shell) {
      if (basis.shells[shell].l == l) members.push_back(shell);
    }
    std::ranges::stable_sort(members, std::greater(),
                             [&](uint32_t shell) { return basis.shells[shell].numPrimitives; });
    for (size_t first = 0; first < members.size(); first += kShellsPerBlock) {
      const size_t count = std::min(kShellsPerBlock, members.size() - first);
      blocks.push_back(makeBlock(basis, centres, std::span(members).subspan(first, count), numPlaced));
      for (int m = 0; m < numPure(l); ++m) {
        for (size_t i = first; i < first + count; ++i)
          internalIndex[basis.shells[members[i]].firstFunction + m] = numPlaced++;
      }
    }
  }
}

// Shells that are already in the internal order sort into the same blocks again.
FittingBasis FittingBasis::slice(size_t firstBlock, size_t endBlock) const {
  Basis part;
  for (const FittingBlock& block : std::span(blocks).subspan(firstBlock, endBlock - firstBlock)) {
    for (const uint32_t index : std::span(block.shells).first(block.numShells)) {
      const Shell& shell = basis.shells[index];
      part.addShell(shell.atom, shell.l, basis.exponentsOf(shell), basis.coefficientsOf(shell));
    }
  }
  part.numAtoms = basis.numAtoms;
  return {std::move(part), centres};
}

}  // namespace cuest
