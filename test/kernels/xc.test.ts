import { afterAll, describe, expect, test } from 'vitest';
import { Context, type XCIntPlan } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildPlan, expectMatrix, numFunctions, orbitalsOf, type Problem, problems } from '../support/grids.js';
import { expectClose, translated } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const { small, chain, ghosts, extremeExponents, oneElectron } = problems;
const FUNCTIONALS = Object.keys(small.restricted);

function expectPySCF(plan: XCIntPlan, problem: Problem, name: string, gradientTolerance = 1e-10): void {
  const { restricted, unrestricted } = orbitalsOf(problem);
  const [closed, open] = [plan.potentialRKS(restricted), plan.potentialUKS(unrestricted)];
  const [expectedClosed, expectedOpen] = [problem.restricted[name], problem.unrestricted[name]];
  expectClose(
    [closed.xcEnergy, open.xcEnergy],
    [expectedClosed.energy, expectedOpen.energy],
    { absolute: 1e-10, relative: 1e-13 },
    'energy',
  );
  expectMatrix(closed.xcPotentialMatrix, expectedClosed.matrix, 1e-10);
  expectMatrix(open.xcPotentialMatrixAlpha, expectedOpen.alpha, 1e-10, 'alpha');
  expectMatrix(open.xcPotentialMatrixBeta, expectedOpen.beta, 1e-10, 'beta');
  expectClose(plan.derivativeRKS(restricted), expectedClosed.gradient, gradientTolerance, 'restricted gradient');
  expectClose(plan.derivativeUKS(unrestricted), expectedOpen.gradient, gradientTolerance, 'unrestricted gradient');
}

describe('energies, matrices and gradients match PySCF', () => {
  // Few alpha and many beta orbitals: blocks get the one density from the orbitals and the other from its matrix.
  const cases = (['small', 'pure', 'cartesian', 'chain', 'ghosts'] as const).flatMap((key) =>
    Object.keys(problems[key].restricted).map((name) => [key, name] as const),
  );
  test.each(cases)('%s, %s', (key, name) => {
    using plan = buildPlan(context, problems[key], name);
    expectPySCF(plan, problems[key], name);
  });

  // Here the energy is 2e4, and on the tight centre terms of 1e8 cancel in the gradient, in PySCF as in the library.
  test.each(Object.keys(extremeExponents.restricted))('with exponents from 1e-4 to 1e8: %s', (name) => {
    using plan = buildPlan(context, extremeExponents, name);
    expectPySCF(plan, extremeExponents, name, 1e-6);
    const onOtherCentre = plan.derivativeRKS(orbitalsOf(extremeExponents).restricted).subarray(3);
    expectClose(onOtherCentre, extremeExponents.restricted[name].gradient.subarray(3), 1e-10);
  });

  test('with the molecule moved by 1e4 bohr', () => {
    using plan = buildPlan(context, small, 'R2SCAN', { xyz: translated(small.system.xyz, [1e4, -1e4, 1e4]) });
    expectPySCF(plan, small, 'R2SCAN');
  });

  test.each(FUNCTIONALS)('for one electron, with a row of zeros for the other spin: %s', (name) => {
    using plan = buildPlan(context, oneElectron, name);
    const { xcEnergy, xcPotentialMatrixAlpha } = plan.potentialUKS(orbitalsOf(oneElectron).unrestricted);
    const { energy, alpha } = oneElectron.unrestricted[name];
    expectClose([xcEnergy, ...xcPotentialMatrixAlpha], [energy, ...alpha], 1e-10);
  });
});

test.each(['SVWN5', 'B3LYP1', 'WB97MV'])('the gradients of %s match finite differences', (name) => {
  const { restricted, unrestricted } = orbitalsOf(small);
  const differences = (energy: (plan: XCIntPlan) => number) =>
    finiteDifference(
      (xyz) => {
        using moved = buildPlan(context, small, name, { xyz });
        return energy(moved);
      },
      small.system.xyz,
      { step: 5e-4 },
    );
  using plan = buildPlan(context, small, name);
  expectClose(
    plan.derivativeRKS(restricted),
    differences((moved) => moved.potentialRKS(restricted).xcEnergy),
    1e-9,
  );
  expectClose(
    plan.derivativeUKS(unrestricted),
    differences((moved) => moved.potentialUKS(unrestricted).xcEnergy),
    1e-9,
  );
});

