// What the solvers work on. Everything here is in one orthonormal basis; lists have an entry for each spin, and a
// restricted calculation has one spin.
import type { Blocks, Matrix, Spectrum } from '../matrix.js';

export interface SpinOrbitals {
  readonly occupied: Matrix;
  readonly virtual: Matrix;
}

/** A determinant with all that one Fock build tells about it. */
export interface Determinant {
  readonly orbitals: readonly SpinOrbitals[];
  readonly energy: number;
  readonly fock: Blocks;
  /** F_ia. Adding t times virtual a to occupied i changes the energy by 2 t F_ia for each electron in i. */
  readonly gradient: Blocks;
}

/** The energy as a function of the orbitals. A rotation is a matrix of occupied x virtual orbitals for each spin. */
export interface Surface<State extends Determinant = Determinant> {
  /** The expensive step: one Fock build. */
  evaluate(orbitals: readonly SpinOrbitals[]): Promise<State>;
  /** The first-order change of the gradient under a rotation, through the Coulomb matrix alone. */
  coulombResponse(orbitals: readonly SpinOrbitals[], rotation: Blocks): Promise<Blocks>;
}

export function largestGradient({ gradient }: Determinant): number {
  return Math.max(...gradient.map((block) => block.maxAbs()));
}

/** Energies closer than this cannot be told apart. */
export function energyNoise({ energy }: Determinant): number {
  return 1e-10 + 1e-13 * Math.abs(energy);
}

/** Orbitals that make a Fock matrix diagonal among the occupied and among the virtual ones. */
export interface Levels {
  readonly orbitals: readonly SpinOrbitals[];
  readonly orbitalEnergies: readonly { occupied: Float64Array; virtual: Float64Array }[];
}

/** Fills the lowest eigenvectors of each spin's Fock matrix. */
export function aufbau(spectra: readonly Spectrum[], numOccupied: readonly number[]): Levels {
  return {
    orbitals: spectra.map(({ vectors }, spin) => ({
      occupied: vectors.rowRange(0, numOccupied[spin]),
      virtual: vectors.rowRange(numOccupied[spin]),
    })),
    orbitalEnergies: spectra.map(({ values }, spin) => ({
      occupied: values.subarray(0, numOccupied[spin]),
      virtual: values.subarray(numOccupied[spin]),
    })),
  };
}

export interface CanonicalDeterminant extends Determinant, Levels {
  /** Expresses a rotation or a gradient of the former orbitals in the canonical ones. */
  readonly carry: (vector: Blocks) => Matrix[];
}

export function canonical(determinant: Determinant): CanonicalDeterminant {
  const spins = determinant.orbitals.map(({ occupied, virtual }, spin) => ({
    occupied: determinant.fock[spin].inBasis(occupied).eigen(),
    virtual: determinant.fock[spin].inBasis(virtual).eigen(),
  }));
  const carry = (vector: Blocks): Matrix[] =>
    spins.map(({ occupied, virtual }, spin) => occupied.vectors.times(vector[spin]).timesTransposed(virtual.vectors));
  return {
    energy: determinant.energy,
    fock: determinant.fock,
    orbitals: determinant.orbitals.map(({ occupied, virtual }, spin) => ({
      occupied: spins[spin].occupied.vectors.times(occupied),
      virtual: spins[spin].virtual.vectors.times(virtual),
    })),
    gradient: carry(determinant.gradient),
    orbitalEnergies: spins.map(({ occupied, virtual }) => ({ occupied: occupied.values, virtual: virtual.values })),
    carry,
  };
}

/** In hartree. Smaller gaps are shifted up to this, so that no step runs away. */
const SMALLEST_GAP = 0.1;

function withGaps(
  { orbitalEnergies }: Levels,
  vector: Blocks,
  operation: (value: number, gap: number) => number,
): Matrix[] {
  return orbitalEnergies.map(({ occupied, virtual }, spin) =>
    vector[spin].map((value, i, a) => operation(value, Math.max(virtual[a] - occupied[i], SMALLEST_GAP))),
  );
}

/** The level-shifted gaps e_a - e_i are the simplest model of the Hessian. */
export function multiplyByGaps(levels: Levels, vector: Blocks): Matrix[] {
  return withGaps(levels, vector, (value, gap) => value * gap);
}

export function divideByGaps(levels: Levels, vector: Blocks): Matrix[] {
  return withGaps(levels, vector, (value, gap) => value / gap);
}

/**
 * Turns occupied into virtual orbitals by exp([[0, K], [-K^T, 0]]), where K is `length` times `direction`.
 * Each eigenvector of K K^T turns in a plane of its own, by the root of its eigenvalue.
 */
export function rotate({ orbitals }: Levels, direction: Blocks, length = 1): SpinOrbitals[] {
  const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(x) / x);
  return orbitals.map(({ occupied, virtual }, spin) => {
    const step = direction[spin].scaled(length);
    const { values, vectors } = step.timesTransposed(step).eigen();
    const angles = values.map((value) => Math.sqrt(Math.max(value, 0)));
    const weighted = (rows: Matrix, weight: (angle: number) => number): Matrix => {
      const weights = angles.map(weight);
      return rows.map((value, row) => value * weights[row]);
    };
    const planes = vectors.times(step);
    const from = vectors.times(occupied);
    const towards = planes.times(virtual);
    const turned = weighted(from, Math.cos).add(weighted(towards, sinc));
    const recoil = weighted(from, sinc).add(weighted(towards, (angle) => sinc(angle / 2) ** 2 / 2));
    return {
      occupied: vectors.transposedTimes(turned),
      virtual: planes.transposedTimes(recoil).scaled(-1).add(virtual),
    };
  });
}
