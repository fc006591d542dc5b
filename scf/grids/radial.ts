// Radial quadratures on (0, infinity). Nodes ascend, in bohr; weights hold r^2 but not 4 pi.
import { Matrix } from '../matrix.js';

interface Node {
  readonly r: number;
  readonly weight: number;
}

/** The arguments of `Context.createAtomGrid`. */
export interface AtomGridData {
  readonly radialNodes: readonly number[];
  readonly radialWeights: readonly number[];
  readonly numAngularPoints: readonly number[];
}

/** Puts spheres of the given sizes, innermost first, on the nodes of a radial rule. */
export function withSpheres(numAngularPoints: number[], rule: (count: number) => Node[]): AtomGridData {
  const nodes = rule(numAngularPoints.length);
  return { radialNodes: nodes.map(({ r }) => r), radialWeights: nodes.map(({ weight }) => weight), numAngularPoints };
}

/** The mapping M4 of Chebyshev nodes: O. Treutler and R. Ahlrichs, J. Chem. Phys. 102, 346 (1995). */
export function treutlerAhlrichs(count: number, radius: number): Node[] {
  const alpha = 0.6;
  const step = Math.PI / (count + 1);
  return Array.from({ length: count }, (_, i) => {
    const angle = (i + 1) * step;
    const x = -Math.cos(angle);
    const scale = (radius / Math.LN2) * (1 + x) ** alpha;
    const logarithm = Math.log(2 / (1 - x));
    const r = scale * logarithm;
    const slope = scale * ((alpha * logarithm) / (1 + x) + 1 / (1 - x));
    return { r, weight: step * Math.sin(angle) * slope * r * r };
  });
}

/** r = R x^2 / (1 - x)^2: C. W. Murray, N. C. Handy and G. J. Laming, Mol. Phys. 78, 997 (1993). */
export function eulerMaclaurin(count: number, radius: number): Node[] {
  const step = 1 / (count + 1);
  return Array.from({ length: count }, (_, i) => {
    const x = (i + 1) * step;
    const r = radius * (x / (1 - x)) ** 2;
    return { r, weight: ((2 * step) / (x * (1 - x))) * r ** 3 };
  });
}

const INNERMOST_DOUBLE_EXPONENTIAL_NODE = 1e-7;

/** r = exp(alpha x - exp(-x)), x evenly spaced: M. Mitani and Y. Yoshioka, Theor. Chem. Acc. 131, 1169 (2012). */
export function doubleExponential(count: number, outermost: number, alpha: number): Node[] {
  const logRadius = (x: number): number => alpha * x - Math.exp(-x);
  const logSlope = (x: number): number => alpha + Math.exp(-x);
  const positionOf = (r: number): number => {
    // logRadius is concave, so Newton's method converges from anywhere.
    let x = 0;
    for (let step = 0; step < 20; step++) x -= (logRadius(x) - Math.log(r)) / logSlope(x);
    return x;
  };
  const first = positionOf(INNERMOST_DOUBLE_EXPONENTIAL_NODE);
  const step = (positionOf(outermost) - first) / (count - 1);
  return Array.from({ length: count }, (_, i) => {
    const x = first + i * step;
    const r = Math.exp(logRadius(x));
    return { r, weight: step * logSlope(x) * r ** 3 };
  });
}

/**
 * Gauss's rule for the weight ln(x)^2 on (0, 1), mapped by r = -R ln(x): P. M. W. Gill and S.-H. Chien,
 * J. Comput. Chem. 24, 732 (2003). The Lanczos recurrence on a far finer rule for that weight gives the Jacobi
 * matrix, whose eigenvalues are the nodes.
 */
export function multiExp(count: number, radius: number): Node[] {
  const fine = doubleExponential(20 * count, 60, 1);
  const x = fine.map(({ r }) => Math.exp(-r));
  const totalWeight = 2;
  const jacobi = new Matrix(count, count);
  let previous = x.map(() => 0);
  let current = fine.map(({ weight }, i) => Math.sqrt((weight * x[i]) / totalWeight));
  let offDiagonal = 0;
  for (let k = 0; k < count; k++) {
    const diagonal = current.reduce((sum, value, i) => sum + x[i] * value * value, 0);
    jacobi.set(k, k, diagonal);
    if (k > 0) jacobi.set(k, k - 1, offDiagonal).set(k - 1, k, offDiagonal);
    const next = current.map((value, i) => (x[i] - diagonal) * value - offDiagonal * previous[i]);
    offDiagonal = Math.hypot(...next);
    [previous, current] = [current, next.map((value) => value / offDiagonal)];
  }
  const { values, vectors } = jacobi.eigen();
  return Array.from(values, (node, k) => ({
    r: -radius * Math.log(node),
    weight: (radius ** 3 * totalWeight * vectors.get(k, 0) ** 2) / node,
  })).reverse();
}
