// The first orbitals: eigenvectors of the Fock matrix of superposed atomic densities.
import { elementBasis } from '../basis/basis-set.js';
import { isTransitionMetal, type Subshell, valenceConfiguration } from '../configuration.js';
import type { Hamiltonian } from '../hamiltonian/hamiltonian.js';
import { Electrons, type Setting } from '../hamiltonian/term.js';
import { Matrix } from '../matrix.js';
import { functionCounts, shellSize } from '../objects.js';
import type { Job } from '../options.js';
import type { OrthonormalBasis } from '../orthonormal.js';
import type { SpinOrbitals } from '../solver/determinant.js';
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
    atoms.set(
      z,
      await solveAtom(setting, z, valenceConfiguration(z, coreElectrons, isTransitionMetal(z) ? metalCharge : 0)),
    );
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
 * Fills the lowest eigenvectors of the atoms' Fock matrix. Where that leaves a degenerate level partly filled, rounding
 * would choose the filled part, and on a grid it would then creep round. So such a level is first lined up with the axes.
 */
export async function initialOrbitals(
  hamiltonian: Hamiltonian,
  orthonormal: OrthonormalBasis,
  atoms: Electrons,
  job: Job,
): Promise<SpinOrbitals[]> {
  const { fock } = await hamiltonian.build(atoms);
  const levels = fock.map((matrix) => matrix.inBasis(orthonormal.vectors).eigen());
  const placeInShell = job.molecule.atomicNumbers.flatMap((z) =>
    elementBasis(job.basis, z).shells.flatMap(({ L }) => [...new Array<number>(shellSize(L, job.cartesian)).keys()]),
  );
  return job.numOccupied.map((numOccupied, spin) => {
    const { values, vectors } = levels[spin % levels.length];
    const isFrontier = (value: number): boolean => Math.abs(value - values[numOccupied]) < DEGENERATE;
    const [start, end] = [values.findIndex(isFrontier), values.findLastIndex(isFrontier) + 1];
    let aligned = vectors;
    if (start >= 0 && start < numOccupied) {
      const level = vectors.rowRange(start, end);
      const coefficients = level.times(orthonormal.vectors);
      const order = coefficients.map((value, _, column) => value * placeInShell[column]).timesTransposed(coefficients);
      aligned = Matrix.stack(vectors.columns, [
        vectors.rowRange(0, start),
        order.eigen().vectors.times(level),
        vectors.rowRange(end),
      ]);
    }
    return { occupied: aligned.rowRange(0, numOccupied), virtual: aligned.rowRange(numOccupied) };
  });
}
