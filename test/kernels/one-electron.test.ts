import { afterAll, describe, expect, test } from 'vitest';
import * as ce from '../../bindings/index.js';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildSystem, dot, expectClose, pseudoRandom, readFixture, translated } from '../support/systems.js';
import type { System } from '../support/systems.js';

type Matrices = { system: System; overlap: Float64Array; kinetic: Float64Array };
type Multipole = { order: number[]; matrix: Float64Array };
type Properties = {
  system: System;
  origin: number[];
  multipoles: Multipole[];
  nabla: Float64Array[];
  angularMomentum: Float64Array[];
};
const cases = readFixture<{
  pure: Matrices;
  cartesian: Matrices;
  extremeExponents: Matrices;
  pureProperties: Properties;
  cartesianProperties: Properties;
  highestMultipole: Multipole & { system: System; origin: number[] };
}>('one-electron');

const context = new Context();
afterAll(() => context.dispose());

type Plan = ReturnType<typeof buildSystem>['oe'];
const AXES = (['X', 'Y', 'Z'] as const).map((axis) => ({
  axis,
  nabla: ce.CuestNablaComputeParametersComponent[`CUEST_NABLACOMPUTE_PARAMETERS_COMPONENT_${axis}`],
  angular:
    ce.CuestAngularMomentumComputeParametersComponent[`CUEST_ANGULARMOMENTUMCOMPUTE_PARAMETERS_COMPONENT_L${axis}`],
}));

describe('overlap and kinetic energy', () => {
  test.each(['pure', 'cartesian'] as const)('equal PySCF for every class to L = 6, %s', (name) => {
    const { system, overlap, kinetic } = cases[name];
    using built = buildSystem(context, system);
    expectClose(built.oe.overlap(), overlap, 1e-11, 'S');
    expectClose(built.oe.kinetic(), kinetic, 1e-11, 'T');
  });

  test('equal PySCF for exponents from 1e-4 to 1e8', () => {
    const { system, overlap, kinetic } = cases.extremeExponents;
    using built = buildSystem(context, system);
    expectClose(built.oe.overlap(), overlap, 1e-13, 'S');
    expectClose(built.oe.kinetic(), kinetic, { absolute: 1e-11, relative: 1e-13 }, 'T');
  });

  test('stay the same 1e4 bohr away', () => {
    const { system, overlap, kinetic } = cases.pure;
    using built = buildSystem(context, system, { xyz: translated(system.xyz, [1e4, -1e4, 1e4]) });
    expectClose(built.oe.overlap(), overlap, 1e-10, 'S');
    expectClose(built.oe.kinetic(), kinetic, 1e-10, 'T');
  });

  test('are exactly zero between distant atoms', () => {
    const s = { L: 0, exponents: [0.5], coefficients: [Math.PI ** -0.75] };
    using built = buildSystem(context, { pure: true, shells: [[s], [s]], xyz: [0, 0, 0, 0, 0, 1e6] });
    expectClose(built.oe.overlap(), [1, 0, 0, 1], { absolute: 0, relative: 1e-15 });
    expectClose(built.oe.kinetic(), [0.75, 0, 0, 0.75], { absolute: 0, relative: 1e-15 });
  });
});

