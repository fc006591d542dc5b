"""The library's molecular grids in PySCF: Lebedev spheres, with Stratmann's weights and no size adjustment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from molecule import Array
from pyscf import gto
from pyscf.dft import gen_grid, radi

# The scale of the radial map for H to Kr, one period a line: Treutler and Ahlrichs, J. Chem. Phys. 102, 346 (1995).
RADIAL_SCALES = [
    *(0.8, 0.9),
    *(1.8, 1.4, 1.3, 1.1, 0.9, 0.9, 0.9, 0.9),
    *(1.4, 1.3, 1.3, 1.2, 1.1, 1.0, 1.0, 1.0),
    *(1.5, 1.4, 1.3, 1.2, 1.2, 1.2, 1.2, 1.2, 1.2, 1.1, 1.1, 1.1, 1.1, 1.0, 0.9, 0.9, 0.9, 0.9),
]


@dataclass(frozen=True)
class Level:
    """One of the pruned grids GRID1 to GRID5."""

    first_period_spheres: int
    first_period_points: int
    later_period_points: int
    beyond_krypton: tuple[int, int]


LEVELS = {
    "GRID1": Level(20, 50, 110, (50, 194)),
    "GRID2": Level(25, 110, 194, (55, 302)),
    "GRID3": Level(30, 194, 302, (60, 434)),
    "GRID4": Level(35, 302, 434, (65, 770)),
    "GRID5": Level(45, 434, 770, (75, 1202)),
}

# A name from LEVELS, or the number of spheres and of points on each.
GridName = str | tuple[int, int]


@dataclass(frozen=True)
class AtomGrid:
    """The arguments of cuestAtomGridCreate."""

    radialNodes: Sequence[float]
    radialWeights: Sequence[float]
    numAngularPoints: Sequence[int]

    def quadrature(self) -> tuple[Array, Array]:
        """The points about the origin, and their weights before the partition."""
        rules = [gen_grid.MakeAngularGrid(count) for count in self.numAngularPoints]
        radii = np.repeat(self.radialNodes, self.numAngularPoints)
        weights = 4 * np.pi * np.repeat(self.radialWeights, self.numAngularPoints)
        table = np.concatenate(rules)
        return radii[:, None] * table[:, :3], weights * table[:, 3]


def sphere_sizes(atomic_number: int, name: GridName) -> list[int]:
    """The points of each sphere, from the nucleus outwards."""
    if not isinstance(name, str):
        return [name[1]] * name[0]
    level = LEVELS[name]
    if atomic_number > len(RADIAL_SCALES):
        return sphere_sizes(atomic_number, level.beyond_krypton)
    period = int(np.searchsorted([2, 10, 18], atomic_number))
    count = level.first_period_spheres + 5 * period
    outer = level.later_period_points if period else level.first_period_points
    return [14] * (count // 3) + [50] * (count // 2 - count // 3) + [outer] * (count - count // 2)


def atom_grid(atomic_number: int, name: GridName) -> AtomGrid:
    """A centre without a nucleus, number 0, has the radial scale 1, as the elements beyond krypton do."""
    sizes = sphere_sizes(atomic_number, name)
    scale = RADIAL_SCALES[atomic_number - 1] if 1 <= atomic_number <= len(RADIAL_SCALES) else 1.0
    nodes, steps = (scale * values for values in radi.treutler_ahlrichs(len(sizes), 0))
    return AtomGrid(nodes.tolist(), (nodes**2 * steps).tolist(), sizes)


def atom_grids(mol: gto.Mole, name: GridName) -> list[AtomGrid]:
    return [atom_grid(gto.charge(mol.atom_pure_symbol(atom)), name) for atom in range(mol.natm)]


class Grids(gen_grid.Grids):  # type: ignore[misc]
    """For a method's `grids` or `nlcgrids`; set its `small_rho_cutoff` to 0, or PySCF will drop points."""

    _keys = frozenset({"grid_name"})

    def __init__(self, mol: gto.Mole, name: GridName) -> None:
        super().__init__(mol)
        self.grid_name = name
        self.becke_scheme = gen_grid.stratmann
        self.radii_adjust = None

    def gen_atomic_grids(self, mol: gto.Mole, *_: object, **__: object) -> dict[str, tuple[Array, Array]]:
        by_label = {mol.atom_symbol(atom): grid for atom, grid in enumerate(atom_grids(mol, self.grid_name))}
        return {label: grid.quadrature() for label, grid in by_label.items()}
