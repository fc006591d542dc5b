"""Describes a molecule once, for both PySCF and the library, and writes the fixtures that hold PySCF's results.

Lengths are in bohr. test/support/systems.ts reads what `write_fixture` writes.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
from numpy.typing import ArrayLike, NDArray
from pyscf import gto

Array = NDArray[np.float64]

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"


@dataclass(frozen=True)
class Shell:
    """A contracted shell, with coefficients as a basis file gives them."""

    L: int
    exponents: Sequence[float]
    coefficients: Sequence[float] = (1.0,)

    def normalised_coefficients(self) -> Array:
        """The coefficients of the bare Gaussians that give a pure function, and x^L, norm 1."""
        radial = gto.gto_norm(self.L, np.array(self.exponents)) * np.array(self.coefficients)
        overlap = gto.gaussian_int(2 * self.L + 2, np.add.outer(self.exponents, self.exponents))
        return np.asarray(radial * racah_factor(self.L) / math.sqrt(radial @ overlap @ radial))


@dataclass(frozen=True)
class EcpShell:
    """The sum of coefficient * r^(power - 2) * exp(-exponent * r^2)."""

    radialPowers: Sequence[int]
    exponents: Sequence[float]
    coefficients: Sequence[float]


@dataclass(frozen=True)
class Ecp:
    """A core potential: projectors for L = 0, 1, ... and the local part."""

    numElectrons: int
    shells: Sequence[EcpShell]
    topShell: EcpShell


@dataclass(frozen=True)
class Centre:
    """An atom, or with the symbol "X" a centre without a nucleus."""

    symbol: str
    position: Sequence[float]
    shells: Sequence[Shell]
    ecp: Ecp | None = None


@dataclass(frozen=True)
class System:
    """Centres with their shells, in the order in which the library gets them."""

    centres: Sequence[Centre]
    pure: bool = True

    @cached_property
    def mol(self) -> gto.Mole:
        """The same functions in PySCF's order and normalisation, as a neutral molecule of lowest spin."""
        labelled = {f"{centre.symbol}{index}": centre for index, centre in enumerate(self.centres)}
        return gto.M(
            atom=[(label, tuple(centre.position)) for label, centre in labelled.items()],
            basis={label: _pyscf_shells(centre.shells) for label, centre in labelled.items()},
            ecp={label: _pyscf_ecp(centre.ecp) for label, centre in labelled.items() if centre.ecp},
            unit="bohr",
            cart=not self.pure,
            spin=None,
            verbose=0,
        )

    @cached_property
    def transform(self) -> Array:
        """T, whose row i expands the library's function i in the functions of `mol`."""
        per_centre = []
        for centre in self.centres:
            blocks = [_shell_transform(shell.L, self.pure) for shell in centre.shells]
            column_l = np.repeat([shell.L for shell in centre.shells], [len(block) for block in blocks])
            per_centre.append(scipy.linalg.block_diag(*blocks)[:, np.argsort(column_l, kind="stable")])
        return np.asarray(scipy.linalg.block_diag(*per_centre))

    @property
    def nao(self) -> int:
        return len(self.transform)

    def to_cuest(self, matrices: Array) -> Array:
        """PySCF's operator matrices (the last two axes) over the library's functions."""
        return self.transform @ matrices @ self.transform.T

    def density_to_pyscf(self, density: Array) -> Array:
        return self.transform.T @ density @ self.transform

    def orbitals_to_pyscf(self, rows: Array) -> Array:
        """The library's (orbitals x nao) as PySCF's (nao x orbitals)."""
        return self.transform.T @ rows.T

    def moved(self, atom: int, axis: int, step: float) -> "System":
        centres = list(self.centres)
        centres[atom] = replace(centres[atom], position=list(centres[atom].position + step * np.eye(3)[axis]))
        return replace(self, centres=centres)

    def describe(self) -> dict[str, object]:
        """The arguments with which the library builds this system."""
        return {
            "pure": self.pure,
            "symbols": [centre.symbol for centre in self.centres],
            "xyz": [float(x) for centre in self.centres for x in centre.position],
            "charges": self.mol.atom_charges().tolist(),
            "shells": [[_describe_shell(shell) for shell in centre.shells] for centre in self.centres],
            "ecps": [{"atom": atom, **asdict(centre.ecp)} for atom, centre in enumerate(self.centres) if centre.ecp],
        }


