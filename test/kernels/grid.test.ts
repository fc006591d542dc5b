import { afterAll, expect, test } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { finiteDifference } from '../support/finite-difference.js';
import { buildBarePlan, WEIGHTS } from '../support/grids.js';
import { dot, expectClose, pseudoRandom } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const SPHERES = {
  radialNodes: [0, 0.4, 1.1, 2.3, 5, 14],
  radialWeights: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6],
  numAngularPoints: [6, 14, 18, 26, 14, 6],
};
const POINTS_PER_ATOM = 84;

/** Atoms near the sites of a lattice 2.5 bohr apart. */
function cluster(count: number): number[] {
  return Array.from(pseudoRandom(3 * count, count), (shift, index) => {
    const site = Math.floor(Math.floor(index / 3) / 3 ** (index % 3));
    return 2.5 * (index % 3 === 2 ? site : site % 3) + 0.5 * shift;
  });
}

const rowsOf = (xyz: ArrayLike<number>) =>
  Array.from({ length: xyz.length / 3 }, (_, row) => [xyz[3 * row], xyz[3 * row + 1], xyz[3 * row + 2]]);
const distance = (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** The paper's formula as it stands, with every pair of atoms at every point. */
function plainWeight(atoms: number[][], point: number[], owner: number): number {
  const radii = atoms.map((atom) => distance(atom, point));
  const cells = atoms.map((atom, b) =>
    atoms.reduce((product, other, c) => {
      if (b === c) return product;
      const t = Math.max(-1, Math.min(1, (radii[b] - radii[c]) / distance(atom, other) / 0.64));
      return (product * (1 - (35 * t - 35 * t ** 3 + 21 * t ** 5 - 5 * t ** 7) / 16)) / 2;
    }, 1),
  );
  return cells[owner] / cells.reduce((sum, cell) => sum + cell);
}

test.each([1, 2, 8, 21])('the screened weights of %i atoms are those of the plain formula', (count) => {
  const xyz = cluster(count);
  using plan = buildBarePlan(context, SPHERES, xyz);
  const atoms = rowsOf(xyz);
  const expected = rowsOf(plan.integrationGrid()).map((point, index) =>
    plainWeight(atoms, point, Math.floor(index / POINTS_PER_ATOM)),
  );
  expectClose(plan.integrationWeight(WEIGHTS.partition), expected, 1e-13);
});

test('points run by atom and by sphere, and the total weight is the product of the other two', () => {
  const xyz = cluster(3);
  using plan = buildBarePlan(context, SPHERES, xyz);
  const points = rowsOf(plan.integrationGrid());
  const quadrature = plan.integrationWeight(WEIGHTS.quadrature);
  let first = 0;
  for (const atom of rowsOf(xyz)) {
    SPHERES.numAngularPoints.forEach((count, sphere) => {
      const radii = points.slice(first, first + count).map((point) => distance(point, atom));
      expectClose(radii, new Float64Array(count).fill(SPHERES.radialNodes[sphere]), 1e-14);
      const weight = quadrature.subarray(first, first + count).reduce((sum, each) => sum + each);
      expect(weight).toBeCloseTo(4 * Math.PI * SPHERES.radialWeights[sphere], 13);
      first += count;
    });
  }
  const partition = plan.integrationWeight(WEIGHTS.partition);
  expect(plan.integrationWeight(WEIGHTS.total)).toEqual(quadrature.map((weight, index) => weight * partition[index]));
});

test('two atoms in one place share their space equally', () => {
  using plan = buildBarePlan(context, SPHERES, [1, 2, 3, 1, 2, 3]);
  expectClose(plan.integrationWeight(WEIGHTS.partition), new Float64Array(2 * POINTS_PER_ATOM).fill(0.5), 0);
  const gridXCEnergy = pseudoRandom(2 * POINTS_PER_ATOM, 1);
  const gradient = plan.gridDerivative({ gridXCEnergy, gridGradient: new Float64Array(6 * POINTS_PER_ATOM) });
  expectClose(gradient, new Float64Array(6), 0);
});

test.each([3, 11])('the response of the grid of %i atoms matches finite differences', (count) => {
  const gridXCEnergy = pseudoRandom(count * POINTS_PER_ATOM, 1);
  const gridGradient = pseudoRandom(3 * count * POINTS_PER_ATOM, 2);
  const energy = (xyz: number[]) => {
    using moved = buildBarePlan(context, SPHERES, xyz);
    return dot(gridXCEnergy, moved.integrationWeight(WEIGHTS.total)) + dot(gridGradient, moved.integrationGrid());
  };
  using plan = buildBarePlan(context, SPHERES, cluster(count));
  const expected = finiteDifference(energy, cluster(count), { step: 5e-4 });
  expectClose(plan.gridDerivative({ gridXCEnergy, gridGradient }), expected, 1e-8);
});
