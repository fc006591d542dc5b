"""Remakes test/fixtures/xc.json: exchange-correlation and VV10 energies, matrices and gradients by PySCF."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property, partial

import numpy as np
from grids import GridName, Grids, atom_grids
from molecule import Array, Centre, Shell, System, ladder, pseudo_random, write_fixture
from named_basis import named_system
from pyscf.dft import gen_grid, numint
from pyscf.grad import rks as rks_gradient
from pyscf.grad import uks as uks_gradient

# Keyed by the last word of the enum's members.
FUNCTIONALS = {
    "B3LYP1": "HYB_GGA_XC_B3LYP",
    "B3LYP5": "0.2*HF + 0.08*LDA_X + 0.72*GGA_X_B88, 0.81*GGA_C_LYP + 0.19*LDA_C_VWN",
    "B97": "HYB_GGA_XC_B97",
    "BLYP": "GGA_X_B88,GGA_C_LYP",
    "M06L": "MGGA_X_M06_L,MGGA_C_M06_L",
    "PBE": "GGA_X_PBE,GGA_C_PBE",
    "PBE0": "HYB_GGA_XC_PBEH",
    "R2SCAN": "MGGA_X_R2SCAN,MGGA_C_R2SCAN",
    "SVWN5": "LDA_X,LDA_C_VWN",
    "B97MV": "MGGA_XC_B97M_V",
    "LCWPBE": "HYB_GGA_XC_LC_WPBE_WHS",
    "WB97X": "HYB_GGA_XC_WB97X",
    "WB97XV": "HYB_GGA_XC_WB97X_V",
    "WB97MV": "HYB_MGGA_XC_WB97M_V",
    "LCWPBEH": "HYB_GGA_XC_LC_WPBEH_WHS",
    "CAMB3LYP": "HYB_GGA_XC_CAM_B3LYP",
    "HSE06": "HYB_GGA_XC_HSE06",
    "M06": "HYB_MGGA_X_M06,MGGA_C_M06",
    "M062X": "HYB_MGGA_X_M06_2X,MGGA_C_M06_2X",
}
ONE_OF_EACH_RUNG = ["SVWN5", "PBE", "R2SCAN"]
VV10 = FUNCTIONALS["B97MV"]  # b = 6, C = 0.01
VV10_BETA = (3 / 6**2) ** 0.75 / 32

POSITIONS = [[0.1, -0.2, 0.3], [1.7, 0.6, -0.4], [-0.9, 1.5, 0.8]]
OXYGEN = [Shell(0, [9.0, 1.9], [0.4, 0.7]), Shell(0, [0.4]), Shell(1, [2.4, 0.55], [0.4, 0.7]), Shell(2, [0.9])]
HYDROGEN = [Shell(0, [1.9, 0.3], [0.3, 0.8])]
SMALL = [Centre("O", POSITIONS[0], OXYGEN), Centre("H", POSITIONS[1], HYDROGEN), Centre("H", POSITIONS[2], HYDROGEN)]

INTEGRATOR = numint.NumInt()

# PySCF's grid response ignores the grid's cutoff when it screens shells, which costs it up to 1e-8.
CUTOFF = 1e-30
gen_grid.make_mask = partial(gen_grid.make_mask, cutoff=CUTOFF)


@dataclass(frozen=True)
class Problem:
    """A system on a grid, with orbitals that test/support/grids.ts makes again from their counts."""

    system: System
    grid_name: GridName
    num_alpha: int
    num_beta: int
    scale: float = 0.5

    @cached_property
    def grids(self) -> Grids:
        grids = Grids(self.system.mol, self.grid_name)
        grids.cutoff = CUTOFF
        grids.build()
        return grids

    @cached_property
    def spin_densities(self) -> Array:
        counts = (self.num_alpha, self.num_beta)
        orbitals = [self.scale * pseudo_random((count, self.system.nao), seed) for seed, count in enumerate(counts, 1)]
        return np.array([self.system.density_to_pyscf(rows.T @ rows) for rows in orbitals])

    def describe(self) -> dict[str, object]:
        """Atoms of one element share an atom grid."""
        symbols = [centre.symbol for centre in self.system.centres]
        grids = dict(zip(symbols, map(asdict, atom_grids(self.system.mol, self.grid_name)), strict=True))
        orbitals = {"numAlpha": self.num_alpha, "numBeta": self.num_beta, "scale": self.scale}
        return {"system": self.system, "atomGrids": grids, "orbitals": orbitals}

    def digest(self, matrix: Array) -> Array:
        """A small matrix whole; of a large one, its product with a vector."""
        converted = self.system.to_cuest(matrix)
        return converted if len(matrix) <= 20 else converted @ pseudo_random(len(matrix), 3)

    def gradient(self, response: Array, matrices: Array, densities: Array) -> Array:
        """The grid's response, plus the motion of the functions, whose matrices are (spins x 3 x nao x nao)."""
        per_function = 2 * np.einsum("sxij,sij->ix", matrices, densities)
        return response + np.add.reduceat(per_function, self.system.mol.aoslice_by_atom()[:, 2])

    def restricted(self, code: str, with_gradient: bool = False) -> dict[str, object]:
        arguments = (self.system.mol, self.grids, code, 2 * self.spin_densities[0])
        _, energy, matrix = INTEGRATOR.nr_rks(*arguments)
        result = {"energy": energy, "matrix": self.digest(matrix)}
        if with_gradient:
            response, matrices = rks_gradient.get_vxc_full_response(INTEGRATOR, *arguments)
            result["gradient"] = self.gradient(response, matrices[None], 2 * self.spin_densities[:1])
        return result

    def unrestricted(self, code: str, with_gradient: bool = False) -> dict[str, object]:
        arguments = (self.system.mol, self.grids, code, self.spin_densities)
        _, energy, (alpha, beta) = INTEGRATOR.nr_uks(*arguments)
        result = {"energy": energy, "alpha": self.digest(alpha)}
        if self.num_beta:
            result["beta"] = self.digest(beta)
        if with_gradient:
            response, matrices = uks_gradient.get_vxc_full_response(INTEGRATOR, *arguments)
            result["gradient"] = self.gradient(response, matrices, self.spin_densities)
        return result

    def nonlocal_correlation(self, total: Array) -> dict[str, object]:
        arguments = (self.system.mol, self.grids, VV10, total)
        _, energy, matrix = INTEGRATOR.nr_nlc_vxc(*arguments)
        response, matrices = rks_gradient.get_nlc_vxc_full_response(INTEGRATOR, *arguments)
        # PySCF's gradient, unlike its energy, has a term -beta rho at the points below its density threshold.
        for points, _, weight_derivatives in rks_gradient.grids_response_cc(self.grids):
            rho = INTEGRATOR.eval_rho(self.system.mol, INTEGRATOR.eval_ao(self.system.mol, points), total)
            response += VV10_BETA * weight_derivatives @ np.where(rho < 1e-8, rho, 0)
        gradient = self.gradient(response, matrices[None], total[None])
        return {"energy": energy, "matrix": self.digest(matrix), "gradient": gradient}

    def case(self, names: Sequence[str], with_gradient: bool = True, with_vv10: bool = False) -> dict[str, object]:
        case = self.describe()
        case["restricted"] = {name: self.restricted(FUNCTIONALS[name], with_gradient) for name in names}
        case["unrestricted"] = {name: self.unrestricted(FUNCTIONALS[name], with_gradient) for name in names}
        if with_vv10:
            case["vv10Restricted"] = self.nonlocal_correlation(2 * self.spin_densities[0])
            case["vv10Unrestricted"] = self.nonlocal_correlation(self.spin_densities.sum(axis=0))
        return case


