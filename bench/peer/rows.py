"""PySCF's side of each row of bench/rows.ts.

A row sets up, and returns the work to time and a function that turns its result into our side's values.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from molecule import Array
from pyscf.dft.numint import NumInt
from pyscf.grad import rks as rks_gradient
from stage import Stage

Values = dict[str, Any]
Work = tuple[Callable[[], Any], Callable[[Any], Values]]

PBE = "GGA_X_PBE,GGA_C_PBE"
R2SCAN = "MGGA_X_R2SCAN,MGGA_C_R2SCAN"
B97M_V = "MGGA_XC_B97M_V"
B3LYP = "HYB_GGA_XC_B3LYP"


def matrix_of(stage: Stage) -> Callable[[Array], Values]:
    return lambda matrix: {"matrix": stage.system.to_cuest(matrix)}


def energy_and_matrix_of(stage: Stage) -> Callable[[Any], Values]:
    """For the tuples that end with an energy and a matrix."""
    return lambda result: {"energy": result[-2], "matrix": stage.system.to_cuest(result[-1])}


def grid_gradient_of(stage: Stage) -> Callable[[Any], Values]:
    """For the pairs of the grid's response and the derivative matrices."""
    return lambda result: {"gradient": result[0] + stage.basis_gradient(result[1])}


def potential(stage: Stage) -> Work:
    blocks = stage.charge_blocks()

    def run() -> Any:
        return sum(stage.mol.intor("int1e_grids", grids=sites, hermi=1).T @ q for sites, q in blocks)

    return run, matrix_of(stage)


def potential_gradient(stage: Stage) -> Work:
    blocks, density = stage.charge_blocks(), stage.density

    def run() -> list[Array]:
        return [
            q * np.einsum("xgpq,pq->xpg", stage.mol.intor("int1e_grids_ip", grids=sites), density)
            for sites, q in blocks
        ]

    def values(parts: list[Array]) -> Values:
        slopes = 2 * np.concatenate(parts, axis=2)
        return {"basisGradient": -stage.by_atom(slopes.sum(axis=2)), "chargeGradient": slopes.sum(axis=1).T}

    return run, values


def df_plan(stage: Stage) -> Work:
    return stage.fitting, lambda fit: matrix_of(stage)(fit.get_jk(stage.density, with_k=False)[0])


def df_coulomb(stage: Stage) -> Work:
    fit, density = stage.fitting(), stage.density
    return lambda: fit.get_jk(density, with_k=False)[0], matrix_of(stage)


def df_exchange(stage: Stage) -> Work:
    fit, density = stage.fitting(), stage.density
    return lambda: fit.get_jk(density, with_j=False)[1], lambda both_spins: matrix_of(stage)(both_spins / 2)


def df_gradient(stage: Stage) -> Work:
    run = partial(stage.hartree_fock().nuc_grad_method().get_veff, stage.mol, stage.density)
    return run, lambda derivatives: {"gradient": stage.basis_gradient(derivatives) + derivatives.aux}


def grid(stage: Stage) -> Work:
    def values(grids: Any) -> Values:
        gaussians = (np.exp(-((grids.coords - centre) ** 2).sum(axis=1)) for centre in stage.mol.atom_coords())
        return {"integrals": [grids.weights @ gaussian for gaussian in gaussians]}

    return stage.grids, values


def xc(functional: str, stage: Stage) -> Work:
    return partial(NumInt().nr_rks, stage.mol, stage.grids(), functional, stage.density), energy_and_matrix_of(stage)


def xc_gradient(stage: Stage) -> Work:
    arguments = NumInt(), stage.mol, stage.grids(), PBE, stage.density
    return partial(rks_gradient.get_vxc_full_response, *arguments), grid_gradient_of(stage)


def vv10(stage: Stage) -> Work:
    arguments = stage.mol, stage.grids("nonlocalGrid"), B97M_V, stage.density
    return partial(NumInt().nr_nlc_vxc, *arguments), energy_and_matrix_of(stage)


def vv10_gradient(stage: Stage) -> Work:
    arguments = NumInt(), stage.mol, stage.grids("nonlocalGrid"), B97M_V, stage.density
    return partial(rks_gradient.get_nlc_vxc_full_response, *arguments), grid_gradient_of(stage)


def pcm(stage: Stage) -> Work:
    return partial(stage.solvent()._get_vind, stage.density), energy_and_matrix_of(stage)


def pcm_gradient(stage: Stage) -> Work:
    return partial(stage.solvent().grad, stage.density), lambda gradient: {"gradient": gradient}


def scf_and_gradient(stage: Stage) -> Work:
    def run() -> Values:
        method = stage.kohn_sham(B3LYP).run(conv_tol=1e-9, conv_tol_grad=1e-5)
        if not method.converged:
            raise RuntimeError("PySCF did not converge")
        return {"energy": method.e_tot, "convergedGradient": method.nuc_grad_method().set(grid_response=True).kernel()}

    return run, dict


ROWS: dict[str, Callable[[Stage], Work]] = {
    "potential": potential,
    "potential-gradient": potential_gradient,
    "df-plan": df_plan,
    "df-coulomb": df_coulomb,
    "df-exchange": df_exchange,
    "df-gradient": df_gradient,
    "grid": grid,
    "xc-gga": partial(xc, PBE),
    "xc-meta-gga": partial(xc, R2SCAN),
    "xc-gradient": xc_gradient,
    "vv10": vv10,
    "vv10-gradient": vv10_gradient,
    "pcm": pcm,
    "pcm-gradient": pcm_gradient,
    "scf-and-gradient": scf_and_gradient,
}
