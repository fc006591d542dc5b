// Comparisons with expected values, allowing for what cuEST leaves free.
import { Fault } from './case.js';
import type { Outputs } from './session.js';

/** Absolute, for values near 1. Double precision, screened at 1e-18, stays far below it. */
export const TOLERANCE = 1e-8;
/** For results that rest on unpublished choices: density cutoffs, the version of Libxc, the quadrature of an ECP. */
export const METHOD_TOLERANCE = 2e-7;

/** Throws a Fault that blames the function and names the worst element. */
export function expectClose(
  blamed: string,
  label: string,
  actual: readonly number[],
  expected: readonly number[],
  tolerance = TOLERANCE,
): void {
  if (expected.length === 0 || actual.length !== expected.length) {
    throw new Error(`${label} has ${actual.length} elements, and its reference ${expected.length}`);
  }
  const errors = actual.map((value, index) => (Number.isNaN(value) ? Infinity : Math.abs(value - expected[index])));
  const worst = errors.reduce((found, error, index) => (error > errors[found] ? index : found), 0);
  if (errors[worst] <= tolerance) return;
  const [is, shouldBe] = [actual, expected].map((values) => Number(values[worst].toPrecision(12)));
  const size = `off by ${errors[worst].toExponential(1)}, allowed ${tolerance.toExponential(0)}`;
  if (errors.length === 1) throw new Fault([blamed], `${label} is ${is}, not ${shouldBe} (${size})`);
  const count = `${errors.filter((error) => error > tolerance).length} of ${errors.length} differ`;
  throw new Fault([blamed], `${label}[${worst}] is ${is}, not ${shouldBe} (${size}; ${count})`);
}

/** `expected` has the outputs by name. */
export function expectOutputs(outputs: Outputs, expected: Record<string, number[]>, tolerance = TOLERANCE): void {
  for (const [name, values] of Object.entries(expected)) {
    expectClose(outputs.callable.name, name, outputs.numbers(name), values, tolerance);
  }
}

export function expectEqual(blamed: string, label: string, actual: number | string, expected: number | string): void {
  const text = (value: number | string): string => (typeof value === 'string' ? JSON.stringify(value) : String(value));
  if (actual !== expected) throw new Fault([blamed], `${label} is ${text(actual)}, not ${text(expected)}`);
}

export const scaled = (values: readonly number[], factor: number): number[] => values.map((value) => factor * value);

/** 1 or -1, whichever brings `expected` nearer to `actual`. */
export const nearerSign = (actual: readonly number[], expected: readonly number[]): number =>
  actual.reduce((sum, value, index) => sum + value * expected[index], 0) < 0 ? -1 : 1;

/**
 * The sign to expect of a call, where a library may turn it in all its calls together. The other call is asked only if
 * this one is turned, so when the two disagree, just the one that departs from the reference fails.
 */
export const chosenSign = (own: number, ofOtherCall: () => number): number => (own > 0 ? 1 : ofOtherCall());

/** The symmetric matrix that has this lower triangle. */
export function mirrored(triangle: readonly number[]): number[] {
  const order = Math.floor(Math.sqrt(2 * triangle.length));
  return Array.from({ length: order * order }, (_, index) => {
    const [column, row] = [Math.floor(index / order), index % order].sort((a, b) => a - b);
    return triangle[(row * (row + 1)) / 2 + column];
  });
}

/** The order in which a library keeps the points of a grid or a cavity. */
export class PointOrder {
  /** For each of the library's points, its place in the reference. */
  readonly #places: number[];

  /** Throws a Fault unless the library's points are those of the reference. */
  constructor(outputs: Outputs, expected: readonly number[]) {
    const actual = outputs.numbers('outGridPoints');
    const unmatched = Array.from({ length: expected.length / 3 }, (_, place) => place);
    this.#places = Array.from(unmatched).map((point) => {
      const distances = unmatched.map((place) =>
        Math.hypot(...[0, 1, 2].map((axis) => actual[3 * point + axis] - expected[3 * place + axis])),
      );
      return unmatched.splice(distances.indexOf(Math.min(...distances)), 1)[0];
    });
    expectOutputs(outputs, { outGridPoints: this.arrange(expected) });
  }

  /** An array with one row for each point, in the library's order, cut to its first columns if `columns` is given. */
  arrange(values: readonly number[], columns?: number): number[] {
    const width = values.length / this.#places.length;
    return this.#places.flatMap((place) => values.slice(place * width, place * width + (columns ?? width)));
  }
}
