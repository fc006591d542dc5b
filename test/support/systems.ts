/** Reads the fixtures of test/oracle/molecule.py, builds their systems, and compares results with theirs. */
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { Context } from '../../bindings/owned/index.js';

export interface ShellData {
  L: number;
  exponents: number[];
  coefficients: number[];
}

export interface EcpShellData {
  radialPowers: number[];
  exponents: number[];
  coefficients: number[];
}

export interface EcpData {
  atom: number;
  numElectrons: number;
  shells: EcpShellData[];
  topShell: EcpShellData;
}

export interface System {
  pure: boolean;
  symbols: string[];
  /** Atoms x 3, in bohr. */
  xyz: number[];
  /** Nuclear charges less core electrons. */
  charges: number[];
  /** The normalised shells of each atom. */
  shells: ShellData[][];
  ecps: EcpData[];
}

interface StoredArray {
  shape: number[];
  /** If present, `values` is the lower triangle of a matrix that equals its transpose times this sign. */
  transposeSign?: number;
  values: number[];
}

function isStoredArray(value: unknown): value is StoredArray {
  return typeof value === 'object' && value !== null && 'shape' in value && 'values' in value;
}

function unpack({ shape, transposeSign, values }: StoredArray): Float64Array {
  if (transposeSign === undefined) return Float64Array.from(values);
  const [order = 0] = shape;
  const lower = (row: number, column: number) => values[(row * (row + 1)) / 2 + column] ?? NaN;
  return Float64Array.from({ length: order * order }, (_, index) => {
    const [row, column] = [Math.floor(index / order), index % order];
    return column <= row ? lower(row, column) : transposeSign * lower(column, row);
  });
}

/** The cases of test/fixtures/NAME.json by name. Each NumPy array becomes a flat, row-major Float64Array. */
export function readFixture<Cases>(name: string): Cases {
  const text = readFileSync(new URL(`../fixtures/${name}.json`, import.meta.url), 'utf8');
  return JSON.parse(text, (_, value: unknown) => (isStoredArray(value) ? unpack(value) : value)) as Cases;
}

export function buildBasis(context: Context, { pure, shells }: Pick<System, 'pure' | 'shells'>) {
  const made = shells.flat().map((shell) => context.createAOShell({ isPure: pure, ...shell }));
  const basis = context.createAOBasis({ numShellsPerAtom: shells.map((atom) => atom.length), shells: made });
  for (const shell of made) shell.dispose();
  return basis;
}

/** The basis, pair list and one-electron plan of a system, at its own centres or at `xyz`. Works with `using`. */
export function buildSystem(
  context: Context,
  system: Pick<System, 'pure' | 'shells' | 'xyz'>,
  { xyz = system.xyz, thresholdPQ = 1e-18 }: { xyz?: ArrayLike<number>; thresholdPQ?: number } = {},
) {
  const basis = buildBasis(context, system);
  const pairList = context.createAOPairList({ basis, xyz, thresholdPQ });
  const oe = context.createOEIntPlan({ basis, pairList });
  return {
    basis,
    pairList,
    oe,
    [Symbol.dispose]() {
      for (const object of [oe, pairList, basis]) object.dispose();
    },
  };
}

/** Points (n x 3), all moved by one vector. */
export function translated(xyz: ArrayLike<number>, shift: readonly [number, number, number]): number[] {
  return Array.from(xyz, (x, index) => x + (shift[index % 3] ?? NaN));
}

/** The numbers in (-1, 1) that `pseudo_random` in molecule.py gives for the same seed. */
export function pseudoRandom(length: number, seed: number): Float64Array {
  const [modulus, multiplier] = [2 ** 31 - 1, 48271];
  let state = (seed * 1000003 + 12345) % modulus;
  return Float64Array.from({ length }, () => {
    state = (state * multiplier) % modulus;
    return (2 * state) / modulus - 1;
  });
}

/** The sum of the products of matching elements. */
export function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  expect(left.length).toBe(right.length);
  return Array.from(left).reduce((sum, value, index) => sum + value * (right[index] ?? NaN), 0);
}

/**
 * Requires |actual - expected| <= absolute + relative * |expected| of every element, and names the worst one.
 * A bare tolerance is absolute. NaN and infinity always fail, and so do empty arrays.
 */
export function expectClose(
  actual: ArrayLike<number>,
  expected: ArrayLike<number>,
  tolerance: number | { absolute: number; relative: number },
  label = 'array',
): void {
  const { absolute, relative } = typeof tolerance === 'number' ? { absolute: tolerance, relative: 0 } : tolerance;
  expect(actual.length, `length of ${label}`).toBe(expected.length);
  expect(actual.length, `length of ${label}`).toBeGreaterThan(0);
  let worst = { excess: -Infinity, index: 0, error: 0, allowed: 0 };
  for (let index = 0; index < expected.length; index++) {
    const wanted = expected[index] ?? NaN;
    const error = Math.abs((actual[index] ?? NaN) - wanted);
    const allowed = absolute + relative * Math.abs(wanted);
    const excess = Number.isFinite(error) ? error - allowed : Infinity;
    if (excess > worst.excess) worst = { excess, index, error, allowed };
  }
  const { excess, index, error, allowed } = worst;
  if (excess > 0) {
    const values = `is ${String(actual[index])}, expected ${String(expected[index])}`;
    const margin = `off by ${error.toExponential(2)}, allowed ${allowed.toExponential(2)}`;
    expect.fail(`${label}[${String(index)}] of ${String(expected.length)} ${values}: ${margin}`);
  }
}
