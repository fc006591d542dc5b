import { afterAll, describe, expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { APPROXIMATIONS, buildPlan, numFunctions, problems, WEIGHTS } from '../support/grids.js';
import { dot, expectClose, pseudoRandom, type System } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

// Cartesian shells up to L = 6, whose values need no tables, on a coarse grid that has points of weight zero.
const { system } = problems.cartesian;
const SPHERES = { radialNodes: [0, 0.7, 1.9, 4], radialWeights: [1, 1, 1, 1], numAngularPoints: [6, 26, 50, 14] };
const plan = buildPlan(context, { system, atomGrids: { O: SPHERES, H: SPHERES } });
const points = plan.integrationGrid();
const [size, numPoints] = [numFunctions(system), points.length / 3];

/** The value and the gradient of every function at one point. */
function collocate({ shells }: System, centres: ArrayLike<number>, point: ArrayLike<number>): number[][] {
  return shells.flatMap((ofAtom, atom) =>
    ofAtom.flatMap(({ L, exponents, coefficients }) => {
      const offset = [0, 1, 2].map((k) => point[k] - centres[3 * atom + k]);
      const square = offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2;
      const terms = exponents.map((exponent, i) => coefficients[i] * Math.exp(-exponent * square));
      const radial = terms.reduce((sum, term) => sum + term);
      const slope = terms.reduce((sum, term, i) => sum - 2 * exponents[i] * term, 0);
      const monomial = (powers: number[]) => offset[0] ** powers[0] * offset[1] ** powers[1] * offset[2] ** powers[2];
      const functions = [];
      for (let a = L; a >= 0; a--) {
        for (let b = L - a; b >= 0; b--) {
          const powers = [a, b, L - a - b];
          const lowered = powers.map((power, k) => power && power * monomial(powers.with(k, power - 1)));
          const value = monomial(powers);
          functions.push([value * radial, ...offset.map((x, k) => lowered[k] * radial + value * x * slope)]);
        }
      }
      return functions;
    }),
  );
}

/** Rho, its gradient and tau of the product of two functions, each given with its gradient. */
function fieldsOf(left: number[], right: number[]): number[] {
  const gradient = [1, 2, 3].map((k) => left[k] * right[0] + left[0] * right[k]);
  return [left[0] * right[0], ...gradient, (left[1] * right[1] + left[2] * right[2] + left[3] * right[3]) / 2];
}

function plainDensity(left: Float64Array, right: Float64Array, centres: ArrayLike<number>, at: ArrayLike<number>) {
  return Array.from({ length: numPoints }, (_, p) => {
    const functions = collocate(system, centres, [at[3 * p], at[3 * p + 1], at[3 * p + 2]]);
    const orbital = (rows: Float64Array, first: number) =>
      [0, 1, 2, 3].map((c) => functions.reduce((sum, values, m) => sum + rows[first + m] * values[c], 0));
    const sum = [0, 0, 0, 0, 0];
    for (let first = 0; first < left.length; first += size) {
      fieldsOf(orbital(left, first), orbital(right, first)).forEach((value, field) => (sum[field] += value));
    }
    return sum;
  });
}

const orbitals = (count: number, seed: number) => pseudoRandom(count * size, seed).map((value) => value / 4);
const [left, right] = [orbitals(2, 1), orbitals(2, 2)];

test('the grid has points without weight', () => {
  expect(plan.integrationWeight(WEIGHTS.total)).toContain(0);
});

// Each reference is worked out once, with all five fields.
const many = orbitals(size + 3, 3);
const [fewFields, manyFields, productFields] = [
  [left, left],
  [many, many],
  [left, right],
].map(([a, b]) => plainDensity(a, b, system.xyz, points));

const pointDirection = pseudoRandom(points.length, 5);
const fullPotential = pseudoRandom(5 * numPoints, 4);

/** For each field, the derivatives of its sum with the potential: by each centre, then along a motion of all points. */
function plainDerivatives(a: Float64Array, b: Float64Array): Float64Array[] {
  const sums = new Map<string, number[][]>();
  const fieldsAt = (variables: number[]) => {
    const moved = points.map((x, index) => x + variables[6] * pointDirection[index]);
    const fields = sums.get(String(variables)) ?? plainDensity(a, b, variables, moved);
    sums.set(String(variables), fields);
    return fields;
  };
  return [0, 1, 2, 3, 4].map((field) =>
    finiteDifference(
      (variables) =>
        fieldsAt(variables).reduce((sum, fields, p) => sum + fullPotential[5 * p + field] * fields[field], 0),
      [...system.xyz, 0],
      { step: 3e-4 },
    ),
  );
}
const [symmetricDerivatives, productDerivatives] = [plainDerivatives(left, left), plainDerivatives(left, right)];

describe.each(APPROXIMATIONS)('$name', ({ approximation, numFields }) => {
  const columns = (rows: number[][]) => rows.flatMap((row) => row.slice(0, numFields));
  const gridXCPotential = fullPotential.filter((_, index) => index % 5 < numFields);

  test('densities of few orbitals, of more orbitals than functions, and of a product', () => {
    expectClose(plan.density({ approximation, coefficientMatrix: left }), columns(fewFields), 1e-11);
    expectClose(plan.density({ approximation, coefficientMatrix: many }), columns(manyFields), 1e-11);
    const product = plan.nonsymmetricDensity({
      approximation,
      leftCoefficientMatrix: left,
      rightCoefficientMatrix: right,
    });
    expectClose(product, columns(productFields), 1e-11);
  });

  test('the matrix of a potential', () => {
    const expected = new Float64Array(size * size);
    for (let p = 0; p < numPoints; p++) {
      const functions = collocate(system, system.xyz, points.subarray(3 * p, 3 * p + 3));
      for (let index = 0; index < expected.length; index++) {
        const fields = fieldsOf(functions[Math.floor(index / size)], functions[index % size]);
        for (let field = 0; field < numFields; field++) expected[index] += fullPotential[5 * p + field] * fields[field];
      }
    }
    expectClose(plan.potential({ approximation, gridXCPotential }), expected, 1e-11);
  });

  test('the derivatives match finite differences', () => {
    const options = { approximation, gridXCPotential };
    for (const [{ basisGradient, gridGradient }, byField] of [
      [plan.derivative({ ...options, coefficientMatrix: left }), symmetricDerivatives],
      [
        plan.nonsymmetricDerivative({ ...options, leftCoefficientMatrix: left, rightCoefficientMatrix: right }),
        productDerivatives,
      ],
    ] as const) {
      const expected = byField.slice(0, numFields).reduce((sum, each) => sum.map((value, i) => value + each[i]));
      expectClose([...basisGradient, dot(gridGradient, pointDirection)], expected, 1e-8);
    }
  });
});