def racah_factor(L: int) -> float:
    """The ratio of a spherical harmonic of norm 1 to the library's solid harmonic on the unit sphere."""
    return math.sqrt((2 * L + 1) / (4 * math.pi))


def _shell_transform(L: int, pure: bool) -> Array:
    if not pure:
        # PySCF includes the angular factor in Cartesian s and p functions only.
        return np.eye((L + 1) * (L + 2) // 2) * (1.0 if L < 2 else racah_factor(L))
    # The library has m = 0, +1, -1, +2, ...; PySCF has m = -L ... +L, except that p is x, y, z.
    places = [2, 0, 1] if L == 1 else [L + (i + 1) // 2 * (1 if i % 2 else -1) for i in range(2 * L + 1)]
    return np.eye(2 * L + 1)[places]


def _describe_shell(shell: Shell) -> dict[str, object]:
    coefficients = shell.normalised_coefficients().tolist()
    return {"L": shell.L, "exponents": [float(a) for a in shell.exponents], "coefficients": coefficients}


def _pyscf_shells(shells: Sequence[Shell]) -> list[list[object]]:
    ordered = sorted(shells, key=lambda shell: shell.L)
    return [[shell.L, *map(list, zip(shell.exponents, shell.coefficients, strict=True))] for shell in ordered]


def _pyscf_ecp(ecp: Ecp) -> list[object]:
    def by_power(shell: EcpShell) -> list[list[list[float]]]:
        terms = list(zip(shell.radialPowers, shell.exponents, shell.coefficients, strict=True))
        return [[[a, c] for n, a, c in terms if n == power] for power in range(max(shell.radialPowers) + 1)]

    return [ecp.numElectrons, [[L, by_power(shell)] for L, shell in enumerate([ecp.topShell, *ecp.shells], -1)]]


def ladder(max_l: int, exponent: float = 0.9, primitives: int = 1) -> list[Shell]:
    """One shell for each L up to max_l, no two with the same exponents."""
    return [
        Shell(
            L,
            [round(exponent * (1 + 0.11 * L) * 2.7**k, 6) for k in range(primitives)],
            [round(0.7**k, 6) for k in range(primitives)],
        )
        for L in range(max_l + 1)
    ]


def pseudo_random(shape: int | tuple[int, ...], seed: int) -> Array:
    """Numbers in (-1, 1) that `pseudoRandom` in systems.ts repeats bit for bit, so that no fixture stores them."""
    modulus, multiplier = 2**31 - 1, 48271
    state = (seed * 1000003 + 12345) % modulus
    values = np.empty(shape)
    for index in range(values.size):
        state = state * multiplier % modulus
        values.flat[index] = 2 * state / modulus - 1
    return values


def rounded(values: ArrayLike, decimals: int = 12) -> dict[str, object]:
    """An expected array as a fixture holds it. Of a symmetric or antisymmetric matrix, only the lower triangle."""
    array = np.asarray(values, dtype=np.float64)
    stored: dict[str, object] = {"shape": list(array.shape)}
    if array.ndim == 2 and array.shape[0] == array.shape[1]:
        for sign in (1, -1):
            if np.abs(array - sign * array.T).max() < 10.0**-decimals:
                stored["transposeSign"] = sign
                array = array[np.tril_indices(len(array))]
                break
    return stored | {"values": [round(value, decimals) or 0 for value in array.ravel().tolist()]}


def _encode(value: Any) -> object:
    if isinstance(value, System):
        return value.describe()
    if isinstance(value, np.ndarray):
        return rounded(value)
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"a fixture cannot hold a {type(value).__name__}")


def write_fixture(name: str, cases: Mapping[str, Mapping[str, object]], folder: Path = FIXTURES) -> None:
    """Writes folder/name.json, one line for each field of each case.

    At any depth, a System is stored as its description and a NumPy array as `rounded` gives it. Numbers and lists are
    stored exactly: pass inputs as lists.
    """

    def compact(value: object) -> str:
        return json.dumps(value, default=_encode, separators=(",", ":"), allow_nan=False)

    def case_text(fields: Mapping[str, object]) -> str:
        return "{\n" + ",\n".join(f"    {compact(key)}: {compact(value)}" for key, value in fields.items()) + "\n  }"

    path = folder / f"{name}.json"
    folder.mkdir(parents=True, exist_ok=True)
    path.write_text("{\n" + ",\n".join(f"  {compact(key)}: {case_text(case)}" for key, case in cases.items()) + "\n}\n")
    print(f"{path.name}: {path.stat().st_size // 1000} kB")
