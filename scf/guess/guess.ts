// The first orbitals: eigenvectors of the Fock matrix of superposed atomic densities.
import { elementBasis } from '../basis/basis-set.js';
import { isTransitionMetal, type Subshell, valenceConfiguration } from '../configuration.js';
import { Electrons, type Setting } from '../hamiltonian/term.js';
import { Matrix, type Spectrum } from '../matrix.js';
import { functionCounts, shellSize } from '../objects.js';
import type { Job } from '../options.js';
import { aufbau, rotate, type SpinOrbitals } from '../solver/determinant.js';
import { COULOMB_SHARE, screenedStep } from '../solver/screening.js';
import type { EnergySurface } from '../surface.js';
import { type AtomicShell, filled, solveAtom } from './atom.js';

/** The most of a cation's charge that one metal atom starts with. */
const MAX_METAL_CHARGE = 2;
/** In hartree. */
const DEGENERATE = 1e-6;

/** By Hund's rule. */
function unpaired({ L, electrons }: Subshell): number {
  return Math.min(electrons, 4 * L + 2 - electrons);
}

/**
 * Atoms are neutral and unpolarised, except that transition metals take the molecule's positive charge and unpaired
 * electrons: which of their d and s levels fill first depends on both.
 */
export async function superposedAtoms(setting: Setting, job: Job): Promise<Electrons> {
  const { atomicNumbers } = job.molecule;
  const metals = atomicNumbers.filter(isTransitionMetal);
  const metalCharge = Math.min(Math.max(job.charge, 0) / metals.length, MAX_METAL_CHARGE);
  const atoms = new Map<number, AtomicShell[]>();
  for (const z of new Set(atomicNumbers)) {
    const coreElectrons = elementBasis(job.basis, z).ecp?.numElectrons ?? 0;
    const configuration = valenceConfiguration(z, coreElectrons, isTransitionMetal(z) ? metalCharge : 0);
    atoms.set(z, await solveAtom(setting, z, configuration));
  }
  const shellsOf = (z: number): AtomicShell[] => atoms.get(z) ?? [];

  const [numAlpha, numBeta = numAlpha] = job.numOccupied;
  const hundSpin = metals.flatMap(shellsOf).reduce((sum, shell) => sum + unpaired(shell), 0);
  const polarisation = hundSpin > 0 ? Math.min((numAlpha - numBeta) / hundSpin, 1) : 0;

  const { numAO } = setting.basis;
  const counts = functionCounts(job.molecule, job.basis, job.cartesian);
  const spins = (polarisation > 0 ? [1, -1] : [0]).map((sign) => {
    let start = 0;
    const blocks = atomicNumbers.map((z, atom) => {
      const excess = isTransitionMetal(z) ? sign * polarisation : 0;
      const own = filled(shellsOf(z), counts[atom], (shell) => (shell.electrons + excess * unpaired(shell)) / 2);
      const placed = new Matrix(own.rows, numAO);
      for (let row = 0; row < own.rows; row++) placed.data.set(own.rowRange(row, row + 1).data, row * numAO + start);
      start += own.columns;
      return placed;
    });
    return Matrix.stack(numAO, blocks);
  });
  return new Electrons(spins);
}

/**
 * Where a degenerate level is partly filled, rounding would choose the filled part, and on a grid that part would then
 * creep round for many iterations. So such a level is lined up with the axes.
 */
function alignFrontier({ values, vectors }: Spectrum, numOccupied: number, basisVectors: Matrix, job: Job): Spectrum {
  const isFrontier = (value: number): boolean => Math.abs(value - values[numOccupied]) < DEGENERATE;
  const [start, end] = [values.findIndex(isFrontier), values.findLastIndex(isFrontier) + 1];
  if (start < 0 || start === numOccupied) return { values, vectors };

  const placeInShell = job.molecule.atomicNumbers.flatMap((z) =>
    elementBasis(job.basis, z).shells.flatMap(({ L }) => [...new Array<number>(shellSize(L, job.cartesian)).keys()]),
  );
  const level = vectors.rowRange(start, end);
  const coefficients = level.times(basisVectors);
  const order = coefficients.map((value, _, column) => value * placeInShell[column]).timesTransposed(coefficients);
  const parts = [vectors.rowRange(0, start), order.eigen().vectors.times(level), vectors.rowRange(end)];
  return { values, vectors: Matrix.stack(vectors.columns, parts) };
}

/** Fills the lowest eigenvectors of the atoms' Fock matrix, and relaxes them in the field of the charge so moved. */
export async function initialOrbitals(surface: EnergySurface, atoms: Electrons, job: Job): Promise<SpinOrbitals[]> {
  const { fock } = await surface.hamiltonian.build(atoms);
  const spectra = fock.map((matrix) => matrix.inBasis(surface.vectors).eigen());
  const levels = aufbau(
    job.numOccupied.map((count, spin) => alignFrontier(spectra[spin % spectra.length], count, surface.vectors, job)),
    job.numOccupied,
  );
  const moved = surface.electrons(levels.orbitals).density.add(atoms.density, -1);
  const gradient = await surface.coulombGradient(levels.orbitals, moved.scaled(COULOMB_SHARE));
  return rotate(levels, await screenedStep(levels, gradient, surface));
}
