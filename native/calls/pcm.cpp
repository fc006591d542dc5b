#include "native/objects/pcm.h"

#include <cmath>

#include "generated/native/calls.h"
#include "kernels/grid/lebedev.h"

namespace cuest::calls {
namespace {

std::span<const SpherePoint> cavityRule(std::span<const uint64_t> counts, size_t atom) {
  const auto rule = lebedevRule(counts[atom]);
  const auto refuse = [&](const char* reason) {
    throw Refusal(CUEST_STATUS_EXCEPTION, "numAngularPointsPerAtom[" + std::to_string(atom) + "] is " +
                                              std::to_string(counts[atom]) + ", " + reason);
  };
  if (rule.empty()) refuse("which is the size of no Lebedev rule");
  if (std::ranges::any_of(rule, [](const SpherePoint& point) { return point.weight <= 0; })) {
    refuse("whose rule has negative weights and so gives no Gaussian widths");
  }
  return rule;
}

// Solves for the charges, reports them, and lets `finish` compute the call's own output.
template <class Call, class Finish>
Work<> reactionWork(const Call& call, Arena& temporary, Finish finish) {
  return [&call, finish, reaction = PcmReaction(temporary, call.plan->pcm, call.plan->intPlan->pairs())] {
    const SolverLimits limits{call.parameters.convergenceThreshold, call.parameters.maxIterations};
    const auto [energy, convergence] = reaction.solve(call.densityMatrix, call.inQ, limits, call.outQ);
    if (!std::isfinite(energy + convergence.residual)) {
      throw Refusal(CUEST_STATUS_EXCEPTION, "the surface charges overflowed: densityMatrix or inQ is too large");
    }
    finish(reaction);
    call.outPCMResults->attributes = {
        .pcmDielectricEnergy = energy,
        .convergedResidual = convergence.residual,
        .numIterationsTaken = convergence.iterations,
        .converged = convergence.converged,
    };
  };
}

}  // namespace

Work<std::shared_ptr<PCMIntPlanBase>> pcmIntPlanCreate(const PCMIntPlanCreateCall& call, Arena& persistent, Arena&) {
  const std::vector<Vec3>& centres = call.intPlan->pairs().centres;
  size_t numPoints = 0;
  for (size_t atom = 0; atom < centres.size(); ++atom)
    numPoints += cavityRule(call.numAngularPointsPerAtom, atom).size();
  return [&, pcm = PcmPlan(persistent, numPoints)]() mutable {
    std::vector<CavitySphere> spheres;
    for (size_t atom = 0; atom < centres.size(); ++atom) {
      spheres.push_back({centres[atom], call.atomicRadii[atom], call.zetas[atom], call.effectiveNuclearCharges[atom],
                         lebedevRule(call.numAngularPointsPerAtom[atom])});
    }
    pcm.build(std::move(spheres), call.parameters.cutoff,
              (call.epsilon - 1) / (call.epsilon + call.parameters.xPrefactor));
    return std::make_shared<PCMIntPlanObject>(call.intPlan, std::move(pcm));
  };
}

Work<> pcmPotentialCompute(const PCMPotentialComputeCall& call, Arena& temporary) {
  return reactionWork(call, temporary,
                      [&](const PcmReaction& reaction) { reaction.potential(call.outPCMPotentialMatrix); });
}

Work<> pcmDerivativeCompute(const PCMDerivativeComputeCall& call, Arena& temporary) {
  return reactionWork(call, temporary, [&](const PcmReaction& reaction) {
    reaction.nuclearGradient(call.densityMatrix, call.outPCMGradient);
  });
}

Work<> pcmRadiiDerivativeCompute(const PCMRadiiDerivativeComputeCall& call, Arena& temporary) {
  return reactionWork(call, temporary, [&](const PcmReaction& reaction) {
    reaction.radiiGradient(call.densityMatrix, call.outPCMRadiiGradient);
  });
}

Work<> pcmIntegrationGridCompute(const PCMIntegrationGridComputeCall& call, Arena&) {
  return [&] {
    for (const SurfacePoint& point : call.plan->pcm.points)
      std::ranges::copy(point.position, &call.outGridPoints[3 * point.index]);
  };
}

Work<> pcmIntegrationWeightCompute(const PCMIntegrationWeightComputeCall& call, Arena&) {
  const bool zetas = call.weightType == CUEST_PCMINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_ZETA;
  return [&call, zetas] {
    for (const SurfacePoint& point : call.plan->pcm.points)
      call.outGridWeights[point.index] = zetas ? point.zeta : point.switching;
  };
}

}  // namespace cuest::calls
