"""Remakes test/fixtures/potential.json: PySCF's potential matrices of point charges, and their derivatives."""

from collections.abc import Sequence

import numpy as np
from molecule import Array, Centre, Shell, System, ladder, pseudo_random, rounded, write_fixture
from named_basis import named_system

A, B = (0.1, -0.2, 0.3), (1.0, 0.5, -0.9)
WATER: list[tuple[str, Sequence[float]]] = [("O", (0.1, 0.0, 0.2)), ("H", (1.6, 0.3, -0.8)), ("H", (-1.3, 0.4, -0.9))]
DENSITY_SEED, POSITION_SEED, CHARGE_SEED = 1, 2, 3


def potential(system: System, xyz: Array, charges: Array) -> dict[str, Array]:
    """The matrix, and the derivatives of its contraction with a density that is not symmetric."""
    mol = system.mol
    density = system.density_to_pyscf(pseudo_random((system.nao, system.nao), DENSITY_SEED))
    slopes = np.einsum("xkpq,pq,k->kpx", mol.intor("int1e_grids_ip", grids=xyz), density + density.T, charges)
    return {
        "matrix": system.to_cuest(np.tensordot(charges, mol.intor("int1e_grids", grids=xyz), 1)),
        "basisGradient": np.array([-slopes[:, start:end].sum((0, 1)) for _, _, start, end in mol.aoslice_by_atom()]),
        "chargeGradient": slopes.sum(1),
    }


def listed(system: System, positions: Sequence[Sequence[float]]) -> dict[str, object]:
    xyz = np.array(positions)
    charges = pseudo_random(len(xyz), CHARGE_SEED).round(2)
    results = potential(system, xyz, charges)
    inputs = {"system": system, "xyz": xyz.ravel().tolist(), "q": charges.tolist()}
    return inputs | results | {"matrix": rounded(results["matrix"], 11)}


def every_class(pure: bool) -> dict[str, object]:
    """Charges on both centres and along a ray, through the range of the Boys table and beyond."""
    system = System([Centre("X", A, ladder(6, 0.9)), Centre("X", B, ladder(6, 0.5, 2))], pure)
    ray = [[round(x * 0.05 * 1.3**step, 3) for x in (0.6, -0.5, 0.7)] for step in range(27)]
    return listed(system, [A, B, *ray])


def extreme_exponents() -> dict[str, object]:
    def shells(*exponents: float) -> list[Shell]:
        return [Shell(L, [exponent]) for exponent in exponents for L in range(3)]

    contracted = Shell(0, [10.0**power for power in range(-4, 9)], [1.0] * 13)
    system = System([Centre("X", A, shells(1e-4, 1e8)), Centre("X", B, [*shells(1e3), contracted])])
    return listed(system, [A, B, (0.10003, -0.20002, 0.30005), (1.02, 0.49, -0.91), (40, -70, 20), (1e6, 0, -3e5)])


def many_charges(count: int, half_width: float, sample_step: int) -> dict[str, object]:
    system = named_system(WATER, "6-31g")
    results = potential(
        system, half_width * pseudo_random((count, 3), POSITION_SEED), pseudo_random(count, CHARGE_SEED)
    )
    inputs = {"system": system, "count": count, "halfWidth": half_width, "sampleStep": sample_step}
    return inputs | results | {"chargeGradient": results["chargeGradient"][::sample_step]}


def two_waters() -> dict[str, object]:
    """Far enough apart that a threshold drops some shell pairs and some products of primitives."""
    atoms = WATER + [(symbol, (x + 2.0, y + 7.0, z - 3.0)) for symbol, (x, y, z) in WATER]
    return listed(named_system(atoms, "sto-3g"), [position for _, position in atoms] + [(1.0, 3.5, -2.0)])


if __name__ == "__main__":
    write_fixture(
        "potential",
        {
            "pure": every_class(pure=True),
            "cartesian": every_class(pure=False),
            "extremeExponents": extreme_exponents(),
            "manyCharges": many_charges(13001, 15.0, 250),
            "twoWaters": two_waters(),
        },
    )
