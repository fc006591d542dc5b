"""Writes data/conformance/reference.json, the inputs and expected values of `cuest-ts conform`, with PySCF.

conformance/reference.ts gives the layout. Gradients are finite differences, but for those of the built-in functionals.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from grids import Grids, atom_grids
from make_fitting import WB97M, Fit, derivative
from make_pcm import CUTOFF  # and PySCF now applies it as the library does
from make_xc import FUNCTIONALS, Problem
from molecule import Array, Centre, Ecp, EcpShell, Shell, System, ladder, pseudo_random, write_fixture
from numpy.typing import ArrayLike
from pyscf.dft import gen_grid, libxc, numint, radi
from pyscf.solvent import pcm
from pyscf.symm.sph import real_sph_vec

FOLDER = Path(__file__).resolve().parents[2] / "data" / "conformance"

POSITIONS = [[0.1, -0.2, 0.3], [1.5, 0.7, -0.6], [-0.9, 1.3, 0.8]]
SYSTEM = System(
    [
        Centre("O", POSITIONS[0], ladder(2, 0.45, 2)),
        Centre("C", POSITIONS[1], ladder(1, 0.5)),
        Centre("H", POSITIONS[2], ladder(0, 0.3, 2)),
    ]
)
AUXILIARY = System(
    [
        Centre("O", POSITIONS[0], [Shell(0, [3.0]), *ladder(3, 0.9)]),
        Centre("C", POSITIONS[1], ladder(2, 1.0)),
        Centre("H", POSITIONS[2], ladder(1, 0.8)),
    ]
)
UP_TO_G = [Centre("O", POSITIONS[0], ladder(4, 0.6)), Centre("H", POSITIONS[1], ladder(1, 0.4))]

# Smooth, so that cuEST's quadrature reaches the exact integrals.
ECP = Ecp(
    2,
    [EcpShell([2, 2], [1.9, 0.9], [2.4, -0.7]), EcpShell([2, 4], [1.4, 1.7], [-1.6, 0.9])],
    EcpShell([2], [1.2], [-1.1]),
)
ECP_ATOM = 0
GRID = (5, 14)
CAVITY_POINTS = 26
RADII = [2.9, 2.8, 2.2]

NAO = SYSTEM.nao
SKEW_DENSITY = np.round(0.3 * pseudo_random((NAO, NAO), 5), 2)
DENSITY = np.round((SKEW_DENSITY + SKEW_DENSITY.T) / 2 + 0.3 * np.eye(NAO), 3)
XC = Problem(SYSTEM, GRID, 3, 2)
ALPHA, BETA = (XC.scale * pseudo_random((count, NAO), seed) for seed, count in enumerate((3, 2), 1))
RIGHT = np.round(0.5 * pseudo_random((2, 3, NAO), 6), 2)
CHARGE_XYZ = np.array([POSITIONS[1], [0.6, -1.4, 0.9], [-7.0, 4.0, 9.0], [-0.3, 0.5, -0.2]])
CHARGES = np.array([-2.0, 0.7, 1.3, -0.4])
ORIGIN = [0.4, -0.3, 0.2]


def flat(values: ArrayLike, decimals: int = 11) -> list[float]:
    return [value or 0 for value in np.asarray(values).round(decimals).ravel().tolist()]


def gradient(function: Callable[[int, int, float], float], count: int = 3, step: float = 4e-3) -> list[float]:
    """By each of `count` positions; the function takes the index, the axis and the shift."""

    def slope(index: int, axis: int) -> float:
        return derivative(lambda shift: function(index, axis, shift), step)

    return flat([slope(index, axis) for index in range(count) for axis in range(3)])


def with_gradient(matrix: Callable[[System], Array], density: Array, system: System = SYSTEM) -> dict[str, object]:
    return {
        "matrix": flat(matrix(system)),
        "gradient": gradient(lambda *move: float(np.vdot(density, matrix(system.moved(*move))))),
    }


def integrals(name: str, component: int | None = None, sign: int = 1) -> Callable[[System], Array]:
    def matrix(system: System) -> Array:
        with system.mol.with_common_origin(ORIGIN):
            values = sign * system.to_cuest(system.mol.intor(name))
        return values if component is None else np.asarray(values[component])

    return matrix


def potential(system: System, xyz: Array = CHARGE_XYZ) -> Array:
    return system.to_cuest(np.tensordot(CHARGES, system.mol.intor("int1e_grids", grids=xyz), 1))


def one_electron() -> dict[str, object]:
    def with_charge_moved(charge: int, axis: int, shift: float) -> float:
        xyz = CHARGE_XYZ.copy()
        xyz[charge, axis] += shift
        return float(np.vdot(DENSITY, potential(SYSTEM, xyz)))

    moments = [([0, 1, 0], integrals("int1e_r", 1)), ([2, 0, 1], integrals("int1e_rrr", 2))]
    return {
        "overlap": with_gradient(integrals("int1e_ovlp"), DENSITY),
        "kinetic": with_gradient(integrals("int1e_kin"), DENSITY),
        "potential": with_gradient(potential, DENSITY) | {"chargeGradient": gradient(with_charge_moved, len(CHARGES))},
        "multipoles": [{"order": order} | with_gradient(matrix, SKEW_DENSITY) for order, matrix in moments],
        # PySCF differentiates the bra in int1e_ipovlp, and the ket in int1e_cg_irxp.
        "nabla": [with_gradient(integrals("int1e_ipovlp", axis, -1), SKEW_DENSITY) for axis in range(3)],
        "angularMomentum": [with_gradient(integrals("int1e_cg_irxp", axis), SKEW_DENSITY) for axis in range(3)],
    }


def up_to_g(pure: bool) -> dict[str, object]:
    system = System(UP_TO_G, pure)
    matrices = {"overlap": integrals("int1e_ovlp")(system), "potential": potential(system)}
    return {"system": system} | {name: flat(matrix[np.tril_indices(system.nao)]) for name, matrix in matrices.items()}


def ecp_on_grid(system: System, radial_rule: Callable[..., tuple[Array, Array]]) -> Array:
    """By a quadrature of cuEST's size, 80 x 302. Its radial rule is not published."""
    sphere = gen_grid.MakeAngularGrid(302)
    directions, areas = sphere[:, :3], 4 * np.pi * sphere[:, 3]
    projectors = [(each.T * areas[:, None]) @ (each * areas) for each in real_sph_vec(directions, len(ECP.shells) - 1)]
    matrix = np.zeros((NAO, NAO))
    for r, step in zip(*radial_rule(80, 6), strict=True):
        values = system.mol.eval_gto("GTOval", system.mol.atom_coord(ECP_ATOM) + r * directions)
        for shell, kernel in zip([ECP.topShell, *ECP.shells], [np.diag(areas), *projectors], strict=True):
            terms = r ** np.array(shell.radialPowers) * np.exp(-np.array(shell.exponents) * r * r)
            matrix += step * np.dot(shell.coefficients, terms) * values.T @ kernel @ values
    return system.to_cuest(matrix)


