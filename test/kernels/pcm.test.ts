import { afterAll, describe, expect, test } from 'vitest';
import * as ce from '../../bindings/index.js';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildSystem, dot, expectClose, pseudoRandom, readFixture, translated } from '../support/systems.js';
import type { System } from '../support/systems.js';

interface Cavity {
  epsilon: number;
  numAngularPointsPerAtom: number[];
  zetas: number[];
  atomicRadii: number[];
  xPrefactor?: number;
  cutoff?: number;
}
type Arrays = 'matrix' | 'points' | 'switching' | 'zetas' | 'charges' | 'gradient' | 'radiiGradient';
type Case = { system: System; cavity: Cavity; energy: number } & Record<Arrays, Float64Array>;
const cases = readFixture<{ conductor: Case; cosmo: Case }>('pcm');

const context = new Context();
afterAll(() => context.dispose());

const {
  CUEST_PCMINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_SWITCHING: SWITCHING,
  CUEST_PCMINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_ZETA: ZETA,
} = ce.CuestPCMIntegrationWeightComputeParametersWeightType;

type Solute = Pick<System, 'pure' | 'shells' | 'xyz' | 'charges'>;

/** The plan, and the arguments of a first call with the non-symmetric density of make_pcm.py. */
function solvate(system: Solute, cavity: Cavity) {
  const built = buildSystem(context, system);
  const pcm = context.createPCMIntPlan({ intPlan: built.oe, effectiveNuclearCharges: system.charges, ...cavity });
  const order = built.basis.numAO;
  const densityMatrix = pseudoRandom(order ** 2, 1).map((x, index) => 0.1 * x + (index % (order + 1) ? 0 : 0.4));
  return {
    pcm,
    input: { densityMatrix, inQ: new Float64Array(pcm.numPoint), convergenceThreshold: 1e-13 },
    [Symbol.dispose]() {
      pcm.dispose();
      built[Symbol.dispose]();
    },
  };
}

function energyOf(system: Solute, cavity: Cavity): number {
  using solvated = solvate(system, cavity);
  return solvated.pcm.potential(solvated.input).pcmResults.pcmDielectricEnergy;
}

function expectDerivativesMatchDifferences(system: Solute, cavity: Cavity): void {
  using solvated = solvate(system, cavity);
  const { pcm, input } = solvated;
  const byNuclei = finiteDifference((xyz) => energyOf({ ...system, xyz }, cavity), system.xyz, { step: 5e-4 });
  const byRadius = (atomicRadii: number[]) => energyOf(system, { ...cavity, atomicRadii });
  const byRadii = finiteDifference(byRadius, cavity.atomicRadii, { step: 5e-4 });
  expectClose(pcm.derivative(input).pcmGradient, byNuclei, 1e-9, 'gradient');
  expectClose(pcm.radiiDerivative(input).pcmRadiiGradient, byRadii, 1e-9, 'radii gradient');
}

describe.each(['conductor', 'cosmo'] as const)('%s', (name) => {
  const expected = cases[name];

  test('energy, matrix and both derivatives equal PySCF', () => {
    using solvated = solvate(expected.system, expected.cavity);
    const { pcm, input } = solvated;
    const { q, pcmResults, pcmPotentialMatrix } = pcm.potential(input);
    expect(pcmResults.converged).toBeTruthy();
    expectClose([pcmResults.pcmDielectricEnergy], [expected.energy], 1e-10, 'energy');
    expectClose(pcmPotentialMatrix, expected.matrix, 1e-10, 'matrix');
    const byNuclei = pcm.derivative(input);
    const byRadii = pcm.radiiDerivative(input);
    expectClose(byNuclei.pcmGradient, expected.gradient, 1e-10, 'gradient');
    expectClose(byRadii.pcmRadiiGradient, expected.radiiGradient, 1e-9, 'radii gradient');
    for (const other of [byNuclei, byRadii]) expect([other.q, other.pcmResults]).toEqual([q, pcmResults]);
  });

  test('points, weights and charges equal PySCF, in whatever order', () => {
    using solvated = solvate(expected.system, expected.cavity);
    const { pcm, input } = solvated;
    const points = pcm.integrationGrid();
    const places = Array.from(expected.switching, (_, k) =>
      Array.from({ length: pcm.numPoint }).findIndex((_, i) =>
        [0, 1, 2].every((axis) => Math.abs(points[3 * i + axis] - expected.points[3 * k + axis]) < 1e-11),
      ),
    );
    const picked = (values: Float64Array) => places.map((place) => values[place]);
    const switching = pcm.integrationWeight({ weightType: SWITCHING });
    const { q } = pcm.potential(input);
    expectClose(picked(switching), expected.switching, 1e-12, 'switching');
    expectClose(picked(pcm.integrationWeight({ weightType: ZETA })), expected.zetas, 1e-11, 'zeta');
    expectClose(picked(q), expected.charges, 1e-11, 'q');
    expect(pcm.numPoint).toBe(3 * expected.cavity.numAngularPointsPerAtom[0]);
    expect(pcm.numActivePoint).toBe(places.length);
    expect(q.filter((charge) => charge !== 0)).toHaveLength(places.length);
  });
});

