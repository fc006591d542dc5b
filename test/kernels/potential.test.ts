import { afterAll, describe, expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import {
  buildSystem,
  dot,
  expectClose,
  pseudoRandom,
  readFixture,
  type System,
  translated,
} from '../support/systems.js';

interface Expected {
  system: System;
  matrix: Float64Array;
  basisGradient: Float64Array;
  chargeGradient: Float64Array;
}

interface Charges {
  xyz: ArrayLike<number>;
  q: ArrayLike<number>;
}

const cases = readFixture<
  Record<'pure' | 'cartesian' | 'extremeExponents' | 'twoWaters', Expected & Charges> & {
    manyCharges: Expected & { count: number; halfWidth: number; sampleStep: number };
  }
>('potential');

// As in test/oracle/make_potential.py.
const [DENSITY_SEED, POSITION_SEED, CHARGE_SEED] = [1, 2, 3];

const context = new Context();
afterAll(() => {
  context.dispose();
});

type Shells = Parameters<typeof buildSystem>[1];
type Options = Parameters<typeof buildSystem>[2];

function compute(system: Shells, { xyz, q }: Charges, options?: Options) {
  using built = buildSystem(context, system, options);
  const densityMatrix = pseudoRandom(built.basis.numAO ** 2, DENSITY_SEED);
  return { matrix: built.oe.potential({ xyz, q }), ...built.oe.potentialDerivative({ xyz, q, densityMatrix }) };
}

function expectResults(actual: Omit<Expected, 'system'>, expected: Omit<Expected, 'system'>, relative = 0) {
  for (const name of ['matrix', 'basisGradient', 'chargeGradient'] as const) {
    expectClose(actual[name], expected[name], { absolute: 1e-10, relative }, name);
  }
}

function manyCharges(): Charges {
  const { count, halfWidth } = cases.manyCharges;
  return { xyz: pseudoRandom(3 * count, POSITION_SEED).map((x) => halfWidth * x), q: pseudoRandom(count, CHARGE_SEED) };
}

describe('the potential and its derivative equal those of PySCF', () => {
  test.each(['pure', 'cartesian'] as const)('for every pair of %s shells up to L = 6', (name) => {
    expectResults(compute(cases[name].system, cases[name]), cases[name]);
  });

  test('for exponents from 1e-4 to 1e8, with charges on a nucleus and 1e6 bohr away', () => {
    const expected = cases.extremeExponents;
    expectResults(compute(expected.system, expected), expected, 1e-10);
  });

  test('when everything is moved by 1e4 bohr', () => {
    const { system, xyz, q } = cases.twoWaters;
    const shift = [1e4, -1e4, 1e4] as const;
    const moved = compute(system, { xyz: translated(xyz, shift), q }, { xyz: translated(system.xyz, shift) });
    expectResults(moved, cases.twoWaters);
  });

  test('for charges that fill several batches', () => {
    const { system, sampleStep } = cases.manyCharges;
    const results = compute(system, manyCharges());
    const chargeGradient = results.chargeGradient.filter((_, index) => Math.floor(index / 3) % sampleStep === 0);
    expectResults({ ...results, chargeGradient }, cases.manyCharges);
  });
});

describe('the square of a normalised s function', () => {
  const relative = { absolute: 0, relative: 1e-13 };

  function potential(exponent: number, distances: number[]) {
    const shell = { L: 0, exponents: [exponent], coefficients: [((2 * exponent) / Math.PI) ** 0.75] };
    const charges = { xyz: distances.flatMap((distance) => [0, distance, 0]), q: distances.map(() => 1) };
    return compute({ pure: true, shells: [[shell]], xyz: [0, 0, 0] }, charges, { thresholdPQ: 0 }).matrix;
  }

  test.each([1e-4, 1, 1e8])('of exponent %f has the known potential at its centre and far away', (exponent) => {
    expectClose(potential(exponent, [0]), [Math.sqrt((8 * exponent) / Math.PI)], relative);
    expectClose(potential(exponent, [1e6]), [1e-6], relative);
  });

  // The table ends at a whole argument, and erf is 1 to the last digits at each of these.
  test('acts as a point where rounding decides between the Boys table and the asymptotic form', () => {
    for (let exponent = 0.1; exponent < 5; exponent += 0.1) {
      const distances = [29, 30, 31, 32].flatMap((argument) =>
        [-2, -1, 0, 1].map((ulps) => Math.sqrt(argument / (2 * exponent)) * (1 + ulps * Number.EPSILON)),
      );
      expectClose(potential(exponent, distances), [distances.reduce((sum, r) => sum + 1 / r, 0)], relative);
    }
  });
});

test.each([true, false])('the derivative equals finite differences, pure: %s', (pure) => {
  const ladder = cases.pure.system.shells.map((shells) => shells.filter(({ L }) => L <= 3));
  const system = { pure, shells: [...ladder, ladder[0]?.slice(0, 2) ?? []], xyz: [...cases.pure.system.xyz, -1, 1, 2] };
  const charges = { xyz: [0.4, 0.9, -0.3, -2, 0.1, 1.5, 9, -7, 4], q: [0.8, -1.3, 2] };
  const { matrix, basisGradient, chargeGradient } = compute(system, charges);
  const density = pseudoRandom(matrix.length, DENSITY_SEED);
  const energy = (centres: number[], xyz: number[]) => {
    using built = buildSystem(context, system, { xyz: centres });
    return dot(density, built.oe.potential({ xyz, q: charges.q }));
  };
  const byCentres = finiteDifference((centres) => energy(centres, charges.xyz), system.xyz);
  const byCharges = finiteDifference((xyz) => energy(system.xyz, xyz), charges.xyz);
  expectClose(basisGradient, byCentres, 1e-8, 'basisGradient');
  expectClose(chargeGradient, byCharges, 1e-8, 'chargeGradient');
});

describe('thresholdPQ', () => {
  const { system, xyz, q, matrix: exact } = cases.twoWaters;

  test.each([1e-3, 1e-6, 1e-9])(
    'of %f drops pairs, and costs an element less than that per unit charge',
    (thresholdPQ) => {
      const { matrix } = compute(system, { xyz, q }, { thresholdPQ });
      const totalCharge = Array.from(q).reduce((sum, charge) => sum + Math.abs(charge), 0);
      expect(matrix).toContain(0);
      expectClose(matrix, exact, thresholdPQ * totalCharge);
    },
  );

  test('of 0 drops nothing', () => {
    expectResults(compute(system, { xyz, q }, { thresholdPQ: 0 }), cases.twoWaters);
  });
});

test('a repeated call gives the same bits', () => {
  const [system, charges] = [cases.manyCharges.system, manyCharges()];
  expect(compute(system, charges)).toEqual(compute(system, charges));
});

test('a result that overflows is refused, though each input is within its limit', () => {
  const shells = [0, 1, 2].map((L) => ({ L, exponents: [1e-10], coefficients: [1e74] }));
  using built = buildSystem(context, { pure: true, shells: [shells], xyz: [0, 0, 0] });
  const inputs = { xyz: [0, 0, 1e5], q: [1e74], densityMatrix: new Float64Array(81).fill(1e74) };
  expect(() => built.oe.potentialDerivative(inputs)).toThrow(/is not finite/);
});