def core_potential() -> dict[str, object]:
    system = System([replace(centre, ecp=ECP if i == ECP_ATOM else None) for i, centre in enumerate(SYSTEM.centres)])
    exact = with_gradient(integrals("ECPscalar"), DENSITY, system)
    for rule in (radi.treutler_ahlrichs, radi.mura_knowles, radi.becke):
        on_grid = with_gradient(lambda moved, rule=rule: ecp_on_grid(moved, rule), DENSITY, system)  # type: ignore[misc]
        error = max(np.abs(np.subtract(np.array(on_grid[key]), np.array(exact[key]))).max() for key in exact)
        print(f"ECP by {rule.__name__}: off by {error:.1e}")
        assert error < 1e-8, "the case would be unfair to a library that integrates on a grid"
    return {"atom": ECP_ATOM, **asdict(ECP), **exact}


def fitted(options: dict[str, float]) -> dict[str, object]:
    def coulomb(fit: Fit) -> Array:
        return np.tensordot(np.tensordot(fit.fits, DENSITY), fit.integrals, 1)

    def exchange_energy(fit: Fit) -> float:
        return float(sum(np.vdot(fit.exchange(rows, rows), rows.T @ rows) for rows in (ALPHA, BETA)))

    def moved(*move: Any) -> Fit:
        return Fit(SYSTEM.moved(*move), AUXILIARY.moved(*move), options)

    fit = Fit(SYSTEM, AUXILIARY, options)
    pairs = [(ALPHA, RIGHT[0, :2]), (BETA, np.concatenate([RIGHT[0, 2:], RIGHT[1]]))]
    fits = np.hstack([(left @ fit.fits @ right.T).reshape(AUXILIARY.nao, -1) for left, right in pairs])
    return {
        "exchangeFraction": 1,
        "lrcExchangeFraction": 0,
        "lrcExchangeOmega": 0,
        **options,
        "coulomb": flat(coulomb(fit)),
        "exchange": flat(fit.exchange(ALPHA, ALPHA)),
        "nonsymmetricExchange": flat([fit.exchange(ALPHA, right) for right in RIGHT]),
        "repulsion": flat(fits.T @ fit.operator @ fits, 13),
        "coulombGradient": gradient(lambda *move: float(np.vdot(DENSITY, coulomb(moved(*move))))),
        "exchangeGradient": gradient(lambda *move: exchange_energy(moved(*move))),
    }


