#include "native/objects/grid.h"

#include "generated/native/calls.h"
#include "generated/native/limits.h"
#include "kernels/grid/partition.h"

namespace cuest::calls {
namespace {

MolecularGridAttributes summarize(std::span<const Ref<AtomGridObject>> atomGrids) {
  MolecularGridAttributes summary{};
  for (const auto& atomGrid : atomGrids) {
    const AtomGridAttributes& atom = atomGrid->attributes;
    ++summary.numAtom;
    summary.numPoint += atom.numPoint;
    summary.numRadialPoint += atom.numRadialPoint;
    summary.maxPoint = std::max(summary.maxPoint, atom.numPoint);
    summary.maxRadialPoint = std::max(summary.maxRadialPoint, atom.numRadialPoint);
    summary.maxAngularPoint = std::max(summary.maxAngularPoint, atom.maxAngularPoint);
    if (summary.numPoint > limits::kMaxGridPoints) {
      throw Refusal(CUEST_STATUS_UNSUPPORTED_ARGUMENT,
                    "atomGrid has more than " + numberText(limits::kMaxGridPoints) + " points in all");
    }
  }
  return summary;
}

}  // namespace

std::shared_ptr<AtomGridBase> atomGridCreate(const AtomGridCreateCall& call) {
  AtomGrid spheres;
  for (size_t i = 0; i < call.numRadialPoints; ++i) {
    spheres.push_back({call.radialNodes[i], call.radialWeights[i], call.numAngularPoints[i]});
  }
  const auto object = std::make_shared<AtomGridObject>(AtomGridAttributes{
      .numPoint = countPoints(spheres),
      .numRadialPoint = call.numRadialPoints,
      .maxAngularPoint = std::ranges::max(call.numAngularPoints),
  });
  object->spheres = std::move(spheres);
  return object;
}

Work<std::shared_ptr<MolecularGridBase>> molecularGridCreate(const MolecularGridCreateCall& call, Arena& persistent,
                                                             Arena& temporary) {
  const MolecularGridAttributes summary = summarize(call.atomGrid);
  std::vector<const AtomGrid*> atomGrids;
  for (const auto& atomGrid : call.atomGrid) atomGrids.push_back(&atomGrid->spheres);
  const auto object = std::make_shared<MolecularGridObject>(summary, MolecularGrid(persistent, atomGrids));
  return [&call, object, atomGrids, partition = Partition(temporary, call.numAtoms)]() mutable {
    object->grid.build(atomGrids, toPoints(call.xyz), partition);
    return object;
  };
}

}  // namespace cuest::calls
