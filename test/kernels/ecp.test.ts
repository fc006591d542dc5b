import { afterAll, describe, expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildBasis, dot, expectClose, pseudoRandom, readFixture, translated } from '../support/systems.js';
import type { EcpData, EcpShellData, System } from '../support/systems.js';

const cases = readFixture<Record<string, { system: System; matrix: Float64Array }>>('ecp');

const context = new Context();
afterAll(() => context.dispose());

function buildAtom({ numElectrons, shells, topShell }: Omit<EcpData, 'atom'>) {
  const made = [...shells, topShell].map((shell, L) => context.createECPShell({ L, ...shell }));
  const atom = context.createECPAtom({ numElectrons, shells: made.slice(0, -1), topShell: made[shells.length] });
  for (const shell of made) shell.dispose();
  return atom;
}

/** The basis and the atoms are gone by the time that the plan is used. */
function buildPlan(system: Pick<System, 'pure' | 'shells' | 'xyz' | 'ecps'>, options = {}) {
  using basis = buildBasis(context, system);
  const activeAtoms = system.ecps.map(buildAtom);
  const activeIndices = system.ecps.map(({ atom }) => atom);
  const plan = context.createECPIntPlan({ basis, xyz: system.xyz, activeIndices, activeAtoms, ...options });
  for (const atom of activeAtoms) atom.dispose();
  return plan;
}

function matrixOf(system: Parameters<typeof buildPlan>[0]): Float64Array {
  using plan = buildPlan(system);
  return plan.matrix();
}

const term = (power: number, exponent: number, coefficient: number): EcpShellData => ({
  radialPowers: [power],
  exponents: [exponent],
  coefficients: [coefficient],
});
const NOTHING = term(2, 1, 0);

describe.each(Object.entries(cases))('%s', (_, { system, matrix }) => {
  test('the matrix equals the outside value', () => {
    expectClose(matrixOf(system), matrix, { absolute: 1e-10, relative: 1e-12 }, 'V');
  });

  test('the derivative for a non-symmetric density matches finite differences', () => {
    const densityMatrix = pseudoRandom(matrix.length, 1);
    using plan = buildPlan(system);
    const energy = (xyz: number[]) => dot(densityMatrix, matrixOf({ ...system, xyz }));
    const expected = finiteDifference(energy, system.xyz, { step: 5e-3, order: 6 });
    expectClose(plan.derivative({ densityMatrix }), expected, 1e-8, 'gradient');
  });
});

test('the matrix stays the same 1e4 bohr away', () => {
  const { system, matrix } = cases.def2;
  expectClose(matrixOf({ ...system, xyz: translated(system.xyz, [1e4, -1e4, 1e4]) }), matrix, 1e-10);
});

test.each([0.01, 1, 1e7])('an s function on the core has its closed form, at exponent %d', (exponent) => {
  const shells = [[{ L: 0, exponents: [0.7], coefficients: [1] }]];
  const gamma = [1, 1, 0.5, 1, 0.75].map((value, n) => value * (n % 2 ? 1 : Math.sqrt(Math.PI))); // of (n + 1)/2
  gamma.forEach((value, power) => {
    const expected = [(2 * Math.PI * value) / (exponent + 1.4) ** ((power + 1) / 2)];
    for (const [projector, topShell] of [
      [term(power, exponent, 1), NOTHING],
      [NOTHING, term(power, exponent, 1)],
    ]) {
      const ecps = [{ atom: 0, numElectrons: 2, shells: [projector], topShell }];
      expectClose(matrixOf({ pure: true, shells, xyz: [1, 2, 3], ecps }), expected, { absolute: 0, relative: 1e-11 });
    }
  });
});

test('functions next to the core approach those on it', () => {
  const { shells, ecps } = cases.pure.system;
  const apart = (z: number) => matrixOf({ pure: true, shells, ecps, xyz: [0, 0, 0, z, -z, z] });
  expectClose(apart(1e-13), apart(0), 1e-9);
});

test('a centre without a potential, 40 bohr away, changes nothing and feels no force', () => {
  const { system, matrix } = cases.lanl2dz;
  const ghost = [{ L: 0, exponents: [0.1], coefficients: [1] }];
  using plan = buildPlan({ ...system, shells: [...system.shells, ghost], xyz: [...system.xyz, 0, 40, 0] });
  const order = Math.sqrt(matrix.length);
  const bordered = Float64Array.from({ length: (order + 1) ** 2 }, (_, index) => {
    const [row, column] = [Math.floor(index / (order + 1)), index % (order + 1)];
    return row < order && column < order ? matrix[row * order + column] : 0;
  });
  expectClose(plan.matrix(), bordered, 1e-10);
  expectClose(plan.derivative({ densityMatrix: pseudoRandom(bordered.length, 1) }).slice(-3), [0, 0, 0], 0);
});

test('the objects report what they were made from, and the grid attributes change no result', () => {
  const { system, matrix } = cases.def2;
  using shell = context.createECPShell({ L: 3, ...system.ecps[0].topShell });
  expect([shell.L, shell.numPrimitive]).toEqual([3, 4]);
  using atom = buildAtom(system.ecps[0]);
  expect([atom.maxL, atom.numElectron]).toEqual([3, 28]);
  using plan = buildPlan(system, { radialNumPoint: 5, sphericalNumPoint: 14 });
  expect([plan.numActiveAtom, plan.numElectron, plan.maxL]).toEqual([2, 56, 3]);
  expect([plan.numRadialPoint, plan.numSphericalPoint, plan.numPoint]).toEqual([5, 14, 5 * 14]);
  expectClose(plan.matrix(), matrix, 1e-10);
});

test('what cannot be a core potential is refused with the reason', () => {
  const unit = term(2, 1, 1);
  expect(() => context.createECPShell({ L: 0, ...term(9, 1, 1) })).toThrow(/radialPowers/);
  expect(() => context.createECPShell({ L: 0, ...term(2, 0, 1) })).toThrow(/exponents/);
  expect(() => context.createECPShell({ L: 7, ...unit })).toThrow(/L/);
  using s = context.createECPShell({ L: 0, ...unit });
  using p = context.createECPShell({ L: 1, ...unit });
  expect(() => context.createECPAtom({ numElectrons: 3, shells: [s], topShell: p })).toThrow(/numElectrons/);
  expect(() => context.createECPAtom({ numElectrons: 2, shells: [p], topShell: p })).toThrow(/shells/);
  expect(() => context.createECPAtom({ numElectrons: 2, shells: [s], topShell: s })).toThrow(/topShell/);
  const { system } = cases.def2;
  const on = (...atoms: number[]) => ({ ...system, ecps: atoms.map((atom) => ({ ...system.ecps[0], atom })) });
  expect(() => buildPlan(on(1, 1))).toThrow(/activeIndices/);
  expect(() => buildPlan(on(2))).toThrow(/activeIndices/);
});
