import { expect, test } from 'vitest';
import {
  atomicNumberOf,
  BASIS_SET_NAMES,
  elementBasis,
  elementSymbol,
  loadBasis,
  normalizedCoefficients,
  type Shell,
} from '../../scf/files/index.js';
import { fixture, refusal, saved } from './support.js';

test.each(fixture.shells)("%s for element %i has PySCF's normalised coefficients", (name, atomicNumber, expected) => {
  const inOrder = (shells: readonly Shell[]) => shells.toSorted((a, b) => a.L - b.L || b.exponents[0] - a.exponents[0]);
  const shells = inOrder(elementBasis(loadBasis(name), atomicNumber).shells);
  expect(shells.map(({ L, exponents }) => [L, exponents])).toEqual(
    inOrder(expected).map(({ L, exponents }) => [L, exponents]),
  );
  inOrder(expected).forEach(({ coefficients }, index) => {
    const ratios = [...normalizedCoefficients(shells[index])].map((c, k) => c / coefficients[k]);
    expect(ratios).toEqual(coefficients.map(() => expect.closeTo(1, 12)));
  });
});

test("def2-SVP brings PySCF's core potential for iodine, and none for bromine", () => {
  const basis = loadBasis('def2-SVP');
  const { numElectrons, topShell, shells } = elementBasis(basis, 53).ecp!;
  const [expectedElectrons, parts] = fixture.iodineEcp;
  expect(numElectrons).toBe(expectedElectrons);
  expect(
    [topShell, ...shells].map(({ radialPowers, exponents, coefficients }) =>
      radialPowers.map((power, k) => [power, exponents[k], coefficients[k]].join()).sort(),
    ),
  ).toEqual(
    parts.map(([, byPower]) => byPower.flatMap((terms, power) => terms.map((term) => [power, ...term].join())).sort()),
  );
  expect(elementBasis(basis, 35).ecp).toBeUndefined();
});

test.each([
  ['STO-3G', 5],
  ['6-31G', 9],
  ['6-31G*', 14],
  ['6-31G**', 14],
  ['def2-SV(P)', 14],
  ['def2-SVPD', 20],
  ['def2-TZVP', 31],
  ['def2-QZVP', 57],
  ['cc-pVDZ', 14],
  ['cc-pVTZ', 30],
  ['cc-pVQZ', 55],
  ['aug-cc-pVDZ', 23],
  ['aug-cc-pVTZ', 46],
])('%s has %i pure functions on carbon', (name, count) => {
  expect(elementBasis(loadBasis(name), 6).shells.reduce((sum, { L }) => sum + 2 * L + 1, 0)).toBe(count);
});

test('every name loads a set of its own', () => {
  const sets = BASIS_SET_NAMES.map((name) => loadBasis(name.toUpperCase()));
  expect(sets.map(({ name }) => name)).toEqual(BASIS_SET_NAMES);
  expect(new Set(sets.map(({ elements }) => JSON.stringify([...elements]))).size).toBe(sets.length);
});

test.each([
  ['sto3g', 'STO-3G'],
  ['6-31g(d)', '6-31G*'],
  ['6-31G(d, p)', '6-31G**'],
  ['6-31g_st__st_', '6-31G**'],
  ['def2_svp', 'def2-SVP'],
  ['Def2\u2013TZVP', 'def2-TZVP'],
  ['def2-sv_p_', 'def2-SV(P)'],
  ['def2SVPP', 'def2-SV(P)'],
  ['avtz', 'aug-cc-pVTZ'],
  ['def2/JK', 'def2-universal-JKFIT'],
  ['def2-svp-ri', 'def2-SVP-RIFIT'],
])('%s means %s', (spelling, name) => {
  expect(loadBasis(spelling).name).toBe(name);
});

test.each([
  ['def2-tvzp', 'def2-TZVP'],
  ['6-31+G*', '6-31G*'],
  ['cc-pvd', 'cc-pVDZ'],
  ['6-31G(2d,p)', '6-31G**'],
])('%s is unknown, and nearest to %s', (spelling, name) => {
  expect(refusal(() => loadBasis(spelling))).toBe(`unknown basis set "${spelling}"; did you mean ${name}?`);
});

test('a path is read as a file', () => {
  const path = saved('def2-svp.gbs', 'He 0\nS 1 1.00\n0.5 1.0\n****');
  expect([...loadBasis(path).elements.keys()]).toEqual([2]);
  expect(refusal(() => loadBasis('none.gbs'))).toBe('cannot read none.gbs: no such file or directory');
});

test('a missing element is named', () => {
  expect(refusal(() => elementBasis(loadBasis('cc-pvdz'), 53))).toBe('the basis set cc-pVDZ has no functions for I');
});

test('the table of elements is whole', () => {
  expect([1, 10, 26, 53, 79, 92, 118].map(elementSymbol)).toEqual(['H', 'Ne', 'Fe', 'I', 'Au', 'U', 'Og']);
  expect(['cl', 'Sulphur', 'oganesson', 'Xx'].map(atomicNumberOf)).toEqual([17, 16, 118, undefined]);
  expect(() => elementSymbol(119)).toThrow(RangeError);
});
