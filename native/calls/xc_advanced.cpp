#include "generated/native/calls.h"
#include "kernels/grid/partition.h"
#include "kernels/xc/passes.h"
#include "native/objects/xc.h"

namespace cuest::calls {
namespace {

Approximation approximationOf(cuestXCAdvancedComputeParametersApproximation_t approximation) {
  if (approximation == CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_LDA) return Approximation::kLda;
  return approximation == CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_GGA ? Approximation::kGga : Approximation::kMetaGga;
}

// `orbitals` is one set, or a left and a right one.
template <class Call, class... Orbitals>
Work<> density(const Call& call, Arena& arena, Orbitals... orbitals) {
  const BlockedGrid& grid = call.plan->blocked;
  return [&call, &grid, orbitals..., density = Density(arena, grid, call.numOccupied, sizeof...(orbitals)),
          pass = FieldPass(arena, grid)]() mutable {
    density.assign(orbitals...);
    pass.run(grid.blocks(), approximationOf(call.approximation), {&density, 1}, call.outGridDensity);
  };
}

template <class Call, class... Orbitals>
Work<> derivative(const Call& call, Arena& arena, Orbitals... orbitals) {
  const BlockedGrid& grid = call.plan->blocked;
  return [&call, &grid, orbitals..., density = Density(arena, grid, call.numOccupied, sizeof...(orbitals)),
          pass = GradientPass(arena, grid)]() mutable {
    const Approximation approximation = approximationOf(call.approximation);
    density.assign(orbitals...);
    clearOnAllWorkers(call.outGridGradient);
    pass.run(grid.blocks(), approximation, storedPotential(call.gridXCPotential, approximation), {&density, 1},
             call.outBasisGradient, call.outGridGradient);
  };
}

}  // namespace

Work<> xcIntegrationGridCompute(const XCIntegrationGridComputeCall& call, Arena&) {
  return [&call] {
    auto out = call.outGridPoints.begin();
    for (const Vec3& point : call.plan->blocked.grid().points) out = std::ranges::copy(point, out).out;
  };
}

Work<> xcIntegrationWeightCompute(const XCIntegrationWeightComputeCall& call, Arena&) {
  return [&call] {
    const MolecularGrid& grid = call.plan->blocked.grid();
    if (call.weightType == CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_TOTAL) {
      for (size_t point = 0; point < grid.numPoints(); ++point) call.outGridWeights[point] = grid.totalWeight(point);
    } else {
      const bool isBecke = call.weightType == CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_BECKE;
      std::ranges::copy(isBecke ? grid.partitionWeights : grid.quadratureWeights, call.outGridWeights.begin());
    }
  };
}

Work<> xcDensityCompute(const XCDensityComputeCall& call, Arena& temporary) {
  return density(call, temporary, call.coefficientMatrix);
}

Work<> xcNonsymmetricDensityCompute(const XCNonsymmetricDensityComputeCall& call, Arena& temporary) {
  return density(call, temporary, call.leftCoefficientMatrix, call.rightCoefficientMatrix);
}

Work<> xcPotentialCompute(const XCPotentialComputeCall& call, Arena& temporary) {
  return [&call, pass = MatrixPass(temporary, call.plan->blocked, 1,
                                   call.variableBufferSize.deviceBufferSizeInBytes)]() mutable {
    const Approximation approximation = approximationOf(call.approximation);
    pass.run(call.plan->blocked.blocks(), approximation, storedPotential(call.gridXCPotential, approximation),
             {&call.outXCPotentialMatrix, 1});
  };
}

Work<> xcDerivativeCompute(const XCDerivativeComputeCall& call, Arena& temporary) {
  return derivative(call, temporary, call.coefficientMatrix);
}

Work<> xcNonsymmetricDerivativeCompute(const XCNonsymmetricDerivativeComputeCall& call, Arena& temporary) {
  return derivative(call, temporary, call.leftCoefficientMatrix, call.rightCoefficientMatrix);
}

Work<> xcGridDerivativeCompute(const XCGridDerivativeComputeCall& call, Arena& temporary) {
  const MolecularGrid& grid = call.plan->blocked.grid();
  return [&call, &grid, partition = Partition(temporary, grid.numAtoms())]() mutable {
    std::ranges::fill(call.outGradient, 0);
    partition.addGridResponse(grid, call.gridXCEnergy, call.gridGradient, call.outGradient);
  };
}

}  // namespace cuest::calls