test('a ghost centre 40 bohr away feels no force', () => {
  using plan = buildPlan(context, ghosts, 'WB97MV');
  expectClose(plan.derivativeRKS(orbitalsOf(ghosts).restricted).subarray(-3), [0, 0, 0], 1e-12);
});

// The library refuses a result that is not finite, so each call that returns has passed.
describe.each(FUNCTIONALS)('where the density vanishes, %s', (name) => {
  const size = numFunctions(small.system);

  test('gives zeros for no electrons, and next to nothing for next to none', () => {
    using plan = buildPlan(context, small, name);
    for (const scale of [0, 1e-160, 1e-20, 1e-8, 1e-6]) {
      const orbitals = orbitalsOf(small).restricted.coefficientMatrix.map((value) => scale * value);
      const closed = { coefficientMatrix: orbitals };
      const open = { coefficientMatrixAlpha: new Float64Array(size), coefficientMatrixBeta: orbitals };
      const energies = [plan.potentialRKS(closed).xcEnergy, plan.potentialUKS(open).xcEnergy];
      const results = [...energies, ...plan.derivativeRKS(closed), ...plan.derivativeUKS(open)];
      expectClose(results, new Float64Array(results.length), 100 * scale ** 2, `results at ${String(scale)}`);
    }
  });

  test('is unmoved by points on a node, on the nucleus and far away', () => {
    // On the nucleus an s orbital has no gradient and no tau; a p orbital has no density in a whole plane.
    const shells = [0, 1].map((L) => ({ L, exponents: [0.8], coefficients: [1] }));
    const system = { ...oneElectron.system, xyz: [0, 0, 0], shells: [shells] };
    const energies = (radialNodes: number[], radialWeights: number[]) => {
      const atomGrids = { H: { radialNodes, radialWeights, numAngularPoints: radialNodes.map(() => 26) } };
      using plan = buildPlan(context, { system, atomGrids }, name);
      const [s, p] = [
        [1, 0, 0, 0],
        [0, 1, 0, 0],
      ];
      const open = { coefficientMatrixAlpha: s, coefficientMatrixBeta: p };
      expectClose(plan.derivativeUKS(open), [0, 0, 0], 1e-12);
      return [
        plan.potentialUKS(open),
        ...[s, p].map((orbital) => plan.potentialRKS({ coefficientMatrix: orbital })),
      ].map(({ xcEnergy }) => xcEnergy);
    };
    expectClose(energies([0, 1, 5, 8, 15, 1e3], [1e-14, 1, 1, 1, 1, 1]), energies([1], [1]), 1e-11);
  });
});

test('the threshold of collocation tightens and loosens the screening', () => {
  const { unrestricted } = orbitalsOf(chain);
  const [exact, ...screened] = [0, 1e-24, 1e-18, 1e-10].map((thresholdCollocation) => {
    using plan = buildPlan(context, chain, 'PBE', { thresholdCollocation });
    return plan.potentialUKS(unrestricted).xcPotentialMatrixBeta;
  });
  expectMatrix(exact, chain.unrestricted.PBE.beta, 1e-10);
  const [tight, usual, loose] = screened.map((matrix) =>
    Math.max(...matrix.map((value, i) => Math.abs(value - exact[i]))),
  );
  expect(tight).toBeLessThan(1e-13);
  expect(usual).toBeLessThan(1e-10);
  expect(loose).toBeLessThan(1e-5);
  expect(loose).toBeGreaterThan(100 * usual);
});

test('a repeated call gives the same bits, whatever the variable buffer, and a symmetric matrix', () => {
  const { restricted } = orbitalsOf(chain);
  const run = (variableBufferSize: number) => {
    using plan = buildPlan(context, chain, 'PBE');
    return { ...plan.potentialRKS({ ...restricted, variableBufferSize }), gradient: plan.derivativeRKS(restricted) };
  };
  const first = run(2e9);
  expect(run(0)).toEqual(first);
  const [matrix, size] = [first.xcPotentialMatrix, numFunctions(chain.system)];
  expectClose(
    matrix,
    matrix.map((_, index) => matrix[(index % size) * size + Math.floor(index / size)]),
    0,
  );
});