def water_chain() -> System:
    """Six waters over 30 bohr: most blocks of points see only some of the shells."""
    places = np.array(POSITIONS) + np.arange(6)[:, None, None] * [5.6, 0.9, -0.7] + 0.2 * pseudo_random((6, 3, 3), 4)
    return named_system(list(zip("OHH" * 6, places.reshape(-1, 3).tolist(), strict=True)), "def2-svp")


def all_shells(pure: bool) -> System:
    return System([Centre("O", POSITIONS[0], ladder(6, 0.6, 2)), Centre("H", POSITIONS[1], ladder(2, 0.4))], pure)


def main() -> None:
    ghosts = [Centre("X", [0.9, -1.1, 1.2], HYDROGEN), Centre("X", [40.0, 3.0, -2.0], HYDROGEN)]
    extreme = [Shell(0, [1e8]), Shell(0, [1e-4]), Shell(1, [1e8]), Shell(1, [1e-4]), *HYDROGEN]
    one_electron = Problem(System([Centre("H", POSITIONS[0], HYDROGEN)]), (30, 6), 1, 0, 1.0)
    ghost_problem = Problem(System([*SMALL, *ghosts]), (12, 26), 3, 2)
    # No electron is on the far ghost.
    ghost_problem.spin_densities[:, -1, :] = ghost_problem.spin_densities[:, :, -1] = 0

    write_fixture(
        "xc",
        {
            "small": Problem(System(SMALL), (12, 26), 4, 3).case(list(FUNCTIONALS), with_vv10=True),
            "pure": Problem(all_shells(True), (12, 50), 3, 40, 0.2).case(ONE_OF_EACH_RUNG),
            "cartesian": Problem(all_shells(False), (12, 50), 3, 60, 0.2).case(ONE_OF_EACH_RUNG),
            "chain": Problem(water_chain(), "GRID1", 5, 80, 0.1).case(ONE_OF_EACH_RUNG, with_vv10=True),
            "ghosts": ghost_problem.case(["PBE", "WB97MV"], with_vv10=True),
            "extremeExponents": Problem(System([Centre("O", POSITIONS[0], extreme), SMALL[1]]), (75, 26), 4, 3).case(
                ONE_OF_EACH_RUNG
            ),
            "oneElectron": one_electron.describe()
            | {"unrestricted": {name: one_electron.unrestricted(code) for name, code in FUNCTIONALS.items()}},
        },
    )


if __name__ == "__main__":
    main()
