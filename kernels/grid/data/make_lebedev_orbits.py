"""Remakes lebedev_orbits.inc from the rules in PySCF: python make_lebedev_orbits.py"""

from pathlib import Path

from pyscf.dft import gen_grid

BANNER = """\
// Made by make_lebedev_orbits.py. Do not edit.
// The numbers are those of V. I. Lebedev and D. N. Laikov, Doklady Mathematics 59, 477 (1999),
// as PySCF carries them. The 18-point rule is the octahedron's vertices and edge midpoints.
// A row is one orbit: {points of its rule, {x, y, z} with x <= y <= z, weight}.
// The weights of a rule's points sum to 1.
"""

Orbit = tuple[int, float, float, float, float]


def orbits(num_points: int) -> list[Orbit]:
    """The one point of each octahedral orbit that has 0 <= x <= y <= z."""
    points = gen_grid.MakeAngularGrid(num_points).tolist()
    return [(num_points, x, y, z, weight) for x, y, z, weight in points if 0 <= x <= y <= z]


def main() -> None:
    rows: list[Orbit] = [(18, 0.0, 0.0, 1.0, 1 / 30), (18, 0.0, 0.5**0.5, 0.5**0.5, 1 / 15)]
    for num_points in gen_grid.LEBEDEV_ORDER.values():
        if num_points > 1:
            rows += orbits(num_points)
    rows.sort(key=lambda row: row[0])
    lines = [f"{{{count}, {{{x!r}, {y!r}, {z!r}}}, {weight!r}}},\n" for count, x, y, z, weight in rows]
    Path(__file__).with_name("lebedev_orbits.inc").write_text(BANNER + "".join(lines))


if __name__ == "__main__":
    main()
