"""Writes test/fixtures/pcm.json from PySCF's iSWIG continuum, whose charges have the opposite sign."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from molecule import Centre, System, ladder, pseudo_random, write_fixture
from pyscf.dft.gen_grid import LEBEDEV_ORDER
from pyscf.solvent import pcm

CENTRES = [
    Centre("C", [0.1, -0.2, 0.3], ladder(2, 0.25, primitives=2)),
    Centre("O", [1.7, 1.1, -0.9], ladder(3, 0.35)),
    Centre("H", [-1.5, 0.9, 0.8], ladder(1, 0.15)),
]
RADII = [3.4, 3.1, 2.4]
CUTOFF = 1e-8
PYSCF_SURFACE = pcm.gen_surface


def surface_with_cutoff(*arguments: Any, **options: Any) -> Any:
    """PySCF drops a point when one factor of its switching value is below CUTOFF; the library when the product is."""
    surface = PYSCF_SURFACE(*arguments, **options)
    kept = surface["switch_fun"] >= CUTOFF
    for key in ("grid_coords", "weights", "charge_exp", "switch_fun", "R_vdw", "norm_vec", "area"):
        surface[key] = surface[key][kept]
    surface["gslice_by_atom"] = [[kept[:end].sum() for end in ends] for ends in surface["gslice_by_atom"]]
    return surface


pcm.gen_surface = surface_with_cutoff


def solved(system: System, method: str, epsilon: float, points: int, radii: Sequence[float]) -> tuple[Any, Any]:
    """The solvent and PySCF's form of the density that the tests use."""
    density = 0.4 * np.eye(system.nao) + 0.1 * pseudo_random((system.nao, system.nao), seed=1)
    solvent = pcm.PCM(system.mol)
    solvent.method, solvent.eps, solvent.surface_discretization_method = method, epsilon, "ISWIG"
    solvent.lebedev_order = next(order for order, count in LEBEDEV_ORDER.items() if count == points)
    solvent.radii_table = np.zeros(10)
    solvent.radii_table[system.mol.atom_charges()] = radii
    solvent.build()
    return solvent, system.density_to_pyscf(density + density.T) / 2


def case(pure: bool, method: str, epsilon: float, points: int) -> dict[str, object]:
    system = System(CENTRES, pure)

    def energy_at(atom: int, step: float) -> float:
        solvent, density = solved(system, method, epsilon, points, RADII + step * np.eye(len(RADII))[atom])
        return float(solvent._get_vind(density)[0])

    def by_radius(atom: int, step: float = 1e-3) -> float:
        near, far = (energy_at(atom, k * step) - energy_at(atom, -k * step) for k in (1, 2))
        return (8 * near - far) / (12 * step)

    solvent, density = solved(system, method, epsilon, points, RADII)
    energy, matrix = solvent._get_vind(density)
    return {
        "system": system,
        "cavity": {
            "epsilon": epsilon,
            "cutoff": CUTOFF,
            "xPrefactor": 0.5 if method == "COSMO" else 0,
            "numAngularPointsPerAtom": [points] * len(RADII),
            "zetas": [pcm.XI[points]] * len(RADII),
            "atomicRadii": RADII,
        },
        "energy": energy,
        "matrix": system.to_cuest(matrix),
        "points": solvent.surface["grid_coords"],
        "switching": solvent.surface["switch_fun"],
        "zetas": solvent.surface["charge_exp"],
        "charges": -solvent._intermediates["q"],
        "gradient": solvent.grad(density).ravel(),
        "radiiGradient": np.array([by_radius(atom) for atom in range(len(RADII))]),
    }


if __name__ == "__main__":
    write_fixture("pcm", {"conductor": case(True, "C-PCM", 78.4, 110), "cosmo": case(False, "COSMO", 2.3, 26)})
