// The inputs of the rows, which our side and PySCF's receive alike.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { loadBasis, type Molecule, readNpy, scf, writeNpy } from 'cuest-ts';
import { packageDir } from '../bindings/paths.js';
import { Matrix } from '../scf/matrix.js';

export const BENCH_DIR = join(packageDir, 'bench');
export const SCRATCH_DIR = join(packageDir, 'build', 'bench');

export const SETTINGS = {
  auxiliaryBasis: 'def2-universal-JKFIT',
  grid: 'GRID3',
  nonlocalGrid: 'GRID1',
  epsilon: 80,
  cavityPoints: 194,
  /** As in `scf`. */
  thresholdPQ: 1e-12,
} as const;

/** The occupied orbitals of one spin, a row each. */
export type Orbitals = Pick<Matrix, 'rows' | 'columns' | 'data'>;

export interface Workload {
  readonly molecule: Molecule;
  readonly basis: string;
  readonly numCharges: number;
  /** Absent if no row needs them. */
  readonly orbitals?: Orbitals;
}

/** The side of the cube around the origin that the charges fill, in bohr. */
const CUBE = 60;

/** Charges between -1 and 1 at random places, the same in every run. */
export function pointCharges(count: number): { xyz: Float64Array; q: Float64Array } {
  let state = 1;
  // Marsaglia's xorshift generator.
  const uniform = (): number => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
  const [xyz, q] = [new Float64Array(3 * count), new Float64Array(count)];
  for (let i = 0; i < xyz.length; i++) xyz[i] = (CUBE / 2) * uniform();
  for (let i = 0; i < count; i++) q[i] = uniform();
  return { xyz, q };
}

/** Hartree-Fock orbitals after two cycles. They are kept on disk, since they cost more than most rows. */
export async function roughOrbitals(molecule: Molecule, basis: string): Promise<Orbitals> {
  const inputs = JSON.stringify([molecule, [...loadBasis(basis).elements], loadBasis(basis).cartesian]);
  const path = join(SCRATCH_DIR, `orbitals-${createHash('sha256').update(inputs).digest('hex').slice(0, 16)}.npy`);
  if (!existsSync(path)) {
    const { orbitals, numAO } = await scf(molecule, { basis, maxIterations: 2 });
    const { coefficients, numOccupied } = orbitals.alpha;
    mkdirSync(SCRATCH_DIR, { recursive: true });
    writeNpy(`${path}.${process.pid}`, coefficients.subarray(0, numOccupied * numAO), [numOccupied, numAO]);
    renameSync(`${path}.${process.pid}`, path);
  }
  const { data, shape } = readNpy(path);
  return { data, rows: shape[0], columns: shape[1] };
}

/** Of both spins. */
export function densityOf({ rows, columns, data }: Orbitals): Float64Array {
  const orbitals = new Matrix(rows, columns, data);
  return orbitals.transposedTimes(orbitals).scaled(2).data;
}
