"""Prints one JSON line for each orbital set of the Basis Set Exchange: its Gaussian text and its own numbers.

usage: basis_exchange.py [START STOP] | npx tsx scripts/check-basis-exchange.ts
"""

import json
import sys
from typing import Any

import basis_set_exchange as bse


def shells_of(element: dict[str, Any]) -> list[Any]:
    """[L, [[exponent, coefficient], ...]] for each contraction."""
    shells = []
    for shell in element.get("electron_shells", []):
        momenta = shell["angular_momentum"]
        for column, coefficients in enumerate(shell["coefficients"]):
            terms = [[float(a), float(c)] for a, c in zip(shell["exponents"], coefficients, strict=True)]
            shells.append([momenta[column if len(momenta) > 1 else 0], terms])
    return shells


def potentials_of(element: dict[str, Any]) -> list[Any]:
    """[L, [[exponent, coefficient, power], ...]] for each part of the core potential."""
    potentials = []
    for part in element.get("ecp_potentials", []):
        columns = zip(part["gaussian_exponents"], part["coefficients"][0], part["r_exponents"], strict=True)
        potentials.append([part["angular_momentum"][0], [[float(value) for value in term] for term in columns]])
    return potentials


def main() -> None:
    start, stop = map(int, sys.argv[1:]) if len(sys.argv) > 1 else (0, None)
    names = [entry["display_name"] for entry in bse.get_metadata().values() if entry["role"] == "orbital"]
    for name in names[start:stop]:
        basis = bse.get_basis(name)
        elements = [
            [int(z), shells_of(element), potentials_of(element), element.get("ecp_electrons", 0)]
            for z, element in basis["elements"].items()
        ]
        text = bse.write_formatted_basis_str(basis, "gaussian94")
        print(json.dumps({"name": name, "text": text, "elements": elements}))


if __name__ == "__main__":
    main()
