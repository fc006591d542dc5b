// How large a calculation is, and whether this machine can hold it.
import { readFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { InputError } from './files/input-error.js';
import { gridRecipe } from './grids/grid.js';
import { solventPlanArguments } from './hamiltonian/solvent.js';
import type { Setting } from './hamiltonian/term.js';
import { hasNonlocalCorrelation } from './methods.js';
import type { ScfProgress } from './monitor.js';
import { blaming, describeBasis, functionCounts, perAtom } from './objects.js';
import type { Job } from './options.js';
import { DIIS_DEPTH } from './solver/diis.js';

const DOUBLE = Float64Array.BYTES_PER_ELEMENT;
/** Square matrices alive at once, besides those of DIIS; the collector frees the others with some delay. */
const WORKING_MATRICES = 24;
/** Coordinates and weights in the grid and in the plan, and the per-point scratch of a gradient. */
const BYTES_PER_GRID_POINT = 16 * DOUBLE;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

export function formatBytes(bytes: number): string {
  return bytes < 2 ** 30 ? `${Math.ceil(bytes / 2 ** 20)} MiB` : `${(bytes / 2 ** 30).toFixed(1)} GiB`;
}

/** What `ulimit -v` leaves. */
function addressSpaceLeft(): number {
  try {
    const limit = /^Max address space\s+(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'));
    const usedKiB = /^VmSize:\s+(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'));
    return limit && usedKiB ? Number(limit[1]) - 1024 * Number(usedKiB[1]) : Infinity;
  } catch {
    return Infinity; // There is no /proc.
  }
}

function availableBytes(): number {
  // The control group's limit; Node gives 0 or undefined if there is none.
  const groupLimit = process.constrainedMemory() || Infinity;
  return Math.max(0, Math.min(freemem(), groupLimit - process.memoryUsage.rss(), addressSpaceLeft()));
}

function requireMemory(bytes: number, qualifier: 'about' | 'over'): void {
  const available = availableBytes();
  if (bytes <= available) return;
  throw new InputError(
    `this calculation needs ${qualifier} ${formatBytes(bytes)} of memory, and only ${formatBytes(available)} is available`,
  );
}

function matrixBytes(job: Job): number {
  const numAO = sum(functionCounts(job.molecule, job.basis, job.cartesian));
  return job.numOccupied.length * (2 * DIIS_DEPTH + WORKING_MATRICES) * numAO ** 2 * DOUBLE;
}

/** Refuses, before anything is built, a job whose square matrices alone are too large. */
export function requireRoomForMatrices(job: Job): void {
  requireMemory(matrixBytes(job), 'over');
}

/** Measures a job without building its plans. Throws an InputError if it cannot fit. */
export function measure(job: Job, setting: Setting): ScfProgress & { kind: 'size' } {
  const { molecule, method } = job;
  const { context, basis, auxiliaryBasis, pairList } = setting;
  const pointsOf = (name: string): number => sum(perAtom(molecule, (z) => sum(gridRecipe(name)(z).numAngularPoints)));
  const numGridPoints = method === 'HF' ? 0 : pointsOf(job.grid);
  const numNonlocalPoints = hasNonlocalCorrelation(method) ? pointsOf(job.nonlocalGrid) : 0;

  const solvent = solventPlanArguments(setting);
  const plans = [
    blaming(describeBasis(job.auxiliaryBasis), () =>
      context.dfIntPlanMemory({ primaryBasis: basis, auxiliaryBasis, pairList }),
    ),
    ...(solvent ? [blaming('the cavity', () => context.pcmIntPlanMemory(solvent))] : []),
  ];
  // The exchange gradient holds the fit of all pairs of occupied orbitals, and two matrices over the fitting functions.
  const gradientScratch = job.gradient
    ? auxiliaryBasis.numAO * (sum(job.numOccupied.map((n) => n * n)) + 2 * auxiliaryBasis.numAO) * DOUBLE
    : 0;
  const memoryBytes =
    matrixBytes(job) +
    (numGridPoints + numNonlocalPoints) * BYTES_PER_GRID_POINT +
    sum(plans.map(({ persistentBytes }) => persistentBytes)) +
    Math.max(gradientScratch, ...plans.map(({ temporaryBytes }) => temporaryBytes));
  requireMemory(memoryBytes, 'about');

  return {
    kind: 'size',
    method,
    basis: job.basis.name,
    numAtoms: molecule.atomicNumbers.length,
    numElectrons: job.numElectrons,
    numAO: basis.numAO,
    numAuxiliary: auxiliaryBasis.numAO,
    numGridPoints,
    numCavityPoints: sum(job.solvent?.numAngularPointsPerAtom ?? []),
    memoryBytes: memoryBytes + process.memoryUsage.rss(),
  };
}
