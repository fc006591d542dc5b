// The "standard grids" SG-0 to SG-3. The figures are those with which cuEST's published results were computed.
import { elementSymbol } from '../elements.js';
import { InputError } from '../files/input-error.js';
import { ANGSTROM_PER_BOHR } from '../files/molecule.js';
import { period } from '../configuration.js';
import { type AtomGridData, doubleExponential, eulerMaclaurin, multiExp, withSpheres } from './radial.js';

/** Angular points from the nucleus outwards, as the papers write them: "6^4 18" is 4 spheres of 6, then 1 of 18. */
type Pruning = string;

/** S.-H. Chien and P. M. W. Gill, J. Comput. Chem. 27, 730 (2006): the radius in bohr, and the pruning. */
const SG0: Readonly<Record<string, readonly [number, Pruning]>> = {
  H: [1.3, '6^6 18^3 26 38 74 110 146^6 86 50 38 18'],
  Li: [1.95, '6^6 18^3 26 38 74 110 146^6 86 50 38 18'],
  Be: [2.2, '6^4 18^2 26 38^2 74 86 110^2 146^5 50 38 18 6^2'],
  B: [1.45, '6^4 26^4 38^3 86^3 146^6 38 6^2'],
  C: [1.2, '6^6 18^2 26 38^2 50^2 86 110 146 170^2 146^2 86 38 18'],
  N: [1.1, '6^6 18^3 26 38^2 74^2 110 170^2 146^3 86 50^2'],
  O: [1.1, '6^5 18 26^2 38 50^4 86 110^5 86 50 38 6'],
  F: [1.2, '6^4 38^2 50^4 74^2 110^2 146^2 110^2 86^3 50 6'],
  Na: [2.3, '6^6 18^2 26^3 38 50^2 110^8 74^2 6^2'],
  Mg: [2.2, '6^5 18^2 26^2 38^2 50^2 74 110^2 146^4 110 86 38^2 18 6'],
  Al: [2.1, '6^6 18^2 26 38^2 50^2 74 86 146^2 170^2 110^2 86 74 26 18 6'],
  Si: [1.3, '6^5 18^4 38^4 50^3 74 110^2 146 170^3 86 50 6'],
  P: [1.3, '6^5 18^4 38^4 50^3 74 110^2 146 170^3 86 50 6'],
  S: [1.1, '6^4 18 26^8 38^2 50 74^2 110 170^3 146 110 50 6'],
  Cl: [1.45, '6^4 18^7 26^2 38^2 50 74 110^2 170^3 146 110 86 6'],
};

/** P. M. W. Gill, B. G. Johnson and J. A. Pople, Chem. Phys. Lett. 209, 506 (1993): radii of H to Ar, in bohr. */
const SG1_RADII = [
  1.0, 0.5882, 3.0769, 2.0513, 1.5385, 1.2308, 1.0256, 0.8791, 0.7692, 0.6838, 4.0909, 3.1579, 2.5714, 2.1687, 1.875,
  1.6514, 1.4754, 1.3333,
];
const SG1_PRUNING_BY_PERIOD = [
  '6^16 38^5 86^4 194^9 86^16',
  '6^14 38^7 86^3 194^9 86^17',
  '6^12 38^7 86^5 194^7 86^19',
];

