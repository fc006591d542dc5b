import { afterAll, expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildPlan, expectMatrix, orbitalsOf, problems, VV10 } from '../support/grids.js';
import { dot, expectClose, pseudoRandom } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const { small, ghosts } = problems;

test.each(['small', 'chain', 'ghosts'] as const)('energies, matrices and gradients match PySCF: %s', (key) => {
  const problem = problems[key];
  const { restricted, unrestricted } = orbitalsOf(problem);
  const [closed, open] = [
    { ...restricted, ...VV10 },
    { ...unrestricted, ...VV10 },
  ];
  using plan = buildPlan(context, problem);
  for (const [{ xcEnergy, xcPotentialMatrix }, gradient, expected] of [
    [plan.nonlocalPotentialRKS(closed), plan.nonlocalDerivativeRKS(closed), problem.vv10Restricted],
    [plan.nonlocalPotentialUKS(open), plan.nonlocalDerivativeUKS(open), problem.vv10Unrestricted],
  ] as const) {
    expectClose([xcEnergy], [expected.energy], 1e-10, 'energy');
    expectMatrix(xcPotentialMatrix, expected.matrix, 1e-10);
    expectClose(gradient, expected.gradient, 1e-10, 'gradient');
  }
});

// Constants other than those of the fixture, so that each must enter in its own place.
const CONSTANTS = { vv10Scale: -0.7, vv10C: 0.3, vv10B: 2.5 };

test('the gradients match finite differences', () => {
  const { restricted, unrestricted } = orbitalsOf(small);
  const [closed, open] = [
    { ...restricted, ...CONSTANTS },
    { ...unrestricted, ...CONSTANTS },
  ];
  const differences = (isOpen: boolean) =>
    finiteDifference(
      (xyz) => {
        using moved = buildPlan(context, small, 'HF', { xyz });
        return (isOpen ? moved.nonlocalPotentialUKS(open) : moved.nonlocalPotentialRKS(closed)).xcEnergy;
      },
      small.system.xyz,
      { step: 2e-4 },
    );
  using plan = buildPlan(context, small);
  expectClose(plan.nonlocalDerivativeRKS(closed), differences(false), 1e-10);
  expectClose(plan.nonlocalDerivativeUKS(open), differences(true), 1e-10);
});

test('the matrix is the derivative of the energy by the density', () => {
  using plan = buildPlan(context, small);
  const { coefficientMatrix } = orbitalsOf(small).restricted;
  const matrix = plan.nonlocalPotentialRKS({ coefficientMatrix, ...CONSTANTS }).xcPotentialMatrix;
  const size = Math.sqrt(matrix.length);
  const [first, others] = [coefficientMatrix.subarray(0, size), coefficientMatrix.subarray(size)];
  const energy = (orbital: number[]) =>
    plan.nonlocalPotentialRKS({ coefficientMatrix: [...orbital, ...others], ...CONSTANTS }).xcEnergy;
  const product = first.map((_, row) => 4 * dot(matrix.subarray(row * size, (row + 1) * size), first));
  expectClose(product, finiteDifference(energy, first, { step: 2e-4 }), 1e-10);
});

test('a ghost centre 40 bohr away feels no force', () => {
  using plan = buildPlan(context, ghosts);
  expectClose(plan.nonlocalDerivativeRKS({ ...orbitalsOf(ghosts).restricted, ...VV10 }).subarray(-3), [0, 0, 0], 1e-12);
});

test('the default constants, and no electrons, give zeros', () => {
  using plan = buildPlan(context, small, 'WB97MV');
  const { restricted } = orbitalsOf(small);
  for (const options of [restricted, { coefficientMatrix: restricted.coefficientMatrix.map(() => 0), ...VV10 }]) {
    const { xcEnergy, xcPotentialMatrix } = plan.nonlocalPotentialRKS(options);
    const results = [xcEnergy, ...xcPotentialMatrix, ...plan.nonlocalDerivativeRKS(options)];
    expectClose(results, new Float64Array(results.length), 0);
  }
});

test('a repeated call gives the same bits', () => {
  using plan = buildPlan(context, small);
  const options = {
    coefficientMatrix: pseudoRandom(orbitalsOf(small).restricted.coefficientMatrix.length, 7),
    ...VV10,
  };
  expect(plan.nonlocalPotentialRKS(options)).toEqual(plan.nonlocalPotentialRKS(options));
  expect(plan.nonlocalDerivativeRKS(options)).toEqual(plan.nonlocalDerivativeRKS(options));
});
