// DIIS converges to saddle points as readily as to minima. Davidson's method finds the lowest eigenvector of the
// orbital Hessian; each product with the Hessian is a finite difference of gradients, and so costs one Fock build.
import { type Blocks, combine, dot, Matrix } from '../matrix.js';
import {
  canonical,
  type CanonicalDeterminant,
  type Determinant,
  divideByGaps,
  type Surface,
  rotate,
} from './determinant.js';

const DIFFERENCE_STEP = 1e-4;
const MAX_PRODUCTS = 30;
const RESIDUAL_TOLERANCE = 2e-3;
/** In hartree. Turning a degenerate state costs nothing, but on a grid such a mode has a slight curvature of either sign. */
const NEGATIVE_CURVATURE = -5e-4;
/** In radians, tried in turn. */
const ESCAPE_STEPS = [0.5, 0.1];

/** Has a part of every symmetry, and lies mostly on the smallest gaps. */
function startingVector(determinant: CanonicalDeterminant): Blocks {
  let vector = determinant.gradient.map((block, spin) =>
    block.map((_, i, a) => Math.sin((1 + spin + 2 * i) * (3 + a) ** 2)),
  );
  for (let power = 0; power < 4; power++) vector = divideByGaps(determinant, vector);
  return vector;
}

async function softestMode(
  determinant: CanonicalDeterminant,
  surface: Surface,
): Promise<{ mode: Blocks; curvature: number }> {
  const basis: Blocks[] = [];
  const products: Blocks[] = [];
  let next = startingVector(determinant);
  for (;;) {
    next = basis.reduce((rest, vector) => combine([1, -dot(vector, rest)], [rest, vector]), next);
    next = combine([dot(next, next) ** -0.5], [next]);
    const { gradient } = await surface.evaluate(rotate(determinant, next, DIFFERENCE_STEP));
    basis.push(next);
    products.push(combine([1 / DIFFERENCE_STEP, -1 / DIFFERENCE_STEP], [gradient, determinant.gradient]));

    const size = basis.length;
    const hessian = Matrix.from(size, size, (i, j) => (dot(basis[i], products[j]) + dot(basis[j], products[i])) / 2);
    const {
      values: [curvature],
      vectors,
    } = hessian.eigen();
    const mode = combine(vectors.data, basis);
    const residual = combine([1, -curvature], [combine(vectors.data, products), mode]);
    if (dot(residual, residual) < RESIDUAL_TOLERANCE ** 2 || size === MAX_PRODUCTS) return { mode, curvature };
    next = divideByGaps(determinant, residual);
  }
}

/** A determinant of lower energy near a stationary one, or undefined if that is a minimum. */
export async function escapeSaddlePoint<State extends Determinant>(
  stationary: State,
  surface: Surface<State>,
): Promise<State | undefined> {
  if (stationary.gradient.every(({ data }) => data.length === 0)) return undefined;
  const determinant = canonical(stationary);
  const { mode, curvature } = await softestMode(determinant, surface);
  if (curvature > NEGATIVE_CURVATURE) return undefined;
  for (const length of ESCAPE_STEPS) {
    const moved = await surface.evaluate(rotate(determinant, mode, length));
    if (moved.energy < determinant.energy) return moved;
  }
  return undefined;
}