/** S. Dasgupta and J. M. Herbert, J. Comput. Chem. 38, 869 (2017): the outermost node in bohr, alpha, the pruning. */
const SG2: Readonly<Record<string, readonly [number, number, Pruning]>> = {
  H: [15.0, 2.6, '6^35 110^12 302^16 86^7 26^5'],
  Li: [38.7, 3.2, '6^35 110^12 302^17 86^7 50^4'],
  Be: [26.5, 2.4, '6^35 110^12 302^17 86^7 50^4'],
  B: [22.0, 2.4, '6^35 110^12 302^17 146^7 26^4'],
  C: [17.1, 2.2, '6^35 110^12 302^17 146^7 26^4'],
  N: [14.1, 2.2, '6^35 110^12 302^17 86^7 26^4'],
  O: [12.3, 2.2, '6^30 110^14 302^18 146^8 50^5'],
  F: [10.8, 2.2, '6^26 110^16 302^19 110^8 50^6'],
  Na: [42.1, 3.2, '6^35 110^12 302^17 86^7 50^4'],
  Mg: [32.5, 2.4, '6^35 110^12 302^17 86^7 50^4'],
  Al: [34.3, 2.5, '6^32 110^15 302^17 146^7 86^4'],
  Si: [27.5, 2.3, '6^32 110^15 302^17 146^7 50^4'],
  P: [23.2, 2.5, '6^30 110^14 302^17 146^7 38^7'],
  S: [20.6, 2.5, '6^30 110^14 302^17 146^7 38^7'],
  Cl: [18.4, 2.5, '6^26 110^16 302^19 110^8 50^6'],
};
const SG3: Readonly<Record<string, readonly [number, number, Pruning]>> = {
  H: [15.0, 2.7, '6^45 110^16 590^21 194^10 50^7'],
  Li: [38.7, 3.0, '6^46 110^16 590^22 146^9 50^6'],
  Be: [26.5, 2.4, '6^42 86^6 110^14 590^22 194^3 146^6 50^6'],
  B: [22.0, 2.4, '6^42 86^6 110^14 590^22 194^9 50^6'],
  C: [17.1, 2.4, '6^46 146^16 590^22 302 194^2 146^6 86^6'],
  N: [14.1, 2.4, '6^40 110^18 590^24 146^11 50^6'],
  O: [12.3, 2.6, '6^40 110^14 194^2 302^2 590^24 302 194 146^8 50^7'],
  F: [10.8, 2.1, '6^35 110^17 194^4 590^25 194^2 110^8 50^8'],
  Na: [42.1, 3.2, '6^46 110^16 590^22 146^9 50^6'],
  Mg: [32.5, 2.6, '6^48 110^15 590^20 146^7 50^9'],
  Al: [34.3, 2.6, '6^42 86^6 110^14 590^22 194^3 146^6 50^6'],
  Si: [27.5, 2.8, '6^42 86^6 110^14 590^22 194^9 50^6'],
  P: [23.2, 2.4, '6^35 86 110^18 194^4 590^25 194^2 146^8 50^6'],
  S: [20.6, 2.4, '6^35 86 110^18 194^4 590^25 194^2 146^8 50^6'],
  Cl: [18.4, 2.6, '6^35 110^17 194^4 590^25 194^2 110^8 50^8'],
};

/** J. C. Slater's atomic radii in angstrom, H to Db; a noble gas has the radius of the halogen before it. */
const BRAGG_SLATER_RADII = [
  0.35, 0.35, 1.45, 1.05, 0.85, 0.7, 0.65, 0.6, 0.5, 0.5, 1.8, 1.5, 1.25, 1.1, 1.0, 1.0, 1.0, 1.0, 2.2, 1.8, 1.6, 1.4,
  1.35, 1.4, 1.4, 1.4, 1.35, 1.35, 1.35, 1.35, 1.3, 1.25, 1.15, 1.15, 1.15, 1.15, 2.35, 2.0, 1.8, 1.55, 1.45, 1.45,
  1.35, 1.3, 1.35, 1.4, 1.6, 1.55, 1.55, 1.45, 1.45, 1.4, 1.4, 1.4, 2.6, 2.15, 1.95, 1.85, 1.85, 1.85, 1.85, 1.85, 1.85,
  1.8, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.55, 1.45, 1.35, 1.35, 1.3, 1.35, 1.35, 1.35, 1.5, 1.9, 1.8, 1.6, 1.9,
  1.9, 1.9, 2.6, 2.15, 1.95, 1.8, 1.8, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.75, 1.55,
  1.55,
];

/** What each level gives an element that its paper leaves out. */
const UNPRUNED: readonly Pruning[] = ['194^50', '194^50', '302^75', '590^99'];

function sphereSizes(pruning: Pruning): number[] {
  return pruning.split(' ').flatMap((run) => {
    const [size = '', repeats = '1'] = run.split('^');
    return new Array<number>(Number(repeats)).fill(Number(size));
  });
}

/** One atom's share of the grid SG-`level`. */
export function sgAtomGrid(level: 0 | 1 | 2 | 3, atomicNumber: number): AtomGridData {
  const symbol = elementSymbol(atomicNumber);
  if (level === 0 && symbol in SG0) {
    const [radius, pruning] = SG0[symbol];
    return withSpheres(sphereSizes(pruning), (count) => multiExp(count, radius));
  }
  if (level <= 1 && atomicNumber <= SG1_RADII.length) {
    const pruning = SG1_PRUNING_BY_PERIOD[period(atomicNumber) - 1];
    return withSpheres(sphereSizes(pruning), (count) => eulerMaclaurin(count, SG1_RADII[atomicNumber - 1]));
  }
  const table = level === 2 ? SG2 : SG3;
  if (level >= 2 && symbol in table) {
    const [outermost, alpha, pruning] = table[symbol];
    return withSpheres(sphereSizes(pruning), (count) => doubleExponential(count, outermost, alpha));
  }
  if (atomicNumber > BRAGG_SLATER_RADII.length) throw new InputError(`the SG grids have no radius for ${symbol}`);
  const radius = BRAGG_SLATER_RADII[atomicNumber - 1] / ANGSTROM_PER_BOHR;
  return withSpheres(sphereSizes(UNPRUNED[level]), (count) => eulerMaclaurin(count, radius));
}
