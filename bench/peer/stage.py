"""The PySCF objects that the rows start from, on the basis, grids, cavity and orbitals of our side."""

import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from grids import Grids
from molecule import Array, Centre, Ecp, EcpShell, Shell, System
from pyscf import df, dft, lib, scf
from pyscf.dft.gen_grid import LEBEDEV_ORDER
from pyscf.solvent import pcm

# Enough that PySCF keeps its fitted tensor in memory, as we do.
MAX_MEMORY_MB = 12000
# PySCF stores each charge's integrals, so it takes the charges in blocks.
CHARGES_PER_BLOCK = 200


def to_ecp(ecp: dict[str, Any]) -> Ecp:
    parts = [EcpShell(s["radialPowers"], s["exponents"], s["coefficients"]) for s in [*ecp["shells"], ecp["topShell"]]]
    return Ecp(ecp["numElectrons"], parts[:-1], parts[-1])


def to_centre(centre: dict[str, Any]) -> Centre:
    shells = [Shell(**shell) for shell in centre["shells"]]
    return Centre(centre["symbol"], centre["position"], shells, to_ecp(centre["ecp"]) if "ecp" in centre else None)


class Stage:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.job = json.loads((folder / "job.json").read_text())
        self.system = System([to_centre(centre) for centre in self.job["centres"]])
        self.mol = self.system.mol.build(charge=self.job["charge"], spin=0, max_memory=MAX_MEMORY_MB)
        self.fitting_basis = System([to_centre(centre) for centre in self.job["fittingCentres"]]).mol.basis

    @cached_property
    def density(self) -> Array:
        """Tagged with its orbitals, which lets PySCF take its faster paths."""
        orbitals = self.system.orbitals_to_pyscf(np.load(self.folder / "orbitals.npy"))
        occupations = np.full(orbitals.shape[1], 2.0)
        tagged: Array = lib.tag_array(2 * orbitals @ orbitals.T, mo_coeff=orbitals, mo_occ=occupations)
        return tagged

    def charge_blocks(self) -> list[tuple[Array, Array]]:
        sites, charges = np.load(self.folder / "sites.npy"), np.load(self.folder / "charges.npy")
        starts = range(0, len(charges), CHARGES_PER_BLOCK)
        return [(sites[i : i + CHARGES_PER_BLOCK], charges[i : i + CHARGES_PER_BLOCK]) for i in starts]

    def fitting(self) -> df.DF:
        return df.DF(self.mol, self.fitting_basis).build()

    def hartree_fock(self) -> Any:
        return scf.RHF(self.mol).density_fit(with_df=self.fitting())

    def kohn_sham(self, functional: str) -> Any:
        method = dft.RKS(self.mol, functional).density_fit(self.fitting_basis)
        return method.set(grids=Grids(self.mol, self.job["grid"]), small_rho_cutoff=0)

    def grids(self, setting: str = "grid") -> Grids:
        grids = Grids(self.mol, self.job[setting])
        grids.build(with_non0tab=True)
        return grids

    def solvent(self) -> pcm.PCM:
        cavity, points = self.job["cavity"], self.job["cavityPoints"]
        pcm.XI[points] = cavity["zetas"][0]
        radii = np.zeros(119)
        radii[[self.mol.atom_charge(a) + self.mol.atom_nelec_core(a) for a in range(self.mol.natm)]] = cavity[
            "atomicRadii"
        ]
        solvent = pcm.PCM(self.mol).set(method="C-PCM", eps=self.job["epsilon"], radii_table=radii)
        solvent.surface_discretization_method = "ISWIG"
        solvent.lebedev_order = next(order for order, count in LEBEDEV_ORDER.items() if count == points)
        solvent.build()
        return solvent

    def by_atom(self, per_function: Array) -> Array:
        """Sums (3 x functions) over each atom's functions, to (atoms x 3)."""
        return np.array([per_function[:, start:end].sum(axis=1) for *_, start, end in self.mol.aoslice_by_atom()])

    def basis_gradient(self, derivatives: Array) -> Array:
        """The gradient from PySCF's matrices, which differentiate the bra alone."""
        return self.by_atom(2 * np.einsum("xpq,pq->xp", derivatives, self.density))
