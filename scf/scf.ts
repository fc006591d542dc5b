import { Context } from '../bindings/owned/index.js';
import { InputError } from './files/input-error.js';
import type { Molecule } from './files/molecule.js';
import { initialOrbitals, superposedAtoms } from './guess/guess.js';
import { createSetting, Hamiltonian } from './hamiltonian/hamiltonian.js';
import type { ScfEnergies } from './hamiltonian/term.js';
import { Matrix } from './matrix.js';
import { Monitor, type ScfTimings } from './monitor.js';
import { blaming } from './objects.js';
import { prepareJob, type ScfOptions } from './options.js';
import { OrthonormalBasis } from './orthonormal.js';
import { dipoleMoment, spinSquared } from './properties.js';
import { Scope } from './scope.js';
import { measure, requireRoomForMatrices } from './size.js';
import { canonical, type Determinant } from './solver/determinant.js';
import { solve } from './solver/solve.js';
import { EnergySurface } from './surface.js';

/** The canonical orbitals of one spin: the occupied ones first, then the virtual ones, each by rising energy. */
export interface ScfOrbitals {
  readonly numOccupied: number;
  /** One for each orbital. There are fewer than `numAO` if the basis is nearly dependent. */
  readonly energies: Float64Array;
  /** Orbitals x `numAO`. */
  readonly coefficients: Float64Array;
}

/** In atomic units. Arrays are flat and row-major. */
export interface ScfResult {
  /** If false, everything here is of the lowest determinant that was reached. */
  readonly converged: boolean;
  readonly iterations: number;
  readonly energy: number;
  /** The parts of `energy`. */
  readonly energies: ScfEnergies;
  /** Atoms x 3, if it was asked for and the calculation converged. The forces are its negative. */
  readonly gradient?: Float64Array;
  /** x, y and z, about the origin. */
  readonly dipole: Float64Array;
  /** The expectation value of S^2. */
  readonly spinSquared: number;
  readonly numAO: number;
  /** In a restricted calculation, the two are one object. */
  readonly orbitals: { readonly alpha: ScfOrbitals; readonly beta: ScfOrbitals };
  /** Of both spins together, `numAO` x `numAO`. */
  readonly density: Float64Array;
  readonly timings: ScfTimings;
}

function canonicalOrbitals(determinant: Determinant, { vectors }: OrthonormalBasis): ScfResult['orbitals'] {
  const { orbitals, orbitalEnergies } = canonical(determinant);
  const [alpha, beta = alpha] = orbitals.map(({ occupied, virtual }, spin) => ({
    numOccupied: occupied.rows,
    energies: Float64Array.of(...orbitalEnergies[spin].occupied, ...orbitalEnergies[spin].virtual),
    coefficients: Matrix.stack(vectors.rows, [occupied, virtual]).times(vectors).data,
  }));
  return { alpha, beta };
}

/**
 * A density-fitted Hartree-Fock or Kohn-Sham calculation: restricted for a singlet, otherwise unrestricted.
 * Rejects with an InputError if the input cannot be used or the calculation cannot fit in memory. One that does not
 * converge still resolves: look at `converged`.
 */
export async function scf(molecule: Molecule, options: ScfOptions = {}): Promise<ScfResult> {
  const start = performance.now();
  const job = prepareJob(molecule, options);
  const monitor = new Monitor(options.signal, options.onProgress, start);
  requireRoomForMatrices(job);
  using scope = new Scope();
  const context = scope.own(blaming('the library', () => new Context()));
  const setting = createSetting(job, context, scope, monitor);
  monitor.report(measure(job, setting));

  const orthonormal = new OrthonormalBasis(setting.overlap);
  if (job.numOccupied[0] > orthonormal.vectors.rows) {
    throw new InputError(
      `${job.numOccupied[0]} electrons of one spin do not fit in the ${orthonormal.vectors.rows} orbitals of this basis`,
    );
  }
  const atoms = await monitor.step('guess', () => superposedAtoms(setting, job));
  const hamiltonian = await Hamiltonian.create(setting);
  const surface = new EnergySurface(hamiltonian, orthonormal.vectors);
  const { determinant, converged, iterations } = await solve(
    await initialOrbitals(surface, atoms, job),
    surface,
    job,
    monitor,
  );

  const { electrons, build } = determinant;
  const wantsGradient = job.gradient && converged;
  return {
    converged,
    iterations,
    energy: build.energy,
    energies: build.energies,
    ...(wantsGradient && {
      gradient: await hamiltonian.gradient(electrons, orthonormal.overlapWeights(electrons, build.fock)),
    }),
    dipole: await dipoleMoment(setting, electrons),
    spinSquared: spinSquared(determinant.orbitals),
    numAO: setting.basis.numAO,
    orbitals: canonicalOrbitals(determinant, orthonormal),
    density: electrons.density.data,
    timings: monitor.timings(),
  };
}
