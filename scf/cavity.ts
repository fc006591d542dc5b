import { elementSymbol } from './elements.js';
import { InputError } from './files/input-error.js';
import { ANGSTROM_PER_BOHR, type Molecule } from './files/molecule.js';

/**
 * Van der Waals radii of H to Lr, in angstrom. Main group: M. Mantina et al., J. Phys. Chem. A 113, 5806 (2009).
 * The others: CRC Handbook of Chemistry and Physics, 95th edition. Both as cuEST's samples quote them.
 */
const VAN_DER_WAALS_RADII = [
  1.1, 1.4, 1.81, 1.53, 1.92, 1.7, 1.55, 1.52, 1.47, 1.54, 2.27, 1.73, 1.84, 2.1, 1.8, 1.8, 1.75, 1.88, 2.75, 2.31,
  2.15, 2.11, 2.07, 2.06, 2.05, 2.04, 2.0, 1.97, 1.96, 2.01, 1.87, 2.11, 1.85, 1.9, 1.83, 2.02, 3.03, 2.49, 2.32, 2.23,
  2.18, 2.17, 2.16, 2.13, 2.1, 2.1, 2.11, 2.18, 1.93, 2.17, 2.06, 2.06, 1.98, 2.16, 3.43, 2.68, 2.43, 2.42, 2.4, 2.39,
  2.38, 2.36, 2.35, 2.34, 2.33, 2.31, 2.3, 2.29, 2.27, 2.26, 2.24, 2.23, 2.22, 2.18, 2.16, 2.16, 2.13, 2.13, 2.14, 2.23,
  1.96, 2.02, 2.07, 1.97, 2.02, 2.2, 3.48, 2.83, 2.47, 2.45, 2.43, 2.41, 2.39, 2.43, 2.44, 2.45, 2.44, 2.45, 2.45, 2.45,
  2.46, 2.46, 2.46,
];
const RADIUS_SCALE = 1.2;

/**
 * The width of the surface Gaussians, by points per sphere: D. M. York and M. Karplus, J. Phys. Chem. A 103, 11060
 * (1999), as cuEST's samples round them. The samples lack 38, 86, 146, 170 and 350, which are from PySCF's table.
 */
const ZETAS = new Map([
  [14, 4.865],
  [26, 4.855],
  [38, 4.901],
  [50, 4.893],
  [86, 4.897],
  [110, 4.901],
  [146, 4.898],
  [170, 4.907],
  [194, 4.903],
  [302, 4.905],
  [350, 4.869],
  [434, 4.906],
  [590, 4.905],
  [770, 4.899],
  [974, 4.907],
  [1202, 4.907],
]);

/** The arguments of `Context.createPCMIntPlan` that describe the surface. */
export interface Cavity {
  readonly numAngularPointsPerAtom: readonly number[];
  readonly zetas: readonly number[];
  /** In bohr. */
  readonly atomicRadii: readonly number[];
}

/**
 * A sphere of 1.2 van der Waals radii around each atom.
 * @param pointsPerAtom By default 110 on hydrogen and 194 elsewhere.
 */
export function standardCavity({ atomicNumbers }: Molecule, pointsPerAtom?: number): Cavity {
  const numAngularPointsPerAtom = atomicNumbers.map((z) => pointsPerAtom ?? (z === 1 ? 110 : 194));
  const zetas = numAngularPointsPerAtom.map((count) => {
    const zeta = ZETAS.get(count);
    if (zeta !== undefined) return zeta;
    throw new InputError(
      `a cavity cannot have ${count} points on an atom; choose from ${[...ZETAS.keys()].join(', ')}`,
    );
  });
  const atomicRadii = atomicNumbers.map((z) => {
    if (z <= VAN_DER_WAALS_RADII.length) return (RADIUS_SCALE * VAN_DER_WAALS_RADII[z - 1]) / ANGSTROM_PER_BOHR;
    throw new InputError(`no cavity radius is known for ${elementSymbol(z)}`);
  });
  return { numAngularPointsPerAtom, zetas, atomicRadii };
}