describe('properties', () => {
  test.each(['pureProperties', 'cartesianProperties'] as const)('equal PySCF, %s', (name) => {
    const { system, origin, multipoles, nabla, angularMomentum } = cases[name];
    using built = buildSystem(context, system);
    const { oe } = built;
    for (const { order, matrix } of multipoles) {
      expectClose(oe.multipole({ multipoleOrder: order, origin }), matrix, 1e-11, `multipole ${order.join()}`);
    }
    AXES.forEach(({ axis, ...component }, k) => {
      expectClose(oe.nabla({ component: component.nabla }), nabla[k], 1e-11, `nabla ${axis}`);
      expectClose(oe.angularMomentum({ component: component.angular, origin }), angularMomentum[k], 1e-11, `L${axis}`);
    });
  });

  test('x d/dy - y d/dx turns each sine harmonic into m times its cosine, to L = 6', () => {
    const { shells, xyz } = cases.pure.system;
    const origin = xyz.slice(0, 3);
    using built = buildSystem(context, { pure: true, shells: [shells[0]], xyz: origin });
    const expected = new Float64Array(49 * 49);
    for (let l = 1; l <= 6; l++) {
      for (let m = 1; m <= l; m++) {
        const cosine = l * l + 2 * m - 1;
        expected[cosine * 49 + cosine + 1] = m;
        expected[(cosine + 1) * 49 + cosine] = -m;
      }
    }
    expectClose(built.oe.angularMomentum({ component: AXES[2].angular, origin }), expected, 1e-12);
  });

  test('a multipole of order 30 over g functions equals an exact quadrature', () => {
    const { system, origin, order, matrix } = cases.highestMultipole;
    using built = buildSystem(context, system);
    expectClose(built.oe.multipole({ multipoleOrder: order, origin }), matrix, { absolute: 1e-9, relative: 1e-11 });
  });

  test('the order is limited by the Gauss-Hermite rule of the handle', () => {
    const { system, origin } = cases.highestMultipole;
    const refusal = /MAX_GAUSS_HERMITE/;
    using built = buildSystem(context, system);
    const densityMatrix = pseudoRandom(built.basis.numAO ** 2, 1);
    const derivative = (oe: Plan, z: number) =>
      oe.multipoleDerivative({ multipoleOrder: [13, 9, z], origin, densityMatrix });
    expect(() => built.oe.multipole({ multipoleOrder: [13, 9, 9], origin })).toThrow(refusal);
    expect(() => built.oe.multipole({ multipoleOrder: [2 ** 32 - 1, 1, 0], origin })).toThrow(refusal);
    expect(() => derivative(built.oe, 8)).toThrow(refusal);

    using larger = new Context({ maxGaussHermite: 1000 });
    using raised = buildSystem(larger, system);
    expect(derivative(raised.oe, 7)).toEqual(derivative(built.oe, 7));
    expect(derivative(raised.oe, 8).every(Number.isFinite)).toBe(true);
    expect(() => raised.oe.multipole({ multipoleOrder: [129, 0, 0], origin })).toThrow(/128/);
  });

  test('the highest power, x^128, gives the moment of a normal distribution', () => {
    using larger = new Context({ maxGaussHermite: 65 });
    const s = { L: 0, exponents: [0.25], coefficients: [(2 * Math.PI) ** -0.75] };
    using built = buildSystem(larger, { pure: true, shells: [[s]], xyz: [0, 0, 0] });
    const doubleFactorial = Array.from({ length: 64 }, (_, k) => 2 * k + 1).reduce((product, odd) => product * odd);
    const moment = built.oe.multipole({ multipoleOrder: [128, 0, 0], origin: [0, 0, 0] });
    expectClose(moment, [doubleFactorial], { absolute: 0, relative: 1e-13 });
  });
});

describe('derivatives for a non-symmetric density', () => {
  const origin = [0.4, -0.3, 0.2];
  const multipole = { multipoleOrder: [2, 0, 1], origin };
  type Density = { densityMatrix: Float64Array };
  type Operator = [string, (oe: Plan) => Float64Array, (oe: Plan, density: Density) => Float64Array];
  const operators: Operator[] = [
    ['overlap', (oe) => oe.overlap(), (oe, density) => oe.overlapDerivative(density)],
    ['kinetic', (oe) => oe.kinetic(), (oe, density) => oe.kineticDerivative(density)],
    ['multipole', (oe) => oe.multipole(multipole), (oe, d) => oe.multipoleDerivative({ ...multipole, ...d })],
    ...AXES.map(({ axis, nabla: component }): Operator => [
      `nabla ${axis}`,
      (oe) => oe.nabla({ component }),
      (oe, density) => oe.nablaDerivative({ component, ...density }),
    ]),
    ...AXES.map(({ axis, angular: component }): Operator => [
      `L${axis}`,
      (oe) => oe.angularMomentum({ component, origin }),
      (oe, density) => oe.angularMomentumDerivative({ component, origin, ...density }),
    ]),
  ];

  describe.each(['pure', 'cartesian', 'pureProperties', 'extremeExponents'] as const)('%s', (name) => {
    const { system } = cases[name];
    test.each(operators)('%s matches finite differences', (_, matrixOf, derivativeOf) => {
      using built = buildSystem(context, system);
      const densityMatrix = pseudoRandom(built.basis.numAO ** 2, 2);
      // Subtracting the matrix keeps its large, constant elements from rounding the differences away.
      const reference = matrixOf(built.oe);
      const change = (xyz: number[]) => {
        using moved = buildSystem(context, system, { xyz });
        return dot(
          densityMatrix,
          matrixOf(moved.oe).map((value, index) => value - reference[index]),
        );
      };
      const expected = finiteDifference(change, system.xyz, { step: 5e-3, order: 6 });
      expectClose(derivativeOf(built.oe, { densityMatrix }), expected, 1e-8, 'gradient');
    });
  });
});
