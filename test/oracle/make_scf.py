"""Writes test/fixtures/scf.json and examples.json: whole calculations by PySCF, for the driver and the examples."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import scipy.linalg
from grids import Grids
from molecule import Array, write_fixture
from named_basis import named_system
from pyscf import df, dft, gto, mp, qmmm, scf
from pyscf.solvent import pcm

Atoms = Sequence[tuple[str, Sequence[float]]]

ANGSTROM_PER_BOHR = 0.52917720859
LIBXC = {
    "B3LYP": "HYB_GGA_XC_B3LYP",
    "PBE": "GGA_X_PBE,GGA_C_PBE",
    "B97M-V": "MGGA_XC_B97M_V",
    "CAM-B3LYP": "HYB_GGA_XC_CAM_B3LYP",
}
VAN_DER_WAALS_RADII = {1: 1.10, 7: 1.55, 8: 1.52, 53: 1.98}

# In bohr. The first three have no symmetry, so that every component of a gradient is a test.
WATER: Atoms = [("O", [0.02, -0.03, 0.2]), ("H", [0.1, 1.45, -0.9]), ("H", [-0.2, -1.4, -0.95])]
AMIDOGEN: Atoms = [("N", [0.02, -0.03, 0.2]), ("H", [0.1, 1.55, -1.0]), ("H", [-0.2, -1.5, -1.05])]
HYDROGEN_IODIDE: Atoms = [("H", [1.1, 1.9, 2.2]), ("I", [0.1, -0.1, 0.05])]


def atom(symbol: str) -> Atoms:
    return [(symbol, [0, 0, 0])]


def diatomic(first: str, second: str, angstrom: float) -> Atoms:
    return [(first, [0, 0, 0]), (second, [0, 0, angstrom / ANGSTROM_PER_BOHR])]


def read_atoms(path: Path) -> Atoms:
    """The first molecule of a clean XYZ file, converted to bohr."""
    count, _comment, *lines = path.read_text().splitlines()
    rows = [line.split() for line in lines[: int(count)]]
    return [(row[0].capitalize(), [float(x) / ANGSTROM_PER_BOHR for x in row[1:4]]) for row in rows]


def fitted_tensor(mol: gto.Mole, auxmol: gto.Mole, omega: float = 0) -> Array:
    """The factors of 1/r, or of erf(omega r)/r between two Coulomb fits. The fitting shells stay pure."""
    with auxmol.with_range_coulomb(omega):
        values, vectors = scipy.linalg.eigh(auxmol.intor("int2c2e"))
    factors = scipy.linalg.solve(auxmol.intor("int2c2e"), vectors * np.sqrt(values.clip(0))).T
    if mol.cart:
        factors, auxmol = factors @ auxmol.cart2sph_coeff().T, auxmol.copy().set(cart=True)
    return np.asarray(factors @ df.incore.aux_e2(mol, auxmol, aosym="s2ij").T)


def fitting(mol: gto.Mole, atoms: Atoms, name: str = "def2-universal-JKFIT", omega: float = 0) -> df.DF:
    auxmol = named_system(atoms, name).mol
    fit = df.DF(mol, auxmol.basis)
    fit.auxmol, fit._cderi = auxmol, fitted_tensor(mol, auxmol, omega)
    auxmol.omega = omega
    return fit


def mean_field(atoms: Atoms, options: dict[str, Any]) -> Any:
    """What `scf` computes with these options, not yet converged."""
    mol = named_system(atoms, options.get("basis", "def2-SVP"), not options.get("cartesian")).mol
    mol.set(charge=options.get("charge", 0), spin=options.get("multiplicity", 1) - 1).build()
    fit = fitting(mol, atoms)
    if "method" not in options:
        method = (scf.uhf.UHF if mol.spin else scf.hf.RHF)(mol).density_fit(with_df=fit)
    else:
        method = (dft.uks.UKS if mol.spin else dft.rks.RKS)(mol, LIBXC[options["method"]]).density_fit(with_df=fit)
        method.grids = Grids(mol, options.get("grid", "GRID3"))
        method.nlcgrids = Grids(mol, options.get("nonlocalGrid", "GRID1"))
        method.small_rho_cutoff = 0
        if omega := method._numint.rsh_coeff(method.xc)[0]:
            fit._rsh_df[f"{omega:.6f}"] = fitting(mol, atoms, omega=omega)
    if "epsilon" in options:
        pcm.XI[110] = 4.901
        method = method.PCM()
        radii = np.array([1.2 * VAN_DER_WAALS_RADII.get(z, np.nan) / ANGSTROM_PER_BOHR for z in range(119)])
        method.with_solvent.set(method="C-PCM", eps=options["epsilon"], radii_table=radii, lebedev_order=17)
        method.with_solvent.surface_discretization_method = "ISWIG"
    return method.set(conv_tol=1e-12, conv_tol_grad=1e-8, max_cycle=300)


def converged(method: Any) -> Any:
    method.kernel()
    assert method.converged
    return method


def inputs(atoms: Atoms, options: dict[str, Any]) -> dict[str, object]:
    xyz = [x for _, position in atoms for x in position]
    return {"atomicNumbers": [gto.charge(symbol) for symbol, _ in atoms], "xyz": xyz, "options": options}


def case(atoms: Atoms, gradient: bool = True, **options: Any) -> dict[str, object]:
    method = converged(mean_field(atoms, options))
    expected = {
        "energy": method.e_tot,
        "dipole": method.dip_moment(unit="AU", verbose=0),
        "spinSquared": method.spin_square()[0] if method.mol.spin else 0,
        "occupiedEnergies": np.asarray(method.mo_energy)[np.asarray(method.mo_occ) > 0],
        "numOrbitals": np.shape(method.mo_occ)[-1],
    }
    if gradient:
        expected["gradient"] = method.nuc_grad_method().set(grid_response=True).kernel().ravel()
    return inputs(atoms, options) | expected


def lowest_state(atoms: Atoms, **options: Any) -> dict[str, object]:
    """The lowest of the minima that second-order steps and stability analysis reach from three guesses."""

    def minimum(guess: str) -> float:
        method = mean_field(atoms, options).set(init_guess=guess, conv_tol=1e-11, conv_tol_grad=1e-7).newton()
        method.kernel()
        for _ in range(5):
            orbitals, _, stable, _ = method.stability(return_status=True)
            if stable:
                break
            method.kernel(orbitals, method.mo_occ)
        return float(method.e_tot)

    return inputs(atoms, options) | {"lowestEnergy": min(map(minimum, ("minao", "atom", "1e")))}


def polarizability(method: Any) -> Array:
    """By central differences of the dipole in a field."""
    core, position, field = method.get_hcore(), method.mol.intor("int1e_r"), 1e-4

    def dipole(potential: Array) -> Array:
        method.get_hcore = lambda *_: core + potential
        return np.asarray(converged(method.set(conv_tol_grad=1e-10)).dip_moment(unit="AU", verbose=0))

    return np.array([(dipole(field * r) - dipole(-field * r)) / (2 * field) for r in position])


def examples() -> dict[str, dict[str, object]]:
    """The numbers that each example prints, in order."""
    water = read_atoms(Path(__file__).parents[2] / "examples/molecules/water.xyz")
    reference = converged(mean_field(water, {}))
    perturbation = mp.dfmp2.DFMP2(reference).set(with_df=fitting(reference.mol, water, "def2-SVP-RIFIT"))

    sites, charges = np.array([[0.1, 4.35, -3.15], [1.55, 5.3, -3.65], [-1.3, 5.45, -3.5]]), [-0.834, 0.417, 0.417]
    embedded = converged(qmmm.mm_charge(mean_field(water, {}), sites, charges, unit="bohr"))
    slopes = embedded.nuc_grad_method()
    on_charges = slopes.grad_hcore_mm(embedded.make_rdm1()) + slopes.grad_nuc_mm()

    printed = {
        "hartree-fock": [reference.e_tot],
        "ri-mp2": [reference.e_tot, perturbation.kernel()[0]],
        "polarizability": polarizability(mean_field(water, {"basis": "def2-SVPD"})).ravel(),
        "point-charges": [embedded.e_tot, *-slopes.kernel().ravel(), *-on_charges.ravel()],
    }
    return {name: {"printed": np.array(numbers)} for name, numbers in printed.items()}


def main() -> None:
    solvent: dict[str, Any] = {"epsilon": 78.4, "cavityPoints": 110}
    cases = {
        "RHF": case(WATER),
        "RHF in Cartesian shells": case(WATER, False, basis="6-31G*", cartesian=True),
        "RHF for an anion": case(WATER[:2], charge=-1),
        "UHF": case(AMIDOGEN, multiplicity=2),
        "a hybrid on the default grid": case(WATER, method="B3LYP"),
        "UKS without exact exchange": case(AMIDOGEN, multiplicity=2, method="PBE", grid="GRID2"),
        "range separation": case(WATER, False, method="CAM-B3LYP", grid="GRID1"),
        "VV10": case(WATER, method="B97M-V", grid="GRID2"),
        "VV10, unrestricted": case(AMIDOGEN, multiplicity=2, method="B97M-V", grid="GRID1", nonlocalGrid="GRID2"),
        "a core potential in a solvent": case(HYDROGEN_IODIDE, **solvent),
        "UKS in a solvent": case(AMIDOGEN, multiplicity=2, method="B3LYP", grid="GRID1", **solvent),
        "one electron": case(diatomic("H", "H", 1.06), charge=1, multiplicity=2),
        "an empty spin in UKS": case(diatomic("H", "H", 1.5), multiplicity=3, method="B3LYP", grid="GRID1"),
        "no virtual orbital": case(atom("He"), basis="STO-3G"),
        "a nearly dependent basis": case(diatomic("H", "H", 0.1), False, basis="aug-cc-pVTZ"),
        "the iron atom": lowest_state(atom("Fe"), multiplicity=5),
        "the titanium atom": lowest_state(atom("Ti"), multiplicity=3),
        "TiO": lowest_state(diatomic("Ti", "O", 1.62), multiplicity=3),
        "CN, where DIIS fails": lowest_state(diatomic("C", "N", 1.172), multiplicity=2),
        "CH, on request": lowest_state(diatomic("C", "H", 1.12), multiplicity=2, stability=True),
    }
    write_fixture("scf", cases)
    write_fixture("examples", examples())


if __name__ == "__main__":
    main()
