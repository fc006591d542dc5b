"""Writes test/fixtures/fitting.json: density-fitted matrices and gradients from PySCF's integrals.

The fit is written out with dense algebra, so that it shares no step with the library. Gradients are finite differences.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy.linalg
from molecule import Array, Centre, Shell, System, ladder, pseudo_random, rounded, write_fixture
from named_basis import named_system
from pyscf import df

AUXILIARY = "def2-universal-jkfit"
POSITIONS = [(0.1, -0.2, 0.3), (1.3, 0.9, -0.4), (-0.8, 1.4, 1.1)]
WATER: list[tuple[str, Sequence[float]]] = [("O", (0.05, -0.1, 0.2)), ("H", (0.2, 1.45, -0.9)), ("H", (-0.3, -1.5, -1))]
CLUSTER_SHIFTS = [
    (0, 0, 0),
    (4.2, 0.3, 0.1),
    (0.2, 4.9, 0.4),
    (0.4, 0.1, 4.3),
    (4.4, 4.8, 1),
    (4, 0.6, 4.5),
    (19, 3, 2),
]
ORBITAL_SETS = (3, 2)
DENSITY_SCALE, COEFFICIENT_SCALE = 0.5, -0.7

WB97M = {"exchangeFraction": 0.15, "lrcExchangeFraction": 0.85, "lrcExchangeOmega": 0.3}
OPTIONS: dict[str, dict[str, float]] = {
    "Hartree-Fock": {},
    "global hybrid": {"exchangeFraction": 0.25},
    "long range only": {"exchangeFraction": 0, "lrcExchangeFraction": 1, "lrcExchangeOmega": 0.4},
    "short range only": {"exchangeFraction": 0.25, "lrcExchangeFraction": -0.25, "lrcExchangeOmega": 0.11},
    "both ranges": WB97M,
    "relative cutoff": {"fittingCutoff": 1e-4},
    "absolute cutoff": {"fittingCutoff": 1e-2, "fittingRelativeConditioning": 0},
    "cutoff with both ranges": {"fittingCutoff": 1e-4, **WB97M},
}


@dataclass(frozen=True)
class Fit:
    """A density fit with the library's options, on the inputs that test/support/fitting.ts makes too."""

    system: System
    auxiliary: System
    options: dict[str, float]

    @cached_property
    def integrals(self) -> Array:
        """(P|mu nu). PySCF wants both bases Cartesian or both pure."""
        mol, auxmol = self.system.mol, self.auxiliary.mol
        values = df.incore.aux_e2(mol, auxmol.copy().set(cart=mol.cart))
        if mol.cart:
            values = values @ auxmol.cart2sph_coeff()
        return self.system.to_cuest(np.ascontiguousarray(values.transpose(2, 0, 1)))

    @cached_property
    def fits(self) -> Array:
        """The coefficients of the fit of each product mu nu."""
        values, vectors = scipy.linalg.eigh(self.auxiliary.mol.intor("int2c2e"))
        scale = values[-1] if self.options.get("fittingRelativeConditioning", 1) else 1
        kept = values >= self.options.get("fittingCutoff", 1e-12) * scale
        return np.tensordot(vectors[:, kept] / values[kept], np.tensordot(vectors[:, kept].T, self.integrals, 1), 1)

    @cached_property
    def operator(self) -> Array:
        auxmol = self.auxiliary.mol
        matrix = self.options.get("exchangeFraction", 1) * auxmol.intor("int2c2e")
        if "lrcExchangeOmega" in self.options:
            with auxmol.with_range_coulomb(self.options["lrcExchangeOmega"]):
                matrix += self.options["lrcExchangeFraction"] * auxmol.intor("int2c2e")
        return np.asarray(matrix)

    def rows(self, count: int, seed: int) -> Array:
        return np.asarray(pseudo_random((count, self.system.nao), seed) / np.sqrt(self.system.nao))

    def coulomb(self) -> Array:
        return np.tensordot(np.tensordot(self.fits, self.rows(self.system.nao, 1)), self.integrals, 1)

    def exchange(self, left: Array, right: Array) -> Array:
        return np.tensordot(left @ self.fits, np.tensordot(self.operator, right @ self.fits, 1), ([0, 1], [0, 1]))

    def symmetric_exchange(self, count: int) -> Array:
        return self.exchange(self.rows(count, 2), self.rows(count, 2))

    def energy(self, sets: Sequence[int]) -> float:
        total = DENSITY_SCALE * np.vdot(self.coulomb(), self.rows(self.system.nao, 1))
        for orbitals in np.split(self.rows(sum(sets), 2), np.cumsum(sets)[:-1]):
            total += COEFFICIENT_SCALE * np.vdot(self.exchange(orbitals, orbitals), orbitals.T @ orbitals)
        return float(total)

    def displaced(self, shifts: Array) -> "Fit":
        def move(system: System) -> System:
            pairs = zip(system.centres, shifts, strict=True)
            return replace(system, centres=[replace(c, position=list(c.position + shift)) for c, shift in pairs])

        return Fit(move(self.system), move(self.auxiliary), self.options)

    def slope(self, direction: Array, sets: Sequence[int] = ORBITAL_SETS) -> float:
        return derivative(lambda step: self.displaced(step * direction.reshape(-1, 3)).energy(sets))

    def gradient(self) -> Array:
        return np.array([self.slope(direction) for direction in np.eye(3 * len(self.system.centres))])

    def describe(self) -> dict[str, object]:
        return {"system": self.system, "auxiliary": self.auxiliary}


