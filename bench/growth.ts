// How time and memory grow with the molecule and with the number of charges.
import { join } from 'node:path';
import { type Molecule, readXyz } from 'cuest-ts';
import { mebibytes, rounded, table } from './format.js';
import { measure, type Measurement } from './measure.js';
import { ROWS } from './rows.js';
import { BENCH_DIR, type Orbitals, roughOrbitals, type Workload } from './workload.js';

const BENZENE_COUNTS = [2, 4, 8, 16];
/** The fitted tensor of 16 benzenes would not fit in the memory of most machines. */
const MAX_BENZENES_WITH_TENSOR = 8;
const CHARGE_COUNTS = [1e4, 1e5, 1e6];
const ATOMS_PER_BENZENE = 12;

function benzenes(first: number, count: number): Molecule {
  const [{ atomicNumbers, xyz }] = readXyz(join(BENCH_DIR, 'molecules/benzene16.xyz'));
  const [start, end] = [ATOMS_PER_BENZENE * first, ATOMS_PER_BENZENE * (first + count)];
  return { atomicNumbers: atomicNumbers.slice(start, end), xyz: xyz.slice(3 * start, 3 * end) };
}

/**
 * The orbitals of the separate molecules, which need no fitted tensor of the whole. A reflection then spreads each over
 * all molecules, as canonical orbitals are spread; it leaves the density as it is.
 */
async function clusterOrbitals(count: number, basis: string): Promise<Orbitals> {
  const parts: Orbitals[] = [];
  for (let index = 0; index < count; index++) parts.push(await roughOrbitals(benzenes(index, 1), basis));
  const [rows, columns] = [count * parts[0].rows, count * parts[0].columns];
  const data = new Float64Array(rows * columns);
  const sums = new Float64Array(columns);
  parts.forEach((part, index) => {
    part.data.forEach((value, at) => {
      const column = index * part.columns + (at % part.columns);
      data[(index * part.rows + Math.floor(at / part.columns)) * columns + column] = value;
      sums[column] += value;
    });
  });
  return { rows, columns, data: data.map((value, at) => value - (2 * sums[at % columns]) / rows) };
}

interface Point extends Measurement {
  readonly size: number;
}

/** A line of a table: the seconds at each size, the memory at the largest, and the exponents over the last step. */
function growthCells(row: string, points: readonly Point[], numSizes: number): string[] {
  const [before, last] = points.slice(-2);
  const exponent = (of: 'seconds' | 'peakBytes'): string =>
    (Math.log(last[of] / before[of]) / Math.log(last.size / before.size)).toFixed(2);
  const seconds = Array.from({ length: numSizes }, (_, i) => (i < points.length ? rounded(points[i].seconds) : ''));
  return [row, ...seconds, mebibytes(last.peakBytes), exponent('seconds'), exponent('peakBytes')];
}

async function growthTable(
  unit: string,
  sizes: readonly number[],
  rows: readonly string[],
  workloadAt: (size: number, row: string) => Promise<Workload | undefined>,
): Promise<string> {
  const lines: string[][] = [];
  for (const row of rows) {
    const points: Point[] = [];
    for (const size of sizes) {
      const workload = await workloadAt(size, row);
      if (workload !== undefined) points.push({ size, ...(await measure({ row, workload })) });
    }
    lines.push(growthCells(row, points, sizes.length));
  }
  const headings = sizes.map((size) => `${size.toLocaleString('en')} ${unit}, s`);
  return table(['row', ...headings, 'largest, MiB', 'time exponent', 'memory exponent'], lines);
}

export function growthWithMolecule(rows: readonly string[], { basis, numCharges }: Workload): Promise<string> {
  return growthTable('benzenes', BENZENE_COUNTS, rows, async (count, row) => {
    if (ROWS[row].holdsTensor && count > MAX_BENZENES_WITH_TENSOR) return undefined;
    const orbitals = ROWS[row].withoutOrbitals ? undefined : await clusterOrbitals(count, basis);
    return { molecule: benzenes(0, count), basis, numCharges, orbitals };
  });
}

export function growthWithCharges(rows: readonly string[], workload: Workload): Promise<string> {
  return growthTable('charges', CHARGE_COUNTS, rows, (numCharges) => Promise.resolve({ ...workload, numCharges }));
}
