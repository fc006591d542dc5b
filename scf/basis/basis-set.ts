import { elementSymbol } from '../elements.js';
import { InputError, printable } from '../files/input-error.js';

/** A contracted shell as basis-set files give it: the coefficients multiply normalised primitives. */
export interface Shell {
  readonly L: number;
  readonly exponents: readonly number[];
  readonly coefficients: readonly number[];
}

/** One radial function of a core potential: the sum of c r^(power - 2) exp(-exponent r^2). */
export interface EcpShell {
  readonly L: number;
  readonly radialPowers: readonly number[];
  readonly exponents: readonly number[];
  readonly coefficients: readonly number[];
}

/** An effective core potential. */
export interface Ecp {
  /** The core electrons that it replaces. */
  readonly numElectrons: number;
  /** The projected parts, for L = 0, 1, ... in order, as differences from the top shell. */
  readonly shells: readonly EcpShell[];
  /** The local part; its L is `shells.length`. */
  readonly topShell: EcpShell;
}

export interface ElementBasis {
  /** In the file's order; an SP shell appears as an s and a p shell. */
  readonly shells: readonly Shell[];
  readonly ecp?: Ecp;
}

export interface BasisSet {
  /** The set's usual spelling, or the path of its file. */
  readonly name: string;
  /** True if the file declares its shells Cartesian. Named sets never do. */
  readonly cartesian: boolean;
  /** By atomic number. */
  readonly elements: ReadonlyMap<number, ElementBasis>;
}

/** The shells and core potential of one element. Throws an InputError if the set has no shells for it. */
export function elementBasis(basisSet: BasisSet, atomicNumber: number): ElementBasis {
  const element = basisSet.elements.get(atomicNumber);
  if (element === undefined || element.shells.length === 0) {
    throw new InputError(
      `the basis set ${printable(basisSet.name)} has no functions for ${elementSymbol(atomicNumber)}`,
    );
  }
  return element;
}

/** The squared norm of a contraction of normalised primitives. */
export function selfOverlap({ L, exponents, coefficients }: Shell): number {
  let sum = 0;
  exponents.forEach((a, j) => {
    exponents.forEach((b, k) => {
      const overlap = ((2 * Math.sqrt(a) * Math.sqrt(b)) / (a + b)) ** (L + 1.5);
      sum += coefficients[j] * coefficients[k] * overlap;
    });
  });
  return sum;
}

/** The coefficients that cuestAOShellCreate takes: with them, pure functions and x^L have norm 1. */
export function normalizedCoefficients(shell: Shell): Float64Array {
  const { L, exponents, coefficients } = shell;
  let doubleFactorial = 1;
  for (let factor = 2 * L - 1; factor > 1; factor -= 2) doubleFactorial *= factor;
  const scale = 2 ** L / (Math.PI ** 1.5 * doubleFactorial * selfOverlap(shell));
  return Float64Array.from(exponents, (a, k) => coefficients[k] * Math.sqrt(scale * (2 * a) ** (L + 1.5)));
}