describe('cavities', () => {
  const { system, energy } = cases.conductor;
  // Finite differences would see the step that a point makes as it crosses PySCF's larger cutoff.
  const cavity = { ...cases.conductor.cavity, cutoff: 1e-14 };

  test('a charge in one sphere has the energy of Born', () => {
    const shells = [[{ L: 0, exponents: [1], coefficients: [0] }]];
    const sphere = { epsilon: 80, numAngularPointsPerAtom: [302], zetas: [4.90498088169], atomicRadii: [3] };
    const born = energyOf({ pure: true, shells, xyz: [1, 2, 3], charges: [2] }, sphere);
    expectClose([born], [(-0.5 * (79 / 80) * 2 ** 2) / 3], 1e-9);
  });

  test('the energy stays the same 1e4 bohr away', () => {
    const moved = { ...system, xyz: translated(system.xyz, [1e4, -1e4, 1e4]) };
    expectClose([energyOf(moved, cases.conductor.cavity)], [energy], 1e-10);
  });

  test('derivatives match finite differences when each atom has its own rule', () => {
    const mixed = { ...cavity, numAngularPointsPerAtom: [50, 86, 14], zetas: [4.893, 4.897, 4.865] };
    expectDerivativesMatchDifferences(system, mixed);
  });

  test('an atom with no active point is smooth', () => {
    const buried = { ...cavity, numAngularPointsPerAtom: [50, 50, 110], atomicRadii: [4.5, 3.1, 0.8] };
    using solvated = solvate(system, buried);
    expect(Math.max(...solvated.pcm.integrationWeight({ weightType: SWITCHING }).slice(100))).toBeLessThan(1e-14);
    expectDerivativesMatchDifferences(system, buried);
  });

  test.each([
    ['two surface points coincide', [0, 0, 0, 0, 0, 4, 3, 1, 1]],
    ['a surface point lies on a nucleus', [0, 0, 0, 0, 0, 2, 3, 1, 1]],
    ['two spheres coincide', [0, 0, 0, 0, 0, 0, 3, 1, 1]],
  ])('results are smooth where %s', (_, xyz) => {
    const equal = { ...cavity, numAngularPointsPerAtom: [26, 26, 26], atomicRadii: [2, 2, 2] };
    expectDerivativesMatchDifferences({ ...system, xyz }, equal);
  });

  test('a cutoff of 0 keeps every point that counts, and one above 1 keeps none', () => {
    expectClose([energyOf(system, { ...cavity, cutoff: 0 })], [energy], 1e-10);
    using solvated = solvate(system, { ...cavity, cutoff: 2 });
    const { pcm, input } = solvated;
    expect(pcm.numActivePoint).toBe(0);
    const { q, pcmPotentialMatrix, pcmResults } = pcm.potential(input);
    const all = [...q, ...pcmPotentialMatrix, ...pcm.radiiDerivative(input).pcmRadiiGradient];
    expect([...all, ...pcm.derivative(input).pcmGradient, pcmResults.pcmDielectricEnergy].some(Boolean)).toBe(false);
  });

  test.each([
    [{ epsilon: 1 }, /epsilon/],
    [{ atomicRadii: [3, 0, 3] }, /atomicRadii/],
    [{ zetas: [4.9, 4.9, -1] }, /zetas/],
    [{ numAngularPointsPerAtom: [110, 111, 110] }, /111.*Lebedev/],
    [{ numAngularPointsPerAtom: [110, 74, 110] }, /74.*negative/],
    [{ xPrefactor: -78.4 }, /X_PREFACTOR/],
    [{ zetas: [4.9, 1e-200, 4.9] }, /too extreme/],
  ])('%j is refused', (change, reason) => {
    expect(() => solvate(system, { ...cavity, ...change })).toThrow(reason);
  });
});

