#include "native/objects/ecp.h"

#include "generated/native/calls.h"
#include "generated/native/limits.h"
#include "kernels/ecp/integrals.h"
#include "native/objects/basis.h"

namespace cuest::calls {
namespace {

static_assert(limits::kMaxProjectorL <= kMaxProjectorL);

const EcpChannel& channelOf(const ECPShellObject& shell, uint64_t expectedL, const std::string& argument) {
  if (shell.attributes.L == expectedL) return shell.terms;
  throw Refusal(CUEST_STATUS_EXCEPTION, argument + " has L = " + std::to_string(shell.attributes.L) +
                                            ", but must have L = " + std::to_string(expectedL));
}

void requireDistinct(std::span<const uint64_t> activeIndices, size_t numAtoms) {
  std::vector<bool> taken(numAtoms);
  for (const uint64_t atom : activeIndices) {
    if (taken[atom])
      throw Refusal(CUEST_STATUS_INVALID_ARGUMENT, "activeIndices names atom " + std::to_string(atom) + " twice");
    taken[atom] = true;
  }
}

}  // namespace

std::shared_ptr<ECPShellBase> ecpShellCreate(const ECPShellCreateCall& call) {
  const auto shell =
      std::make_shared<ECPShellObject>(ECPShellAttributes{.L = call.L, .numPrimitive = call.numPrimitive});
  for (size_t i = 0; i < call.numPrimitive; ++i) {
    // Files fill an empty channel with such a term.
    if (call.coefficients[i] == 0) continue;
    shell->terms.push_back({static_cast<int>(call.radialPowers[i]), call.coefficients[i], call.exponents[i]});
  }
  return shell;
}

std::shared_ptr<ECPAtomBase> ecpAtomCreate(const ECPAtomCreateCall& call) {
  if (call.numElectrons % 2 != 0) {
    throw Refusal(CUEST_STATUS_EXCEPTION,
                  "numElectrons is " + std::to_string(call.numElectrons) + ", but must be even");
  }
  const auto atom =
      std::make_shared<ECPAtomObject>(ECPAtomAttributes{.maxL = call.numShells, .numElectron = call.numElectrons});
  for (size_t l = 0; l < call.numShells; ++l) {
    atom->potential.projectors.push_back(channelOf(*call.shells[l], l, "shells[" + std::to_string(l) + "]"));
  }
  atom->potential.local = channelOf(*call.topShell, call.numShells, "topShell");
  return atom;
}

Work<std::shared_ptr<ECPIntPlanBase>> ecpIntPlanCreate(const ECPIntPlanCreateCall& call, Arena&, Arena&) {
  const Basis& basis = call.basis->upTo(limits::kMaxOrbitalL, "basis");
  requireDistinct(call.activeIndices, basis.numAtoms);
  return [&] {
    const auto plan = std::make_shared<ECPIntPlanObject>(ECPIntPlanAttributes{
        .numActiveAtom = call.numECPAtoms,
        .numElectron = 0,
        .maxL = 0,
        .numRadialPoint = call.parameters.radialNumPoint,
        .numSphericalPoint = call.parameters.sphericalNumPoint,
        .numPoint = call.parameters.radialNumPoint * call.parameters.sphericalNumPoint,
    });
    plan->ecp = {basis, toPoints(call.xyzCPU), {}};
    for (size_t i = 0; i < call.numECPAtoms; ++i) {
      const ECPAtomObject& atom = *call.activeAtoms[i];
      plan->ecp.centres.push_back({call.activeIndices[i], atom.potential});
      plan->attributes.numElectron += atom.attributes.numElectron;
      plan->attributes.maxL = std::max(plan->attributes.maxL, atom.attributes.maxL);
    }
    return plan;
  };
}

Work<> ecpCompute(const ECPComputeCall& call, Arena& temporary) {
  return
      [&, scratch = EcpScratch(temporary, call.plan->ecp)] { ecpMatrix(call.plan->ecp, scratch, call.outECPMatrix); };
}

Work<> ecpDerivativeCompute(const ECPDerivativeComputeCall& call, Arena& temporary) {
  return [&, scratch = EcpScratch(temporary, call.plan->ecp)] {
    ecpGradient(call.plan->ecp, call.densityMatrix, scratch, call.outGradient);
  };
}

}  // namespace cuest::calls
