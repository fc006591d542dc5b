"""Writes test/fixtures/files.json: .npy files as NumPy saves them, and basis data from PySCF's own library."""

import base64
import io
import json
from pathlib import Path
from typing import Any

import numpy as np
from pyscf import gto


def saved(array: Any, version: tuple[int, int] | None = None) -> str:
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version)
    return base64.b64encode(stream.getvalue()).decode()


def npy_files() -> dict[str, dict[str, str]]:
    block = np.arange(24).reshape(2, 3, 4)
    types = ["<f8", ">f8", "<f4", "<f2", "<i8", ">i4", "<u2", "|i1"]
    return {
        "blocks": {
            **{name: saved(block.astype(name)) for name in types},
            "column-major": saved(np.asfortranarray(block, float)),
            "version 2": saved(block.astype(float), (2, 0)),
            "version 3": saved(block.astype(float), (3, 0)),
        },
        "others": {
            "scalar": saved(np.array(2.5)),
            "empty": saved(np.zeros((0, 3))),
            "flags": saved(np.array([True, False])),
            "complex": saved(np.array([1j])),
            "text": saved(np.array(["H"])),
            "objects": saved(np.array([None])),
            "records": saved(np.zeros(1, [("x", float)])),
            "huge": saved(np.array([2**53 + 1])),
        },
    }


def normalized_shells(basis: str, symbol: str) -> list[dict[str, Any]]:
    """PySCF's coefficients multiply spherical harmonics of norm 1, ours Racah's."""
    mol = gto.M(atom=[(symbol, (0, 0, 0))], basis=basis, spin=None, verbose=0)
    shells = []
    for index in range(mol.nbas):
        momentum, exponents = int(mol.bas_angular(index)), mol.bas_exp(index)
        radial = mol.bas_ctr_coeff(index)[:, 0] * gto.gto_norm(momentum, exponents)
        coefficients = radial * np.sqrt((2 * momentum + 1) / (4 * np.pi))
        shells.append({"L": momentum, "exponents": exponents.tolist(), "coefficients": coefficients.tolist()})
    return shells


def main() -> None:
    cases = [("def2-SVP", "O"), ("def2-QZVP", "C"), ("def2-TZVP", "I"), ("def2-universal-JKFIT", "H")]
    fixture = {
        "npy": npy_files(),
        "shells": [[basis, gto.charge(symbol), normalized_shells(basis, symbol)] for basis, symbol in cases],
        "iodineEcp": gto.basis.load_ecp("def2-SVP", "I"),
    }
    (Path(__file__).parent.parent / "fixtures" / "files.json").write_text(json.dumps(fixture) + "\n")


if __name__ == "__main__":
    main()
