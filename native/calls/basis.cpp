#include "native/objects/basis.h"

#include <bit>

#include "generated/native/calls.h"

namespace cuest {

const Basis& AOBasisObject::upTo(int maxL, const char* argument) const {
  if (basis.maxL <= maxL) return basis;
  throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT, std::string(argument) +
                                                       " has a shell with L = " + std::to_string(basis.maxL) +
                                                       ", but the limit here is " + std::to_string(maxL));
}

namespace calls {
namespace {

void requireNoGaps(const Basis& basis) {
  std::vector<unsigned> present(basis.numAtoms);  // one bit for each L
  for (const Shell& shell : basis.shells) present[shell.atom] |= 1u << shell.l;
  for (size_t atom = 0; atom < basis.numAtoms; ++atom) {
    if (std::has_single_bit(present[atom] + 1)) continue;
    throw Refusal(CUEST_STATUS_EXCEPTION, "shells has none with L = " + std::to_string(std::countr_one(present[atom])) +
                                              " on atom " + std::to_string(atom) + ", but has higher ones");
  }
}

Basis assemble(const AOBasisCreateCall& call) {
  Basis basis;
  basis.pure = call.shells.front()->attributes.isPure;
  auto next = call.shells.begin();
  for (size_t atom = 0; atom < call.numAtoms; ++atom) {
    for (size_t i = 0; i < call.numShellsPerAtom[atom]; ++i) {
      const AOShellObject& shell = **next++;
      if (shell.attributes.isPure != basis.pure) {
        throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT, "shells mixes pure and Cartesian shells");
      }
      basis.addShell(atom, static_cast<int>(shell.attributes.L), shell.exponents, shell.coefficients);
    }
  }
  return basis;
}

}  // namespace

std::shared_ptr<AOShellBase> aoShellCreate(const AOShellCreateCall& call) {
  const uint64_t pure = numPure(static_cast<int>(call.L)), cartesian = numCartesian(static_cast<int>(call.L));
  const auto shell = std::make_shared<AOShellObject>(AOShellAttributes{
      .isPure = call.isPure != 0,
      .L = call.L,
      .numPrimitive = call.numPrimitive,
      .numAO = call.isPure ? pure : cartesian,
      .numPure = pure,
      .numCart = cartesian,
  });
  shell->exponents.assign(call.exponents.begin(), call.exponents.end());
  shell->coefficients.assign(call.coefficients.begin(), call.coefficients.end());
  return shell;
}

Work<std::shared_ptr<AOBasisBase>> aoBasisCreate(const AOBasisCreateCall& call, Arena&, Arena&) {
  return [basis = assemble(call)] {
    requireNoGaps(basis);
    uint64_t numCart = 0;
    for (const Shell& shell : basis.shells) numCart += numCartesian(shell.l);
    const auto object = std::make_shared<AOBasisObject>(AOBasisAttributes{
        .isPure = basis.pure,
        .isCart = !basis.pure,
        .isMixed = false,
        .numAtom = basis.numAtoms,
        .numShell = basis.shells.size(),
        .numAO = basis.numFunctions,
        .numCart = numCart,
        .numPrimitive = basis.exponents.size(),
        .maxL = static_cast<uint64_t>(basis.maxL),
    });
    object->basis = basis;
    return object;
  };
}

}  // namespace calls
}  // namespace cuest