describe('the solver', () => {
  const solvated = solvate(cases.conductor.system, cases.conductor.cavity);
  afterAll(() => solvated[Symbol.dispose]());
  const { pcm } = solvated;
  const input = { ...solvated.input, convergenceThreshold: 1e-10 };
  const solution = pcm.potential(solvated.input);

  test('needs few iterations from zero, and none from the solution', () => {
    const { numIterationsTaken, convergedResidual } = pcm.potential(input).pcmResults;
    expect(numIterationsTaken).toBeGreaterThan(0);
    expect(numIterationsTaken).toBeLessThanOrEqual(12);
    expect(convergedResidual).toBeLessThanOrEqual(1e-10);
    const again = pcm.potential({ ...input, inQ: solution.q });
    expect([again.pcmResults.numIterationsTaken, again.q]).toEqual([0, solution.q]);
  });

  test('recovers from a guess with charge on faded and inactive points', () => {
    const { q, pcmResults } = pcm.potential({ ...input, inQ: pseudoRandom(pcm.numPoint, 3) });
    expect(pcmResults.converged).toBeTruthy();
    expectClose(q, solution.q, 1e-9);
  });

  test('with no iterations, keeps the guess and reports its residual', () => {
    const frozen = { ...input, maxIterations: 0 };
    const guess = pseudoRandom(pcm.numPoint, 3);
    expect(pcm.derivative({ ...frozen, inQ: guess }).q).toEqual(guess);
    expect(pcm.radiiDerivative({ ...frozen, inQ: guess }).q).toEqual(guess);
    expectClose(pcm.derivative({ ...frozen, inQ: solution.q }).pcmGradient, cases.conductor.gradient, 1e-9);

    // Half the charges leave half the residual, and give half the energy and matrix.
    const half = pcm.potential({ ...frozen, inQ: solution.q.map((q) => q / 2) });
    const { convergedResidual, pcmDielectricEnergy, numIterationsTaken, converged } = half.pcmResults;
    expect([numIterationsTaken, Boolean(converged)]).toEqual([0, false]);
    expectClose([2 * convergedResidual], [pcm.potential(frozen).pcmResults.convergedResidual], 1e-12);
    expectClose([2 * pcmDielectricEnergy], [cases.conductor.energy], 1e-10);
    expectClose(
      half.pcmPotentialMatrix.map((value) => 2 * value),
      cases.conductor.matrix,
      1e-10,
    );
  });

  test('at the iteration limit, succeeds and uses the last iterate', () => {
    const stopped = pcm.derivative({ ...input, maxIterations: 2 });
    expect([stopped.pcmResults.numIterationsTaken, Boolean(stopped.pcmResults.converged)]).toEqual([2, false]);
    const repeated = pcm.derivative({ ...input, inQ: stopped.q, maxIterations: 0 });
    expect(repeated.pcmGradient).toEqual(stopped.pcmGradient);
    expect(repeated.pcmResults.convergedResidual).toBe(stopped.pcmResults.convergedResidual);
  });

  test('may write the charges over the guess', () => {
    const [parameters, outPCMResults] = [ce.Parameters(), ce.Results()];
    const parametersType = ce.CuestParametersType.CUEST_PCMPOTENTIALCOMPUTE_PARAMETERS;
    const resultsType = ce.CuestResultsType.CUEST_PCM_RESULTS;
    const guess = solution.q.map((q) => q / 2);
    const charges = guess.slice();
    const call = {
      handle: context.handle,
      plan: pcm.handle,
      parameters,
      densityMatrix: ce.Pointer.from(input.densityMatrix),
      inQ: ce.Pointer.from(charges),
      outQ: ce.Pointer.from(charges),
      outPCMResults,
      outPCMPotentialMatrix: ce.Pointer.from(new Float64Array(input.densityMatrix.length)),
    };
    const size = ce.WorkspaceDescriptor();
    const statuses = [
      ce.cuestParametersCreate({ parametersType, outParameters: parameters }),
      ce.cuestResultsCreate({ resultsType, outResults: outPCMResults }),
      ce.cuestPCMPotentialComputeWorkspaceQuery({ ...call, temporaryWorkspaceDescriptor: size.pointer }),
    ];
    const workspace = ce.Workspace(size);
    statuses.push(
      ce.cuestPCMPotentialCompute({ ...call, temporaryWorkspace: workspace.pointer }),
      ce.cuestResultsDestroy({ resultsType, results: outPCMResults }),
      ce.cuestParametersDestroy({ parametersType, parameters }),
    );
    workspace.free();
    expect(new Set(statuses)).toEqual(new Set([ce.CuestStatus.CUEST_STATUS_SUCCESS]));
    expect(charges).toEqual(pcm.potential({ ...input, inQ: guess }).q);
  });

  test('gives up on a threshold that rounding cannot reach', () => {
    const { q, pcmResults } = pcm.potential({ ...input, convergenceThreshold: 1e-300, maxIterations: 2 ** 52 });
    expect(pcmResults.converged).toBeFalsy();
    expectClose(q, solution.q, 1e-12);
    expect(() => pcm.potential({ ...input, convergenceThreshold: 0 })).toThrow(/CONVERGENCE_THRESHOLD/);
  });

  test('the matrix is the derivative of the energy by the density', () => {
    const change = pseudoRandom(input.densityMatrix.length, 4);
    const energy = ([step]: number[]) => {
      const densityMatrix = input.densityMatrix.map((value, index) => value + step * change[index]);
      return pcm.potential({ ...solvated.input, densityMatrix }).pcmResults.pcmDielectricEnergy;
    };
    expectClose([dot(solution.pcmPotentialMatrix, change)], finiteDifference(energy, [0]), 1e-9);
  });
});
