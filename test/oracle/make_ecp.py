"""Writes test/fixtures/ecp.json: core-potential matrices.

Real potentials come from PySCF. Its fixed radial grids do not resolve extreme exponents, so those cases are integrated
here by brute force, over PySCF's function values on a graded three-dimensional grid.
"""

from collections.abc import Sequence

import numpy as np
from molecule import Array, Centre, Ecp, EcpShell, Shell, System, ladder, rounded, write_fixture
from named_basis import named_centre
from pyscf.symm.sph import real_sph_vec

CORE, NEIGHBOUR, THIRD = [0.1, -0.2, 0.3], [0.9, 0.7, -0.8], [-1.1, 0.8, 0.6]


def panels(edges: Array, points: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights between each two edges."""
    nodes, weights = np.polynomial.legendre.leggauss(points)
    halves = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + halves * (1 + nodes)).ravel(), (halves * weights).ravel()


def sphere_grid(pole: Array, finest: float) -> tuple[Array, Array]:
    """Directions and weights, with polar angles graded down to `finest` at the pole."""
    angles, weights = panels(
        np.concatenate([[0], np.geomspace(finest, 0.4, 1 + round(np.log2(0.4 / finest))), np.linspace(1, np.pi, 4)]), 16
    )
    azimuths = np.arange(36) * np.pi / 18
    across = np.linalg.svd(pole[None])[2][1:]
    ring = np.stack([np.cos(azimuths), np.sin(azimuths)], axis=1) @ across
    directions = np.cos(angles)[:, None, None] * pole + np.sin(angles)[:, None, None] * ring
    return directions.reshape(-1, 3), np.repeat(weights * np.sin(angles) * np.pi / 18, len(azimuths))


def times_r_squared(shell: EcpShell, r: float) -> float:
    return float(
        np.dot(shell.coefficients, r ** np.array(shell.radialPowers) * np.exp(-np.array(shell.exponents) * r * r))
    )


def brute_force(system: System) -> Array:
    """The potential is on the first centre. Only the first two may have tight functions."""
    core, neighbour = system.centres[:2]
    assert core.ecp
    offset = np.subtract(neighbour.position, core.position)
    distance = np.linalg.norm(offset)
    width = min(0.8, max(max(shell.exponents) for shell in neighbour.shells) ** -0.5)
    gaps = width / 2 * 2.0 ** np.arange(round(np.log2(2 / width)))
    edges = np.unique([0, *np.geomspace(2e-5, 1, 17), *(distance - gaps), *(distance + gaps), *np.geomspace(1, 70, 20)])
    directions, areas = sphere_grid(offset / distance, width / 4)
    harmonics = real_sph_vec(directions, len(core.ecp.shells) - 1)
    matrix = np.zeros((system.nao, system.nao))
    for r, weight in zip(*panels(edges, 14), strict=True):
        values = system.mol.eval_gto("GTOval", core.position + r * directions, cutoff=1e-300)
        weighted = values * areas[:, None]
        matrix += weight * times_r_squared(core.ecp.topShell, r) * values.T @ weighted
        for shell, of_degree in zip(core.ecp.shells, harmonics, strict=True):
            projections = of_degree @ weighted
            matrix += weight * times_r_squared(shell, r) * projections.T @ projections
    return system.to_cuest(matrix)


def channel(powers: Sequence[int], exponents: Sequence[float], scale: float) -> EcpShell:
    """Terms of alternating sign and of about the size of `scale`. Tight ones are stronger, so as to be seen."""
    strengths = [a ** ((n - 2) / 2) * max(a, 1) ** 0.5 for n, a in zip(powers, exponents, strict=True)]
    return EcpShell(powers, exponents, [float(f"{scale * (-0.8) ** k * s:.4g}") for k, s in enumerate(strengths)])


def synthetic(powers: Sequence[int], exponents: Sequence[float], projectors: int) -> Ecp:
    """Each channel pairs the powers with the exponents in another way."""
    shells = [channel(np.roll(powers, L).tolist(), exponents, 3 - 0.4 * L) for L in range(projectors + 1)]
    return Ecp(2, shells[:-1], shells[-1])


def by_brute_force(centres: Sequence[Centre], pure: bool = True) -> dict[str, object]:
    system = System(centres, pure)
    return {"system": system, "matrix": rounded(brute_force(system), 11)}


def by_pyscf(centres: Sequence[Centre]) -> dict[str, object]:
    system = System(centres)
    return {"system": system, "matrix": rounded(system.to_cuest(system.mol.intor("ECPscalar")), 11)}


def every_class(pure: bool) -> dict[str, object]:
    """Orbitals to i and projectors to h. A Cartesian basis has its high shells off the core only, to keep it small."""
    ecp = synthetic([0, 1, 2, 3, 4], [1.3, 0.4, 2.9, 0.7, 5.1], 6)
    core = Centre("C", CORE, ladder(6 if pure else 3, 0.6, primitives=2), ecp)
    return by_brute_force([core, Centre("O", NEIGHBOUR, ladder(6, 0.7))], pure)


def small(ecp: Ecp) -> dict[str, object]:
    neighbours = [Centre("O", NEIGHBOUR, ladder(2, 0.8, 2)), Centre("H", THIRD, ladder(1, 0.03))]
    return by_brute_force([Centre("C", CORE, ladder(2, 0.02), ecp), *neighbours])


def extreme_orbitals() -> dict[str, object]:
    shells = [Shell(L, [exponent]) for exponent in (1e-4, 1e4, 1e8) for L in (0, 1)]
    core = Centre("C", CORE, shells, synthetic([2, 1, 4], [0.3, 1.1, 0.6], 3))
    return by_brute_force([core, Centre("O", NEIGHBOUR, [*shells, *ladder(4, 300.0)[2:]])])


write_fixture(
    "ecp",
    {
        "def2": by_pyscf([named_centre("I", CORE, "def2-svp"), named_centre("Ag", [2.9, 3.1, -2.2], "def2-svp")]),
        "lanl2dz": by_pyscf([named_centre("H", [1.5, 1.4, -1.3], "lanl2dz"), named_centre("Au", CORE, "lanl2dz")]),
        "pure": every_class(pure=True),
        "cartesian": every_class(pure=False),
        "diffusePotential": small(synthetic([0, 1, 2, 3, 4], [0.01, 0.011, 0.013, 0.02, 0.05], 3)),
        "tightPotential": small(synthetic([0, 1, 2, 3, 4], [1e7, 3e6, 1e5, 2e3, 1e7], 3)),
        "highPowers": small(synthetic([5, 6, 7, 8], [0.9, 2.2, 0.5, 7.0], 2)),
        "extremeOrbitals": extreme_orbitals(),
    },
)
