import { afterAll, describe, expect, test } from 'vitest';
import { CuestStatus } from '../../bindings/index.js';
import { Context } from '../../bindings/owned/index.js';
import { buildBarePlan, buildGrid, buildPlan, functionalNamed, orbitalsOf, problems, VV10 } from '../support/grids.js';
import { buildBasis, expectClose } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const { small } = problems;
const { restricted, unrestricted } = orbitalsOf(small);
const SPHERES = { radialNodes: [0.5, 1.5], radialWeights: [0.2, 2], numAngularPoints: [14, 50] };

function refusal(status: CuestStatus, reason: RegExp): unknown {
  return expect.objectContaining({ status, reason: expect.stringMatching(reason) as unknown });
}

describe('grids', () => {
  test('report their sizes', () => {
    using atom = context.createAtomGrid(SPHERES);
    expect([atom.numPoint, atom.numRadialPoint, atom.maxAngularPoint]).toEqual([64, 2, 50]);
    const other = { radialNodes: [0, 1, 2], radialWeights: [0, 1, 1], numAngularPoints: [6, 18, 26] };
    using grid = buildGrid(context, [SPHERES, other], [0, 0, 0, 0, 0, 2]);
    expect([grid.numAtom, grid.numPoint, grid.maxPoint]).toEqual([2, 114, 64]);
    expect([grid.numRadialPoint, grid.maxRadialPoint, grid.maxAngularPoint]).toEqual([5, 3, 50]);
  });

  test.each([
    [{ numAngularPoints: [14, 51] }, /sphere 1 of atom grid 1 has 51 points/],
    [{ numAngularPoints: [0, 50] }, /sphere 0 of atom grid 1 has 0 points/],
    [{ radialWeights: [0.2, -2] }, /sphere 1 of atom grid 1 has a negative radial weight/],
  ])('refuse %j only in the molecular grid', (change, reason) => {
    using atom = context.createAtomGrid({ ...SPHERES, ...change });
    using sound = context.createAtomGrid(SPHERES);
    expect(() => context.createMolecularGrid({ atomGrid: [sound, atom], xyz: [0, 0, 0, 0, 0, 2] })).toThrow(
      refusal(CuestStatus.CUEST_STATUS_EXCEPTION, reason),
    );
  });

  test('refuse more points than the limit', () => {
    const huge = { ...SPHERES, numAngularPoints: [6e8, 6e8] };
    expect(() => buildGrid(context, [huge], [0, 0, 0])).toThrow(
      refusal(CuestStatus.CUEST_STATUS_UNSUPPORTED_ARGUMENT, /points/),
    );
  });
});

