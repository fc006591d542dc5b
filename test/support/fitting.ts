/** Density-fitting plans, and the inputs that test/oracle/make_fitting.py uses too. */
import type { Context } from '../../bindings/owned/index.js';
import { buildBasis, dot, pseudoRandom, readFixture, type System } from './systems.js';

type PlanArguments = Parameters<Context['createDFIntPlan']>[0];
export type FitOptions = Omit<PlanArguments, 'primaryBasis' | 'auxiliaryBasis' | 'pairList'>;

export interface Bases {
  system: Pick<System, 'pure' | 'shells' | 'xyz'>;
  auxiliary: Pick<System, 'pure' | 'shells'>;
}

export interface Matrices {
  coulomb: Float64Array;
  exchange: Float64Array;
}

export interface OptionsCase extends Matrices {
  options: FitOptions;
  nonsymmetric: Float64Array;
  repulsion: Float64Array;
  gradient: Float64Array;
}

/** Matrices are whole in the cases of elements, of extreme exponents and of water itself; elsewhere they are probed. */
export const fixture = readFixture<{
  'pure elements': Bases & Matrices;
  'Cartesian elements': Bases & Matrices;
  'pure classes': Bases & Matrices & { gradient: Float64Array };
  'Cartesian classes': Bases & Matrices & { gradient: Float64Array };
  'extreme exponents': Bases & Matrices;
  water: Bases & Matrices & { byOptions: Record<string, OptionsCase> };
  cluster: Matrices & { xyz: number[]; slope: number };
}>('fitting');

export function waterCase(name: string): OptionsCase {
  const found = fixture.water.byOptions[name];
  if (!found) throw new Error(`the fixture has no case ${name}`);
  return found;
}

export const DENSITY_SCALE = 0.5;
export const COEFFICIENT_SCALE = -0.7;

/** A plan with everything under it, and the standard calls on it. Works with `using`. */
export function buildFit(
  context: Context,
  { system, auxiliary }: Bases,
  options: FitOptions = {},
  xyz: ArrayLike<number> = system.xyz,
) {
  const primaryBasis = buildBasis(context, system);
  const auxiliaryBasis = buildBasis(context, auxiliary);
  const pairList = context.createAOPairList({ basis: primaryBasis, xyz, thresholdPQ: 1e-14 });
  const planArguments = { primaryBasis, auxiliaryBasis, pairList, ...options };
  const plan = context.createDFIntPlan(planArguments);

  const nao = primaryBasis.numAO;
  const rows = (count: number, seed: number) => pseudoRandom(count * nao, seed).map((x) => x / Math.sqrt(nao));
  const rowsOf = (matrix: Float64Array) =>
    Array.from({ length: matrix.length / nao }, (_, row) => matrix.subarray(row * nao, (row + 1) * nao));
  const densityMatrix = rows(nao, 1);
  const probe = rows(1, 4);
  const times = (matrix: Float64Array, vector: Float64Array) => rowsOf(matrix).map((row) => dot(row, vector));
  const gradientArguments = (numOccupied = [3, 2]) => {
    const count = numOccupied.reduce((sum, each) => sum + each);
    const scales = { densityScale: DENSITY_SCALE, coefficientScale: COEFFICIENT_SCALE };
    return { ...scales, densityMatrix, numOccupied, coefficientMatrices: rows(count, 2) };
  };

  return {
    plan,
    planArguments,
    nao,
    naux: auxiliaryBasis.numAO,
    rows,
    densityMatrix,
    /** The matrix, or matrices one below the other, times a fixed vector. */
    probed: (matrix: Float64Array) => times(matrix, probe),
    coulomb: () => plan.coulomb({ densityMatrix }),
    exchange: (count = 3) => plan.symmetricExchange({ coefficientMatrix: rows(count, 2) }),
    nonsymmetricExchange: () =>
      plan.nonsymmetricExchange({ leftCoefficientMatrix: rows(3, 2), rightCoefficientMatrices: rows(6, 3) }),
    moIntegrals: (variableBufferSize = 1e9) =>
      plan.moIntegrals({
        numLeftOrbitals: [2],
        numRightOrbitals: [3],
        leftCoefficientMatrices: rows(2, 2),
        rightCoefficientMatrices: rows(3, 3),
        variableBufferSize,
      }),
    gradientArguments,
    gradient: () => plan.symmetricDerivative(gradientArguments()),
    /** The exchange energy of one set of orbitals. */
    exchangeEnergy(coefficientMatrix: Float64Array) {
      const exchange = plan.symmetricExchange({ coefficientMatrix });
      return rowsOf(coefficientMatrix).reduce((sum, orbital) => sum + dot(times(exchange, orbital), orbital), 0);
    },
    [Symbol.dispose]() {
      for (const object of [plan, pairList, auxiliaryBasis, primaryBasis]) object.dispose();
    },
  };
}

/** (x|g|y) = sum_A B[A][x] B[A][y]: what MO integrals mean, whatever the rotation of A. */
export function repulsion(tensor: Float64Array, naux: number): number[] {
  const size = tensor.length / naux;
  const columns = Array.from({ length: size }, (_, x) => tensor.filter((_value, index) => index % size === x));
  return columns.flatMap((left) => columns.map((right) => dot(left, right)));
}
