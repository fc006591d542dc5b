#pragma once

#include "generated/native/types.h"
#include "kernels/grid/molecular_grid.h"

namespace cuest {

struct AtomGridObject : AtomGridBase {
  using AtomGridBase::AtomGridBase;

  AtomGrid spheres;
};

struct MolecularGridObject : MolecularGridBase {
  MolecularGridObject(const MolecularGridAttributes& values, MolecularGrid laidOut)
      : MolecularGridBase(values), grid(std::move(laidOut)) {}

  MolecularGrid grid;
};

}  // namespace cuest
