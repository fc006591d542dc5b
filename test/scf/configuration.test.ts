import { expect, it } from 'vitest';
import { isTransitionMetal, valenceConfiguration } from '../../scf/configuration.js';
import { atomicNumberOf } from '../../scf/elements.js';

it.each([
  ['O', 0, 0, '1s2 2s2 2p4'],
  ['Cr', 10, 0, '3s2 3p6 3d5 4s1'],
  ['Fe', 18, 2, '3d6'],
  ['Cu', 18, 2, '3d9'],
  ['Pd', 28, 0, '4s2 4p6 4d10'],
  ['I', 28, 0, '4s2 4p6 4d10 5s2 5p5'],
  ['La', 46, 0, '5s2 5p6 5d1 6s2'],
  ['Gd', 28, 0, '4s2 4p6 4d10 4f7 5s2 5p6 5d1 6s2'],
  ['Eu', 54, 2, '4f7'],
  ['Au', 60, 0, '5s2 5p6 5d10 6s1'],
  ['Pb', 78, 0, '6s2 6p2'],
])('%s with %i core electrons and charge %i is %s', (symbol, core, charge, expected) => {
  const subshells = valenceConfiguration(atomicNumberOf(symbol)!, core, charge);
  expect(subshells.map(({ n, L, electrons }) => `${n}${'spdf'[L]}${electrons}`).join(' ')).toBe(expected);
});

it('gives every element all its electrons', () => {
  for (let z = 1; z <= 118; z++) {
    expect(valenceConfiguration(z, 0).reduce((sum, { electrons }) => sum + electrons, 0)).toBe(z);
  }
});

it('knows where the d and f blocks begin and end', () => {
  const symbols = 'Si Ca Sc Cu Zn Sr Y Ag Cd Ba La Lu Au Hg U'.split(' ');
  expect(symbols.filter((symbol) => isTransitionMetal(atomicNumberOf(symbol)!)).join(' ')).toBe(
    'Sc Cu Y Ag La Lu Au U',
  );
});
