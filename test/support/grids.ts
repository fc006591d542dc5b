/** Builds the grids, XC plans and orbitals of test/oracle/make_xc.py. */
import {
  CuestXCAdvancedComputeParametersApproximation as Approximation,
  CuestXCIntegrationWeightComputeParametersWeightType as WeightType,
  CuestXCIntPlanParametersFunctional as Functional,
} from '../../bindings/index.js';
import type { AtomGridOptions, Context } from '../../bindings/owned/index.js';
import { buildBasis, expectClose, pseudoRandom, readFixture, type System } from './systems.js';

export interface Expected {
  energy: number;
  matrix: Float64Array;
  gradient: Float64Array;
}

export interface Problem {
  system: System;
  /** By element symbol. */
  atomGrids: Record<string, AtomGridOptions>;
  orbitals: { numAlpha: number; numBeta: number; scale: number };
  restricted: Record<string, Expected>;
  unrestricted: Record<string, { energy: number; alpha: Float64Array; beta: Float64Array; gradient: Float64Array }>;
  vv10Restricted: Expected;
  vv10Unrestricted: Expected;
}

export const problems =
  readFixture<
    Record<'small' | 'pure' | 'cartesian' | 'chain' | 'ghosts' | 'extremeExponents' | 'oneElectron', Problem>
  >('xc');

export const APPROXIMATIONS = [
  { name: 'LDA', approximation: Approximation.CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_LDA, numFields: 1 },
  { name: 'GGA', approximation: Approximation.CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_GGA, numFields: 4 },
  { name: 'meta-GGA', approximation: Approximation.CUEST_XCADVANCED_PARAMETERS_APPROXIMATION_METAGGA, numFields: 5 },
];

export const WEIGHTS = {
  total: { weightType: WeightType.CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_TOTAL },
  partition: { weightType: WeightType.CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_BECKE },
  quadrature: { weightType: WeightType.CUEST_XCINTEGRATIONWEIGHT_PARAMETERS_WEIGHTTYPE_QUADRATURE },
};

export const VV10 = { vv10Scale: 1, vv10C: 0.01, vv10B: 6 };

export function functionalNamed(name: string): Functional {
  return Functional[`CUEST_XCINTPLAN_PARAMETERS_FUNCTIONAL_${name}` as keyof typeof Functional];
}

export function buildGrid(context: Context, atomGrids: AtomGridOptions[], xyz: ArrayLike<number>) {
  const atomGrid = atomGrids.map((options) => context.createAtomGrid(options));
  try {
    return context.createMolecularGrid({ atomGrid, xyz });
  } finally {
    for (const each of atomGrid) each.dispose();
  }
}

/** The plan alone: its basis and its grid are disposed of before it is used. */
export function buildPlan(
  context: Context,
  { system, atomGrids }: Pick<Problem, 'system' | 'atomGrids'>,
  name = 'HF',
  { xyz = system.xyz, ...options }: { xyz?: ArrayLike<number>; thresholdCollocation?: number } = {},
) {
  using basis = buildBasis(context, system);
  using grid = buildGrid(
    context,
    system.symbols.map((symbol) => atomGrids[symbol]),
    xyz,
  );
  return context.createXCIntPlan({ basis, grid, functional: functionalNamed(name), ...options });
}

/** A plan that puts one s function on each centre, for tests of the grid alone. */
export function buildBarePlan(context: Context, atomGrid: AtomGridOptions, xyz: number[]) {
  const symbols = Array.from({ length: xyz.length / 3 }, () => 'X');
  const shells = symbols.map(() => [{ L: 0, exponents: [1], coefficients: [1] }]);
  const system = { pure: true, symbols, xyz, shells, charges: [], ecps: [] };
  return buildPlan(context, { system, atomGrids: { X: atomGrid } });
}

export function numFunctions({ pure, shells }: System): number {
  return shells.flat().reduce((sum, { L }) => sum + (pure ? 2 * L + 1 : ((L + 1) * (L + 2)) / 2), 0);
}

/** The arguments of a restricted and of an unrestricted call. The last function of a ghost centre has no electrons. */
export function orbitalsOf({ system, orbitals: { numAlpha, numBeta, scale } }: Problem) {
  const size = numFunctions(system);
  const isEmpty = (index: number) => system.symbols.at(-1) === 'X' && index % size === size - 1;
  const [alpha, beta] = [numAlpha, numBeta].map((count, spin) =>
    count === 0
      ? new Float64Array(size)
      : pseudoRandom(count * size, spin + 1).map((value, index) => (isEmpty(index) ? 0 : scale * value)),
  );
  return {
    restricted: { coefficientMatrix: alpha },
    unrestricted: { coefficientMatrixAlpha: alpha, coefficientMatrixBeta: beta },
  };
}

/** Of a large matrix, the fixture holds its product with a vector. */
export function expectMatrix(actual: Float64Array, expected: Float64Array, tolerance: number, label = 'matrix'): void {
  if (actual.length === expected.length) {
    expectClose(actual, expected, tolerance, label);
    return;
  }
  const vector = pseudoRandom(expected.length, 3);
  const product = vector.map((_, row) =>
    vector.reduce((sum, value, column) => sum + actual[row * vector.length + column] * value, 0),
  );
  expectClose(product, expected, tolerance, `${label} times a vector`);
}
