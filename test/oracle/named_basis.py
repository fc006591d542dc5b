"""Atoms in the sets of the Basis Set Exchange. Apart from molecule.py, so that the benchmark needs only PySCF."""

from collections.abc import Sequence

import basis_set_exchange as bse
from molecule import Centre, Ecp, EcpShell, Shell, System
from pyscf.data.elements import ELEMENTS


def named_centre(symbol: str, position: Sequence[float], basis: str) -> Centre:
    """An atom with the segmented shells, and the core potential if any, of a set of the Basis Set Exchange."""
    data = bse.get_basis(basis, [symbol], uncontract_general=True, uncontract_spdf=True)
    element = data["elements"][str(ELEMENTS.index(symbol))]
    shells = [
        Shell(shell["angular_momentum"][0], _floats(shell["exponents"]), _floats(shell["coefficients"][0]))
        for shell in element.get("electron_shells", [])
    ]
    channels = [
        EcpShell(channel["r_exponents"], _floats(channel["gaussian_exponents"]), _floats(channel["coefficients"][0]))
        for channel in sorted(element.get("ecp_potentials", []), key=lambda channel: channel["angular_momentum"])
    ]
    ecp = Ecp(element["ecp_electrons"], channels[:-1], channels[-1]) if channels else None
    return Centre(symbol, position, shells, ecp)


def named_system(atoms: Sequence[tuple[str, Sequence[float]]], basis: str, pure: bool = True) -> System:
    return System([named_centre(symbol, position, basis) for symbol, position in atoms], pure)


def _floats(texts: Sequence[str]) -> list[float]:
    return [float(text) for text in texts]