describe('an XC plan', () => {
  // The fractions of exact exchange, in full and at long range, and omega, as the functionals' papers give them.
  test.each([
    ['HF', 1, 0, 0],
    ['B3LYP1', 0.2, 0, 0],
    ['B3LYP5', 0.2, 0, 0],
    ['B97', 0.1943, 0, 0],
    ['BLYP', 0, 0, 0],
    ['M06L', 0, 0, 0],
    ['PBE', 0, 0, 0],
    ['PBE0', 0.25, 0, 0],
    ['R2SCAN', 0, 0, 0],
    ['SVWN5', 0, 0, 0],
    ['B97MV', 0, 0, 0],
    ['LCWPBE', 0, 1, 0.4],
    ['WB97X', 0.157706, 0.842294, 0.3],
    ['WB97XV', 0.167, 0.833, 0.3],
    ['WB97MV', 0.15, 0.85, 0.3],
    ['LCWPBEH', 0.25, 0.75, 0.4],
    ['CAMB3LYP', 0.19, 0.46, 0.33],
    ['HSE06', 0.25, -0.25, 0.11],
    ['M06', 0.27, 0, 0],
    ['M062X', 0.54, 0, 0],
  ])('describes %s', (name, full, longRange, omega) => {
    using plan = buildPlan(context, small, name);
    expectClose([plan.exchangeScale, plan.lrcExchangeScale, plan.lrcOmega], [full, longRange, omega], 1e-15);
    expect([plan.isHybrid, plan.isLRCHybrid]).toEqual([full !== 0 || longRange !== 0, longRange !== 0]);
    const hasVV10 = name.endsWith('V');
    expect([plan.isVV10, plan.vv10Scale, plan.vv10C, plan.vv10B]).toEqual(
      hasVV10 ? [true, 1, 0.01, 6] : [false, 0, 0, 0],
    );
    expect(plan.functionalDescription.replaceAll('-', '').toUpperCase()).toContain(
      { HF: 'HARTREEFOCK', B3LYP1: 'RPA', B3LYP5: 'VWN5', SVWN5: 'SLATER' }[name] ?? name,
    );
    expect(plan.functionalCitation).toMatch(name === 'HF' ? /Hartree-Fock/ : /\((19|20)\d\d\)/);
    expect(plan.engineDescription).toMatch(/^Libxc \d+\.\d+/);
    expect(plan.engineCitation).toContain('Lehtola');
  });

  test('needs the same memory for every functional', () => {
    using basis = buildBasis(context, small.system);
    using grid = buildGrid(context, [SPHERES, SPHERES, SPHERES], small.system.xyz);
    const [first, ...others] = ['HF', 'SVWN5', 'PBE', 'WB97MV'].map((name) =>
      context.xcIntPlanMemory({ basis, grid, functional: functionalNamed(name) }),
    );
    expect(others).toEqual([first, first, first]);
  });

  test('refuses a grid with other atoms than the basis', () => {
    using basis = buildBasis(context, small.system);
    using grid = buildGrid(context, [SPHERES], [0, 0, 0]);
    expect(() => context.createXCIntPlan({ basis, grid, functional: functionalNamed('PBE') })).toThrow(
      refusal(CuestStatus.CUEST_STATUS_EXCEPTION, /basis has 3 atoms, but the grid has 1/),
    );
  });

  test('for Hartree-Fock refuses the semilocal calls', () => {
    using plan = buildPlan(context, small, 'HF');
    const expected = refusal(CuestStatus.CUEST_STATUS_EXCEPTION, /HF/);
    expect(() => plan.potentialRKS(restricted)).toThrow(expected);
    expect(() => plan.potentialUKS(unrestricted)).toThrow(expected);
    expect(() => plan.derivativeRKS(restricted)).toThrow(expected);
    expect(() => plan.derivativeUKS(unrestricted)).toThrow(expected);
  });

  test('refuses VV10 without damping', () => {
    using plan = buildPlan(context, small);
    expect(() => plan.nonlocalPotentialRKS({ ...restricted, ...VV10, vv10B: 0 })).toThrow(
      refusal(CuestStatus.CUEST_STATUS_INVALID_ARGUMENT, /VV10_B/),
    );
  });

  test('gives zeros where no point has weight, or no function reaches a point', () => {
    for (const change of [{ radialWeights: [0, 0] }, { radialNodes: [100, 200] }]) {
      using plan = buildBarePlan(context, { ...SPHERES, ...change }, [0, 0, 0]);
      const options = { coefficientMatrix: [1], ...VV10 };
      expect(plan.nonlocalPotentialRKS(options)).toEqual({ xcEnergy: 0, xcPotentialMatrix: new Float64Array(1) });
      expectClose(plan.nonlocalDerivativeRKS(options), [0, 0, 0], 0);
    }
  });

  test('reports orbitals so large that the result overflows', () => {
    const shells = small.system.shells.map((atom) =>
      atom.map((shell) => ({ ...shell, coefficients: shell.coefficients.map(() => 1e74) })),
    );
    using plan = buildPlan(context, { ...small, system: { ...small.system, shells } }, 'R2SCAN');
    const coefficientMatrix = restricted.coefficientMatrix.map(() => 1e74);
    const expected = refusal(CuestStatus.CUEST_STATUS_EXCEPTION, /finite/);
    expect(() => plan.potentialRKS({ coefficientMatrix })).toThrow(expected);
    expect(() => plan.derivativeRKS({ coefficientMatrix })).toThrow(expected);
    expect(() => plan.nonlocalPotentialRKS({ coefficientMatrix, ...VV10 })).toThrow(expected);
  });
});
