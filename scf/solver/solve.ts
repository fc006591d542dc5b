import { combine, type Matrix } from '../matrix.js';
import type { Monitor } from '../monitor.js';
import { descend } from './descent.js';
import {
  aufbau,
  canonical,
  type Determinant,
  divideByGaps,
  rotate,
  type Surface,
  largestGradient,
  type SpinOrbitals,
} from './determinant.js';
import { Diis } from './diis.js';
import { screenedStep } from './screening.js';
import { escapeSaddlePoint } from './stability.js';

/**
 * DIIS is given up after setbacks of this weight since it last halved the gradient.
 * The solution that other programs give is often a saddle point, which only DIIS can reach: so it gets longer, unless
 * a minimum is wanted anyway.
 */
const DIIS_PATIENCE = { anySolution: 16, minimum: 6 };
/** In hartree. A stationary point this far above a determinant seen earlier is an excited state. */
const EXCITATION = 1e-2;

export interface SolverSettings {
  readonly convergence: number;
  readonly maxIterations: number;
  /** Whether to make sure of a minimum. If undefined, that is done only when DIIS has failed or left a hole. */
  readonly stability: boolean | undefined;
}

export interface Solution<State> {
  /** If not converged, the lowest that was seen. */
  readonly determinant: State;
  readonly converged: boolean;
  readonly iterations: number;
}

/** F D - D F for each spin. */
function commutators({ orbitals, gradient }: Determinant): Matrix[] {
  return orbitals.map(({ occupied, virtual }, spin) => {
    const half = occupied.transposedTimes(gradient[spin].times(virtual));
    return half.map((value, row, column) => value - half.get(column, row));
  });
}

async function nextOrbitals(determinant: Determinant, diis: Diis, surface: Surface): Promise<SpinOrbitals[]> {
  const { value: fock, error } = diis.extrapolate(determinant.fock, commutators(determinant));
  const levels = aufbau(
    fock.map((matrix) => matrix.eigen()),
    determinant.orbitals.map(({ occupied }) => occupied.rows),
  );
  // To first order, diagonalising has rotated by -gradient / gaps. That is taken back, and the better step taken.
  const gradient = levels.orbitals.map(({ occupied, virtual }, spin) =>
    occupied.times(error[spin]).timesTransposed(virtual),
  );
  return rotate(
    levels,
    combine([1, 1], [divideByGaps(levels, gradient), await screenedStep(levels, gradient, surface)]),
  );
}

/** How much an iteration that fails to halve the gradient counts against DIIS. */
function setback(aboveLowestEnergy: number): number {
  if (aboveLowestEnergy < 0) return 0.5;
  return aboveLowestEnergy < EXCITATION ? 1 : 3;
}

/** Roothaan's iteration with DIIS. Yields each determinant, and ends when it makes no more headway. */
async function* iterate<State extends Determinant>(
  guess: readonly SpinOrbitals[],
  surface: Surface<State>,
  patience: number,
): AsyncGenerator<State> {
  const diis = new Diis();
  let orbitals = guess;
  let [gradientToHalve, lowestEnergy] = [Infinity, Infinity];
  for (let setbacks = 0; setbacks < patience;) {
    const determinant = await surface.evaluate(orbitals);
    yield determinant;
    const gradient = largestGradient(determinant);
    if (gradient < gradientToHalve / 2) [gradientToHalve, setbacks] = [gradient, 0];
    else setbacks += setback(determinant.energy - lowestEnergy);
    lowestEnergy = Math.min(lowestEnergy, determinant.energy);
    orbitals = await nextOrbitals(determinant, diis, surface);
  }
}

/** Whether an empty orbital lies well below a filled one. Such a state can be stationary by symmetry or by distance. */
function hasHole(determinant: Determinant): boolean {
  return canonical(determinant).orbitalEnergies.some(({ occupied, virtual }) =>
    occupied.some((energy) => energy > virtual[0] + EXCITATION),
  );
}

/** Iterates with DIIS; where that stalls or ends in an excited state, goes on downhill from the best point so far. */
export async function solve<State extends Determinant>(
  guess: readonly SpinOrbitals[],
  surface: Surface<State>,
  settings: SolverSettings,
  monitor: Monitor,
): Promise<Solution<State>> {
  let iterations = 0;
  let lowest: State | undefined;

  /** Runs a solver until it converges, gives up or has used all iterations. */
  async function follow(solver: 'diis' | 'descent', determinants: AsyncIterable<State>): Promise<Solution<State>> {
    for await (const determinant of determinants) {
      const orbitalGradient = largestGradient(determinant);
      monitor.report({
        kind: 'iteration',
        iteration: ++iterations,
        energy: determinant.energy,
        orbitalGradient,
        solver,
      });
      if (lowest === undefined || determinant.energy < lowest.energy) lowest = determinant;
      if (orbitalGradient <= settings.convergence) {
        if (determinant.energy < lowest.energy + EXCITATION) return { determinant, converged: true, iterations };
        break;
      }
      if (iterations >= settings.maxIterations) break;
    }
    return { determinant: lowest as State, converged: false, iterations };
  }

  const patience = DIIS_PATIENCE[settings.stability ? 'minimum' : 'anySolution'];
  let solution = await follow('diis', iterate(guess, surface, patience));
  const checkStability = settings.stability ?? (!solution.converged || hasHole(solution.determinant));
  for (;;) {
    let start: State | undefined = solution.determinant;
    if (solution.converged) {
      if (!checkStability) return solution;
      const stationary = solution.determinant;
      start = await monitor.step('stability', () => escapeSaddlePoint(stationary, surface));
      if (start === undefined) return solution;
      lowest = start;
    }
    if (iterations >= settings.maxIterations) return { determinant: start, converged: false, iterations };
    solution = await follow('descent', descend(start, surface));
  }
}
