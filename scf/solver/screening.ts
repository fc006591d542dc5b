// Diagonalising a Fock matrix takes no account of how the electrons then repel each other, so the charge overshoots.
// A Coulomb matrix costs a small part of a Fock build, and two of them an iteration nearly halve the iterations.
import { type Blocks, combine, dot } from '../matrix.js';
import { divideByGaps, type Levels, multiplyByGaps, type Surface } from './determinant.js';

const CONJUGATE_GRADIENT_STEPS = 2;
/** Exchange and correlation, which are left out, cancel about a fifth of the Coulomb response. */
export const COULOMB_SHARE = 0.8;
/** The next search direction is known without a further product; this is its usual step length. */
const LAST_STEP_LENGTH = 0.5;

/** Roughly Newton's rotation against `gradient`, for a Hessian of the gaps and the Coulomb response. */
export async function screenedStep(levels: Levels, gradient: Blocks, surface: Surface): Promise<Blocks> {
  let residual = combine([-1], [gradient]);
  let direction = divideByGaps(levels, residual);
  let size = dot(residual, direction);
  let step = combine([0], [direction]);
  for (let count = 0; count < CONJUGATE_GRADIENT_STEPS && size > 0; count++) {
    const response = await surface.coulombResponse(levels.orbitals, direction);
    const product = combine([1, COULOMB_SHARE], [multiplyByGaps(levels, direction), response]);
    const length = size / dot(direction, product);
    step = combine([1, length], [step, direction]);
    residual = combine([1, -length], [residual, product]);
    const preconditioned = divideByGaps(levels, residual);
    const previousSize = size;
    size = dot(residual, preconditioned);
    direction = combine([1, size / previousSize], [preconditioned, direction]);
  }
  return combine([1, LAST_STEP_LENGTH], [step, direction]);
}
