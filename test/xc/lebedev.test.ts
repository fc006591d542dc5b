import { expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { buildBarePlan, WEIGHTS } from '../support/grids.js';

// Points and degree.
// prettier-ignore
const RULES = [
  [6, 3], [14, 5], [18, 5], [26, 7], [38, 9], [50, 11], [74, 13], [86, 15], [110, 17], [146, 19], [170, 21], [194, 23],
  [230, 25], [266, 27], [302, 29], [350, 31], [434, 35], [590, 41], [770, 47], [974, 53], [1202, 59], [1454, 65],
  [1730, 71], [2030, 77], [2354, 83], [2702, 89], [3074, 95], [3470, 101], [3890, 107], [4334, 113], [4802, 119],
  [5294, 125], [5810, 131],
];

/** For each degree l, the largest |integral of Y_lm| over m, with harmonics whose mean square is 1. */
function largestIntegrals(points: Float64Array, weights: Float64Array, maxDegree: number): Float64Array {
  const count = weights.length;
  const largest = new Float64Array(maxDegree + 1);
  const z = weights.map((_, i) => points[3 * i + 2]);
  const azimuth = weights.map((_, i) => Math.atan2(points[3 * i + 1], points[3 * i]));
  let sectoral = new Float64Array(count).fill(1);
  for (let m = 0; m <= maxDegree; m++) {
    if (m > 0) sectoral = sectoral.map((value, i) => value * Math.sqrt((1 + 0.5 / m) * (1 - z[i] ** 2)));
    const cosines = weights.map((weight, i) => weight * Math.cos(m * azimuth[i]));
    const sines = weights.map((weight, i) => weight * Math.sin(m * azimuth[i]));
    const [current, previous] = [sectoral.slice(), new Float64Array(count)];
    const ratio = (l: number) => Math.sqrt((l * l - m * m) / Math.abs(4 * l * l - 1));
    for (let l = m; l <= maxDegree; l++) {
      const [down, up] = [ratio(l), ratio(l + 1)];
      let [real, imaginary] = [0, 0];
      for (let i = 0; i < count; i++) {
        const value = current[i];
        real += value * cosines[i];
        imaginary += value * sines[i];
        current[i] = (z[i] * value - down * previous[i]) / up;
        previous[i] = value;
      }
      largest[l] = Math.max(largest[l], Math.hypot(real, imaginary));
    }
  }
  return largest;
}

test.each(RULES)('the rule of %i points is exact to degree %i and no further', (size, degree) => {
  using context = new Context();
  using plan = buildBarePlan(context, { radialNodes: [1], radialWeights: [1], numAngularPoints: [size] }, [0, 0, 0]);
  const [points, weights] = [plan.integrationGrid(), plan.integrationWeight(WEIGHTS.total)];
  expect(weights).toHaveLength(size);
  const offSphere = weights.map((_, i) => Math.abs(Math.hypot(...points.subarray(3 * i, 3 * i + 3)) - 1));
  expect(Math.max(...offSphere)).toBeLessThan(1e-15);

  const integrals = largestIntegrals(points, weights, degree + 1);
  expect(integrals[0]).toBeCloseTo(4 * Math.PI, 12);
  expect(Math.max(...integrals.subarray(1, degree + 1))).toBeLessThan(1e-12);
  expect(integrals[degree + 1]).toBeGreaterThan(1e-3);
});