def kohn_sham(result: dict[str, Any]) -> dict[str, object]:
    matrices = [result[key][np.tril_indices(NAO)] for key in ("matrix", "alpha", "beta") if key in result]
    return {
        "energy": round(float(result["energy"]), 10),
        "matrices": [flat(matrix, 9) for matrix in matrices],
        "gradient": flat(result["gradient"], 9),
    }


def functional(code: str) -> dict[str, object]:
    omega, long_range, short_less_long = libxc.rsh_coeff(code)
    scale = long_range + short_less_long if omega else libxc.hybrid_coeff(code)
    constants = {"EXCHANGE_SCALE": scale, "LRC_EXCHANGE_SCALE": -short_less_long if omega else 0}
    constants |= {"IS_LRC_HYBRID": int(omega != 0), "IS_VV10": int(libxc.is_nlc(code))}
    if omega:
        constants["LRC_OMEGA"] = omega
    if scale or not omega:
        constants["IS_HYBRID"] = int(scale != 0)
    for (b, c), factor in libxc.nlc_coeff(code):
        constants |= {"VV10_SCALE": factor, "VV10_B": b, "VV10_C": c}
    return {
        "attributes": {name: round(value, 12) for name, value in constants.items()},
        "restricted": kohn_sham(XC.restricted(code, with_gradient=True)),
        "unrestricted": kohn_sham(XC.unrestricted(code, with_gradient=True)),
    }


def partition(system: System) -> tuple[Array, Array]:
    """Points and total weights, atom by atom."""
    grids = Grids(system.mol, GRID)
    points, weights = gen_grid.get_partition(
        system.mol, grids.gen_atomic_grids(system.mol), None, None, gen_grid.stratmann
    )
    return points, weights


def grid_density(system: System, points: Array, left: Array, right: Array) -> Array:
    """Rho, its gradient and tau, with one row for each point."""
    values = numint.eval_ao(system.mol, points, deriv=1, cutoff=1e-300)
    a, b = (values @ system.orbitals_to_pyscf(rows) for rows in (left, right))
    columns = [a[0] * b[0], *(a[0] * b[1:] + a[1:] * b[0]), (a[1:] * b[1:]).sum(axis=0) / 2]
    return np.asarray(np.sum(columns, axis=2).T)


def grid_arrays() -> dict[str, object]:
    points, weights = partition(SYSTEM)
    quadrature = np.concatenate([grid.quadrature()[1] for grid in atom_grids(SYSTEM.mol, GRID)])
    on_grid = np.round(weights[:, None] * grid_density(SYSTEM, points, RIGHT[1], RIGHT[1]), 4)
    values = SYSTEM.transform @ numint.eval_ao(SYSTEM.mol, points, deriv=1, cutoff=1e-300).transpose(0, 2, 1)

    def matrix(v: Array) -> Array:
        half = np.einsum("kpg,gk,qg->pq", values, v[:, :4] * [0.5, 1, 1, 1], values[0])
        return np.asarray(half + half.T + np.einsum("kpg,g,kqg->pq", values[1:], v[:, 4] / 2, values[1:]))

    def response(v: Array, right: Array) -> dict[str, object]:
        def per_point(system: System, shift: Array | float = 0) -> Any:
            return (v * grid_density(system, points + shift, ALPHA, right)).sum(axis=1)

        def along(axis: int) -> float:
            return derivative(lambda shift: per_point(SYSTEM, shift * np.eye(3)[axis]))

        return {
            "basisGradient": gradient(lambda *move: float(per_point(SYSTEM.moved(*move)).sum())),
            "gridGradient": flat(np.transpose([along(axis) for axis in range(3)]), 10),
        }

    def rung(ndim: int) -> dict[str, object]:
        v = on_grid * (np.arange(5) < ndim)
        return {"matrix": flat(matrix(v)), "symmetric": response(v, ALPHA), "nonsymmetric": response(v, RIGHT[0])}

    density = np.round(grid_density(SYSTEM, points, ALPHA, ALPHA), 10)

    def integral(*move: Any) -> float:
        moved_points, moved_weights = partition(SYSTEM.moved(*move))
        return float(moved_weights @ density[:, 0] + np.vdot(on_grid[:, :3], moved_points - points))

    return {
        "atomGrids": [asdict(grid) for grid in atom_grids(SYSTEM.mol, GRID)],
        "points": flat(points, 10),
        "weights": [flat(each, 10) for each in (weights, weights / quadrature, quadrature)],
        "density": flat(density),
        "nonsymmetricDensity": flat(grid_density(SYSTEM, points, ALPHA, RIGHT[0]), 10),
        "potential": flat(on_grid),
        "rungs": [rung(ndim) for ndim in (1, 4, 5)],
        # A short step, since the partition has only three continuous derivatives.
        "response": gradient(integral, step=2e-4),
    }


