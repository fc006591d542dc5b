import { describe, expect, it } from 'vitest';
import { gridRecipe } from '../../scf/grids/grid.js';
import { multiExp } from '../../scf/grids/radial.js';

const elements = Array.from({ length: 103 }, (_, index) => index + 1);
const sum = (values: readonly number[]) => values.reduce((a, b) => a + b);

describe('radial rules', () => {
  it.each(['GRID1', 'GRID2', 'GRID3', 'GRID4', 'GRID5', 'SG0', 'SG1', 'SG2', 'SG3', '99,590'])(
    '%s integrates r^2 exp(-r^2) for every element',
    (name) => {
      const tolerance = ['GRID1', 'GRID2', 'SG0'].includes(name) ? 2e-4 : 1e-6;
      for (const z of elements) {
        const { radialNodes, radialWeights } = gridRecipe(name)(z);
        expect(radialNodes).toEqual(radialNodes.toSorted((a, b) => a - b));
        const integral = sum(radialNodes.map((r, i) => radialWeights[i] * Math.exp(-r * r)));
        expect(Math.abs(integral - Math.sqrt(Math.PI) / 4), `element ${z}`).toBeLessThan(tolerance);
      }
    },
  );

  it.each([23, 26])('MultiExp with %i nodes is a Gauss rule: exact for exp(-k r) up to k = 2n', (count) => {
    for (let k = 1; k <= 2 * count; k++) {
      const integral = sum(multiExp(count, 1).map(({ r, weight }) => weight * Math.exp(-k * r)));
      expect((integral * k ** 3) / 2).toBeCloseTo(1, 11);
    }
  });
});

describe('pruning', () => {
  it.each([
    ['SG0', 1, 1406],
    ['SG0', 6, 1390],
    ['SG0', 8, 1154],
    ['SG1', 1, 3752],
    ['SG1', 6, 3816],
    ['SG2', 6, 7790],
    ['SG3', 6, 17674],
  ])('%s gives element %i %i points', (name, z, total) => {
    expect(sum(gridRecipe(name)(z).numAngularPoints)).toBe(total);
  });

  it.each([
    ['SG1', 50],
    ['SG2', 75],
    ['SG3', 99],
  ])('%s has %i spheres on every element', (name, count) => {
    expect(new Set(elements.map((z) => gridRecipe(name)(z).radialNodes.length))).toEqual(new Set([count]));
  });
});

describe('names', () => {
  it('takes the spellings in use', () => {
    expect(gridRecipe('sg-1')(6)).toEqual(gridRecipe('SG1')(6));
    expect(gridRecipe('(75, 302)')(6).numAngularPoints).toEqual(Array(75).fill(302));
  });

  it.each([
    ['GIRD4', /did you mean GRID4/],
    ['99,600', /no Lebedev rule has 600 points.*590/],
    ['0,590', /1 to 1000 radial/],
    ['99', /two counts/],
    ['99.5,590', /two counts/],
  ])('refuses %s', (name, message) => {
    expect(() => gridRecipe(name)).toThrow(message);
  });
});
