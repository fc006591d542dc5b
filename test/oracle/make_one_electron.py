"""Writes test/fixtures/one-electron.json: overlap, kinetic and property matrices."""

import itertools

import numpy as np
from molecule import Array, Centre, Shell, System, ladder, rounded, write_fixture

FIRST, SECOND, THIRD = [0.1, -0.2, 0.3], [0.9, 0.7, -0.8], [-1.1, 0.8, 0.6]
ORIGIN = [0.4, -0.3, 0.2]


def overlap_and_kinetic(system: System, decimals: int) -> dict[str, object]:
    def matrix(name: str) -> object:
        return rounded(system.to_cuest(system.mol.intor(name)), decimals)

    return {"system": system, "overlap": matrix("int1e_ovlp"), "kinetic": matrix("int1e_kin")}


def every_class(pure: bool) -> dict[str, object]:
    centres = [Centre("C", FIRST, ladder(6, 0.5, primitives=2)), Centre("O", SECOND, ladder(6, 0.8))]
    return overlap_and_kinetic(System(centres, pure), decimals=11)


def extreme_exponents() -> dict[str, object]:
    shells = [Shell(L, [exponent]) for exponent in (1e-4, 1.0, 1e8) for L in (0, 1)]
    return overlap_and_kinetic(System([Centre("C", FIRST, shells), Centre("O", SECOND, shells)]), decimals=14)


def properties(pure: bool) -> dict[str, object]:
    """PySCF differentiates the bra in int1e_ipovlp, and the ket in int1e_cg_irxp."""
    centres = [
        Centre("C", FIRST, ladder(2, 0.4, 2)),
        Centre("O", SECOND, ladder(1, 0.7)),
        Centre("H", THIRD, ladder(0)),
    ]
    system = System(centres, pure)
    with system.mol.with_common_origin(ORIGIN):

        def matrices(name: str) -> Array:
            return system.to_cuest(system.mol.intor(name))

        return {
            "system": system,
            "origin": ORIGIN,
            "multipoles": [
                {"order": [0, 1, 0], "matrix": matrices("int1e_r")[1]},
                {"order": [1, 0, 1], "matrix": matrices("int1e_rr")[2]},
                {"order": [1, 2, 1], "matrix": matrices("int1e_rrrr")[9 + 3 + 2]},
            ],
            "nabla": list(-matrices("int1e_ipovlp")),
            "angularMomentum": list(matrices("int1e_cg_irxp")),
        }


def highest_multipole() -> dict[str, object]:
    """Order 30 with g functions, by Gauss-Hermite quadrature of PySCF's values: exact for single primitives."""
    order = [13, 9, 8]
    system = System([Centre("C", FIRST, ladder(4, 1.4)), Centre("H", SECOND, ladder(0, 1.9))])
    mol, starts = system.mol, system.mol.ao_loc_nr()
    nodes, weights = np.polynomial.hermite.hermgauss(20)
    cube = np.array(list(itertools.product(nodes, repeat=3)))
    cube_weights = np.prod(list(itertools.product(weights * np.exp(nodes**2), repeat=3)), axis=1)
    matrix = np.empty((mol.nao, mol.nao))
    for i, j in itertools.product(range(mol.nbas), repeat=2):
        a, b = mol.bas_exp(i)[0], mol.bas_exp(j)[0]
        points = (a * mol.bas_coord(i) + b * mol.bas_coord(j)) / (a + b) + cube / np.sqrt(a + b)
        values = mol.eval_gto("GTOval", points, cutoff=1e-300)
        operator = cube_weights * np.prod((points - ORIGIN) ** order, axis=1) / (a + b) ** 1.5
        rows, columns = slice(*starts[i : i + 2]), slice(*starts[j : j + 2])
        matrix[rows, columns] = (values[:, rows].T * operator) @ values[:, columns]
    return {"system": system, "origin": ORIGIN, "order": order, "matrix": rounded(system.to_cuest(matrix), 10)}


write_fixture(
    "one-electron",
    {
        "pure": every_class(pure=True),
        "cartesian": every_class(pure=False),
        "extremeExponents": extreme_exponents(),
        "pureProperties": properties(pure=True),
        "cartesianProperties": properties(pure=False),
        "highestMultipole": highest_multipole(),
    },
)