def solvated(method: str, epsilon: float) -> dict[str, object]:
    def solve(radii: Sequence[float] | Array) -> tuple[Any, float, Array]:
        solvent = pcm.PCM(SYSTEM.mol)
        solvent.method, solvent.eps, solvent.surface_discretization_method = method, epsilon, "ISWIG"
        solvent.lebedev_order = next(order for order, n in gen_grid.LEBEDEV_ORDER.items() if n == CAVITY_POINTS)
        solvent.radii_table = np.zeros(10)
        solvent.radii_table[SYSTEM.mol.atom_charges()] = radii
        solvent.build()
        return solvent, *solvent._get_vind(SYSTEM.density_to_pyscf(DENSITY))

    def by_radius(atom: int) -> float:
        return derivative(lambda shift: solve(RADII + shift * np.eye(3)[atom])[1])

    solvent, energy, matrix = solve(RADII)
    sphere = gen_grid.MakeAngularGrid(CAVITY_POINTS)
    points = (np.array(POSITIONS)[:, None] + np.multiply.outer(RADII, sphere[:, :3])).reshape(-1, 3)
    # PySCF keeps only the active points; this spreads their values over all.
    spread = np.isclose(points[:, None], solvent.surface["grid_coords"]).all(axis=2)
    zetas = pcm.XI[CAVITY_POINTS] / np.outer(RADII, np.sqrt(4 * np.pi * sphere[:, 3])).ravel()
    assert np.allclose(zetas @ spread, solvent.surface["charge_exp"], rtol=1e-13)
    return {
        "cutoff": CUTOFF,
        "epsilon": epsilon,
        "xPrefactor": 0.5 if method == "COSMO" else 0,
        "numAngularPointsPerAtom": [CAVITY_POINTS] * 3,
        "zetas": [pcm.XI[CAVITY_POINTS]] * 3,
        "atomicRadii": RADII,
        "points": flat(points),
        "switching": flat(spread @ solvent.surface["switch_fun"]),
        "pointZetas": flat(zetas),
        "charges": flat(spread @ -solvent._intermediates["q"]),
        "energy": round(float(energy), 11),
        "matrix": flat(SYSTEM.to_cuest(matrix)),
        "gradient": flat(solvent.grad(SYSTEM.density_to_pyscf(DENSITY))),
        "radiiGradient": flat([by_radius(atom) for atom in range(3)]),
    }


def main() -> None:
    arrays = {"density": DENSITY, "skewDensity": SKEW_DENSITY, "alpha": ALPHA, "beta": BETA, "right": RIGHT}
    arrays |= {"chargeXyz": CHARGE_XYZ, "charges": CHARGES, "origin": np.array(ORIGIN)}
    write_fixture(
        "reference",
        {
            "inputs": {"system": SYSTEM, "auxiliary": AUXILIARY} | {k: v.ravel().tolist() for k, v in arrays.items()},
            "oneElectron": one_electron(),
            "upToG": {"pure": up_to_g(True), "cartesian": up_to_g(False)},
            "ecp": core_potential(),
            "fitting": {
                "full": fitted({}),
                "scaled": fitted({"exchangeFraction": 0.25}),
                "rangeSeparated": fitted(WB97M),
            },
            "functionals": {name: functional(code) for name, code in FUNCTIONALS.items()},
            "vv10": {
                "restricted": kohn_sham(XC.nonlocal_correlation(2 * XC.spin_densities[0])),
                "unrestricted": kohn_sham(XC.nonlocal_correlation(XC.spin_densities.sum(axis=0))),
            },
            "grid": grid_arrays(),
            "pcm": {"conductor": solvated("C-PCM", 78.4), "cosmo": solvated("COSMO", 2.3)},
        },
        FOLDER,
    )


if __name__ == "__main__":
    main()
