import { MAX_ATOMIC_NUMBER } from '../elements.js';
import { InputError, printable } from './input-error.js';

/** The value that cuEST's published results use (CODATA 2006). */
export const ANGSTROM_PER_BOHR = 0.52917720859;

/** Nuclei in space. */
export interface Molecule {
  readonly atomicNumbers: readonly number[];
  /** x, y and z of each atom in turn, in **bohr**. XYZ files are in angstrom; the reader converts. */
  readonly xyz: Float64Array;
  /** The comment line of an XYZ frame. */
  readonly comment?: string;
  /** Present only if the file states it. */
  readonly charge?: number;
  /** Present only if the file states it. */
  readonly multiplicity?: number;
}

/** Atoms closer than this, in angstrom, are one atom listed twice. */
const SAME_PLACE = 0.01;
/** In bohr. Beyond it, a double resolves a position no better than to 1e-7 bohr. */
const MAX_COORDINATE = 1e9;

/** The first two atoms, counted from 0, that lie within `distance` and satisfy `matters`. Linear in time. */
export function findClosePair(
  xyz: Float64Array,
  distance: number,
  matters: (first: number, second: number) => boolean = () => true,
): [number, number] | undefined {
  // Cubic cells, hashed: a collision only adds candidates.
  const cells = new Map<number, number[]>();
  const key = (i: number, j: number, k: number): number => (Math.imul(i, 73856093) ^ Math.imul(j, 19349663) ^ k) >> 1;
  const cell = (coordinate: number): number => Math.floor(coordinate / (2 * distance));
  const around = (coordinate: number): number[] => [cell(coordinate - distance), cell(coordinate + distance)];
  const position = (atom: number): [number, number, number] => [xyz[3 * atom], xyz[3 * atom + 1], xyz[3 * atom + 2]];
  for (let second = 0; second < xyz.length / 3; second++) {
    const [x, y, z] = position(second);
    const isPartner = (first: number): boolean => {
      const [u, v, w] = position(first);
      return Math.hypot(x - u, y - v, z - w) < distance && matters(first, second);
    };
    for (const i of around(x)) {
      for (const j of around(y)) {
        for (const k of around(z)) {
          const first = cells.get(key(i, j, k))?.find(isPartner);
          if (first !== undefined) return [first, second];
        }
      }
    }
    const home = key(cell(x), cell(y), cell(z));
    const residents = cells.get(home) ?? [];
    residents.push(second);
    cells.set(home, residents);
  }
  return undefined;
}

/** What is wrong with a geometry, if anything, and the atom (from 0) at which it shows. */
export function findGeometryFault(xyz: Float64Array): { atom: number; message: string } | undefined {
  const index = xyz.findIndex((coordinate) => !(Math.abs(coordinate) <= MAX_COORDINATE));
  if (index >= 0) {
    const atom = Math.floor(index / 3);
    const limit = MAX_COORDINATE.toExponential();
    return { atom, message: `a coordinate of atom ${atom + 1} is not a number within ${limit} bohr of the origin` };
  }
  const pair = findClosePair(xyz, SAME_PLACE / ANGSTROM_PER_BOHR);
  if (pair === undefined) return undefined;
  return { atom: pair[1], message: `atoms ${pair[0] + 1} and ${pair[1] + 1} are at the same place` };
}

/** Holds a molecule that a program made to the rules that the XYZ reader applies. Throws an InputError. */
export function checkMolecule(molecule: Molecule): void {
  const given = molecule as Partial<Molecule> | null | undefined;
  if (given?.atomicNumbers?.length === undefined || given.xyz?.length === undefined) {
    const hint = Array.isArray(given) ? '; readXyz returns an array of them' : '';
    throw new InputError(`a molecule is an object with atomicNumbers and xyz${hint}`);
  }
  const { atomicNumbers, xyz } = molecule;
  if (atomicNumbers.length === 0) throw new InputError('the molecule has no atoms');
  if (xyz.length !== 3 * atomicNumbers.length) {
    throw new InputError(
      `${atomicNumbers.length} atoms need ${3 * atomicNumbers.length} coordinates, but xyz has ${xyz.length}`,
    );
  }
  const stranger = atomicNumbers.findIndex((z) => !Number.isInteger(z) || z < 1 || z > MAX_ATOMIC_NUMBER);
  if (stranger >= 0) {
    const number = printable(String(atomicNumbers[stranger]));
    throw new InputError(`atom ${stranger + 1} has the atomic number ${number}, which no element has`);
  }
  const fault = findGeometryFault(xyz);
  if (fault !== undefined) throw new InputError(fault.message);
}
