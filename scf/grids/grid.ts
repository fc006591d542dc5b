import { InputError, quote } from '../files/input-error.js';
import { resolveName } from '../files/names.js';
import { period } from '../configuration.js';
import { type AtomGridData, treutlerAhlrichs, withSpheres } from './radial.js';
import { sgAtomGrid } from './sg.js';

/** Treutler and Ahlrichs, J. Chem. Phys. 102, 346 (1995): the radial scale of H to Kr, in bohr. It is 1 beyond. */
const TREUTLER_RADII = [
  0.8, 0.9, 1.8, 1.4, 1.3, 1.1, 0.9, 0.9, 0.9, 0.9, 1.4, 1.3, 1.3, 1.2, 1.1, 1, 1, 1, 1.5, 1.4, 1.3, 1.2, 1.2, 1.2, 1.2,
  1.2, 1.2, 1.1, 1.1, 1.1, 1.1, 1, 0.9, 0.9, 0.9, 0.9,
];

const SPHERE_SIZES = [
  6, 14, 18, 26, 38, 50, 74, 86, 110, 146, 170, 194, 230, 266, 302, 350, 434, 590, 770, 974, 1202, 1454, 1730, 2030,
  2354, 2702, 3074, 3470, 3890, 4334, 4802, 5294, 5810,
];
const MAX_RADIAL_POINTS = 1000;

/** Gives each element its share of a molecular grid. */
export type GridRecipe = (atomicNumber: number) => AtomGridData;

function treutlerAtomGrid(atomicNumber: number, sphereSizes: number[]): AtomGridData {
  return withSpheres(sphereSizes, (count) => treutlerAhlrichs(count, TREUTLER_RADII.at(atomicNumber - 1) ?? 1));
}

function unpruned(numRadial: number, numAngular: number): GridRecipe {
  return (atomicNumber) => treutlerAtomGrid(atomicNumber, new Array<number>(numRadial).fill(numAngular));
}

/**
 * Treutler and Ahlrichs's pruning: 14 points on the inner third of the spheres and 50 up to the middle.
 * @param numRadial Spheres of H and He; each later period has 5 more.
 * @param light Points on the outer spheres of H and He.
 * @param heavy Points on the outer spheres of Li to Kr.
 */
function pruned(numRadial: number, light: number, heavy: number, beyondKrypton: GridRecipe): GridRecipe {
  return (atomicNumber) => {
    if (atomicNumber > TREUTLER_RADII.length) return beyondKrypton(atomicNumber);
    const length = numRadial + 5 * (period(atomicNumber) - 1);
    const sizes = new Array<number>(length).fill(period(atomicNumber) === 1 ? light : heavy);
    return treutlerAtomGrid(
      atomicNumber,
      sizes.fill(50, 0, Math.floor(length / 2)).fill(14, 0, Math.floor(length / 3)),
    );
  };
}

const NAMED_GRIDS: Readonly<Record<string, GridRecipe>> = {
  GRID1: pruned(20, 50, 110, unpruned(50, 194)),
  GRID2: pruned(25, 110, 194, unpruned(55, 302)),
  GRID3: pruned(30, 194, 302, unpruned(60, 434)),
  GRID4: pruned(35, 302, 434, unpruned(65, 770)),
  GRID5: pruned(45, 434, 770, unpruned(75, 1202)),
  SG0: (atomicNumber) => sgAtomGrid(0, atomicNumber),
  SG1: (atomicNumber) => sgAtomGrid(1, atomicNumber),
  SG2: (atomicNumber) => sgAtomGrid(2, atomicNumber),
  SG3: (atomicNumber) => sgAtomGrid(3, atomicNumber),
};

/** The grid called GRID1 to GRID5 or SG0 to SG3, or the unpruned one with counts such as "99,590". */
export function gridRecipe(name: string): GridRecipe {
  if (!/^\s*\(?\s*[-+\d]/.test(name)) return NAMED_GRIDS[resolveName('grid', name, Object.keys(NAMED_GRIDS))];
  const counts = /^\s*\(?\s*(\d+)\s*,\s*(\d+)\s*\)?\s*$/.exec(name);
  if (counts === null) {
    throw new InputError(`the grid ${quote(name)} is not GRID1 to GRID5, SG0 to SG3 or two counts such as 99,590`);
  }
  const [numRadial, numAngular] = [Number(counts[1]), Number(counts[2])];
  if (numRadial < 1 || numRadial > MAX_RADIAL_POINTS) {
    throw new InputError(`the grid ${quote(name)} must have 1 to ${MAX_RADIAL_POINTS} radial points`);
  }
  if (!SPHERE_SIZES.includes(numAngular)) {
    const nearest = SPHERE_SIZES.reduce((a, b) => (Math.abs(b - numAngular) < Math.abs(a - numAngular) ? b : a));
    throw new InputError(
      `no Lebedev rule has ${numAngular} points, as the grid ${quote(name)} asks; the nearest has ${nearest}`,
    );
  }
  return unpruned(numRadial, numAngular);
}
