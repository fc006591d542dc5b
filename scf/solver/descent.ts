// Direct minimisation, for when DIIS fails: L-BFGS on orbital rotations, from a level-shifted diagonal Hessian, with
// steps damped until the energy falls. It cannot oscillate, and it does not need the lowest orbitals to be the filled ones.
import { type Blocks, combine, dot } from '../matrix.js';
import {
  canonical,
  type CanonicalDeterminant,
  type Determinant,
  divideByGaps,
  energyNoise,
  type Surface,
  rotate,
} from './determinant.js';

const DEPTH = 24;
/** In radians. */
const LONGEST_STEP = 0.5;

interface Secant {
  readonly step: Blocks;
  readonly gradientChange: Blocks;
}

/** The two-loop recursion of L-BFGS; `secants` has the newest first. */
function searchDirection(current: CanonicalDeterminant, secants: readonly Secant[]): Blocks {
  let direction = combine([-1], [current.gradient]);
  const passes = secants.map(({ step, gradientChange }) => {
    const curvature = dot(step, gradientChange);
    const weight = dot(step, direction) / curvature;
    direction = combine([1, -weight], [direction, gradientChange]);
    return { step, gradientChange, curvature, weight };
  });
  direction = divideByGaps(current, direction);
  for (const { step, gradientChange, curvature, weight } of passes.reverse()) {
    direction = combine([1, weight - dot(gradientChange, direction) / curvature], [direction, step]);
  }
  return direction;
}

/** Powell's damping: where the surface is flat or bends down, the model softens by at most this factor a step. */
const MOST_SOFTENING = 0.2;

function dampedSecant(step: Blocks, observed: Blocks, predicted: Blocks): Secant {
  const ratio = dot(step, observed) / dot(step, predicted);
  const trust = ratio >= MOST_SOFTENING ? 1 : (1 - MOST_SOFTENING) / (1 - ratio);
  return { step, gradientChange: combine([trust, 1 - trust], [observed, predicted]) };
}

/** Yields the determinant of every Fock build, without end. */
export async function* descend<State extends Determinant>(
  start: State,
  surface: Surface<State>,
): AsyncGenerator<State, never> {
  let current = canonical(start);
  let secants: Secant[] = [];
  let reach = LONGEST_STEP;
  for (;;) {
    const direction = searchDirection(current, secants);
    const norm = Math.sqrt(dot(direction, direction));
    const length = Math.min(1, reach / norm);
    const trial = await surface.evaluate(rotate(current, direction, length));
    yield trial;

    // Rotations are geodesics, along which a vector keeps its components: the gradients can be subtracted as they are.
    const step = combine([length], [direction]);
    const observed = combine([1, -1], [trial.gradient, current.gradient]);
    const predicted = combine([-length], [current.gradient]);
    secants = [dampedSecant(step, observed, predicted), ...secants.slice(0, DEPTH - 1)];
    if (trial.energy > current.energy + energyNoise(current)) {
      reach = (length * norm) / 2;
      continue;
    }
    if (length < 1) reach = Math.min(1.5 * reach, LONGEST_STEP);
    current = canonical(trial);
    const { carry } = current;
    secants = secants.map((secant) => ({ step: carry(secant.step), gradientChange: carry(secant.gradientChange) }));
  }
}