def derivative(f: Callable[[float], float], step: float = 4e-3) -> float:
    """The central difference of order 6 at 0."""
    return sum(w * (f(k * step) - f(-k * step)) for k, w in enumerate((3 / 4, -3 / 20, 1 / 60), 1)) / step


def on_three_centres(shells: Sequence[Sequence[Shell]], pure: bool = True) -> System:
    return System([Centre("H", position, own) for position, own in zip(POSITIONS, shells, strict=True)], pure)


def ladders(highest: Sequence[int], pure: bool) -> Fit:
    orbital = [ladder(L, 0.6 + 0.2 * centre, 1 + (centre == 2)) for centre, L in enumerate(highest)]
    fitting = [ladder(7, 1.3), ladder(7, 1.7), ladder(2, 0.8, 2)]
    return Fit(on_three_centres(orbital, pure), on_three_centres(fitting), {})


def whole_matrices(fit: Fit) -> dict[str, object]:
    return fit.describe() | {"coulomb": rounded(fit.coulomb(), 11), "exchange": rounded(fit.symmetric_exchange(3), 11)}


def probed(fit: Fit, num_orbitals: int = 3) -> dict[str, object]:
    """Each matrix times one vector: every element counts, and the fixture stays small."""
    probe = fit.rows(1, 4)[0]
    return {"coulomb": fit.coulomb() @ probe, "exchange": fit.symmetric_exchange(num_orbitals) @ probe}


def water_case(fit: Fit) -> dict[str, object]:
    left, rights = fit.rows(3, 2), fit.rows(6, 3).reshape(2, 3, -1)
    orbital_fits = (left[:2] @ fit.fits @ rights[0].T).reshape(len(fit.fits), -1)
    return probed(fit) | {
        "options": fit.options,
        "nonsymmetric": np.array([fit.exchange(left, right) for right in rights]) @ fit.rows(1, 4)[0],
        "repulsion": orbital_fits.T @ fit.operator @ orbital_fits,
        "gradient": fit.gradient(),
    }


def named_fit(atoms: Sequence[tuple[str, Sequence[float]]]) -> Fit:
    return Fit(named_system(atoms, "def2-svp"), named_system(atoms, AUXILIARY), {})


def cluster_case() -> dict[str, object]:
    """Waters enough to fill several blocks of every loop, one so far off that screening drops its pairs."""
    fit = named_fit([(symbol, list(np.add(xyz, shift))) for shift in CLUSTER_SHIFTS for symbol, xyz in WATER])
    xyz = [float(x) for centre in fit.system.centres for x in centre.position]
    return probed(fit, 29) | {"xyz": xyz, "slope": fit.slope(pseudo_random(len(xyz), 5) / 4, (19, 10))}


def extreme_fit() -> Fit:
    def spread(exponents: Sequence[float]) -> list[Shell]:
        return [Shell(L, [exponent]) for L in (0, 1) for exponent in exponents]

    orbital = [spread([1e-4, 1.0, 1e8]), spread([1e-2, 1e4]), spread([0.5])]
    return Fit(on_three_centres(orbital), on_three_centres([spread([0.05, 2.0, 1e3])] * 3), {})


def main() -> None:
    water = named_fit(WATER)
    cases: dict[str, dict[str, object]] = {}
    for name, pure, highest in (("pure", True, (6, 3, 1)), ("Cartesian", False, (6, 1, 0))):
        cases[f"{name} elements"] = whole_matrices(ladders(highest, pure))
        fit = ladders((6, 6, 1), pure)
        cases[f"{name} classes"] = fit.describe() | probed(fit) | {"gradient": fit.gradient()}
    cases["extreme exponents"] = whole_matrices(extreme_fit())
    cases["water"] = whole_matrices(water) | {
        "byOptions": {name: water_case(replace(water, options=options)) for name, options in OPTIONS.items()}
    }
    cases["cluster"] = cluster_case()
    write_fixture("fitting", cases)


if __name__ == "__main__":
    main()
