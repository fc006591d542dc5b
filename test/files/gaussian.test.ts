import { describe, expect, test, vi } from 'vitest';
import { parseGaussianBasis, readGaussianBasis } from '../../scf/files/index.js';
import { refusal, saved } from './support.js';

const SHELLS = `H 0
S 2 1.00
  4.0 0.25
  0.5 0.75
****
S 0
S 2 1.00
  8.0 -0.125
  2.0 1.0
P 2 1.00
  8.0 0.375
  2.0 0.625
****
`;
const ECP = `S 0
S-ECP 2 10
d potential
  1
2 3.5 -1.5
s-d potential
  2
0 7.0 3.0
1 6.0 40.0
p-d potential
  1
2 5.0 20.0
`;
const FILE = `${SHELLS}\n${ECP}`;

const HYDROGEN = { shells: [{ L: 0, exponents: [4, 0.5], coefficients: [0.25, 0.75] }] };
const SULFUR = {
  shells: [
    { L: 0, exponents: [8, 2], coefficients: [-0.125, 1] },
    { L: 1, exponents: [8, 2], coefficients: [0.375, 0.625] },
  ],
  ecp: {
    numElectrons: 10,
    topShell: { L: 2, radialPowers: [2], exponents: [3.5], coefficients: [-1.5] },
    shells: [
      { L: 0, radialPowers: [0, 1], exponents: [7, 6], coefficients: [3, 40] },
      { L: 1, radialPowers: [2], exponents: [5], coefficients: [20] },
    ],
  },
};

const elementsOf = (text: string) => Object.fromEntries(parseGaussianBasis(text).elements);
const combined = (type: string) =>
  FILE.replace(/S 2 1.00\n {2}8[^*]*/, `${type} 2 1.00\n8.0 -0.125 0.375\n2.0 1.0 0.625\n`);

describe('the same basis', () => {
  test.each(
    Object.entries({
      clean: FILE,
      'lower case': FILE.toLowerCase(),
      'Windows line ends': FILE.replaceAll('\n', '\r\n'),
      'double spacing': FILE.replaceAll('\n', '\n\n'),
      comments: `! a set\n# of ours\n${FILE.replaceAll('\n', ' ! note\n')}`,
      "Psi4's opening": `spherical\n\n****\n${FILE}****\n`,
      'library style': FILE.replaceAll(/^[HS] 0/gm, '-$&'),
      'no zero after the element': FILE.replaceAll(/(?<=^[HS]) 0/gm, ''),
      'element names': FILE.replace('H 0', 'HYDROGEN 0'),
      'no separator between elements': FILE.replaceAll('****\n', ''),
      'Fortran exponents': FILE.replace('4.0 0.25', '0.4D+01 0.25d0'),
      'a paste from a paper': FILE.replace('-0.125', '\u22121.25 × 10⁻¹').replaceAll(' ', '\u00a0'),
      commas: FILE.replace('4.0 0.25', '4.0,0.25'),
      'an SP shell': combined('SP'),
      'an L shell': combined('L'),
      'a scale factor, which is squared': FILE.replace('1.00\n  4.0 0.25\n  0.5', '2.00\n  1.0 0.25\n  0.125'),
      'no scale factor': FILE.replaceAll(' 1.00', ''),
      "GFInput's fourth field": FILE.replaceAll('1.00', '1.00 0.000000000000'),
      'the ECP first': `${ECP}${SHELLS}`,
      'ECP titles of other kinds': FILE.replace('d potential', 'D and up').replace('s-d potential', '****'),
      'no ECP titles': FILE.replaceAll(/.*potential/g, ''),
    }),
  )('%s', (_, text) => {
    expect(elementsOf(text)).toEqual({ 1: HYDROGEN, 16: SULFUR });
  });

  test('from a file in UTF-16', () => {
    const path = saved('wide.gbs', Buffer.from(`\ufeff${FILE}`, 'utf16le'));
    const basis = readGaussianBasis(path);
    expect([basis.name, basis.cartesian, basis.elements.get(16)]).toEqual([path, false, SULFUR]);
  });
});

test('a missing last separator is read, with a warning that the file may be cut short', () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  expect(elementsOf(SHELLS.split('****')[0])).toEqual({ 1: HYDROGEN });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('check that the file is whole')]]);
  warn.mockRestore();
});

test('one block serves several elements', () => {
  expect(elementsOf(SHELLS.replace('H 0', 'H He 0'))).toMatchObject({ 1: HYDROGEN, 2: HYDROGEN });
});

test('a file can declare itself Cartesian', () => {
  expect(parseGaussianBasis(`Cartesian\n${FILE}`).cartesian).toBe(true);
});

test.each([
  ['D F G H I J K L', [2, 3, 4, 5, 6, 7, 8, 9]],
  ['H I K L', [5, 6, 7, 8]],
  ['L=7 L=8', [7, 8]],
])('the shells %s', (types, momenta) => {
  const text = `C 0\n${types.replaceAll(/\S+ ?/g, '$& 1 1.00\n1.0 1.0\n')}****`;
  expect(elementsOf(text)[6].shells.map(({ L }) => L)).toEqual(momenta);
});

test('an ECP part without terms adds nothing', () => {
  expect(elementsOf(ECP.replace('1\n2 3.5 -1.5', '0'))[16].ecp!.topShell.coefficients).toEqual([0]);
});

test.each([
  ['too few primitives', FILE.replace('S 2 1.00\n  8', 'S 3 1.00\n  8'), 7, 'promises 3 primitives and has 2'],
  ['too many primitives', FILE.replace('S 2', 'S 1'), 2, 'promises 1 primitive and has 2'],
  ['a file cut short', SHELLS.slice(0, 25), 2, 'promises 2 primitives and has 1'],
  ['a file cut after an element', 'H 0\n', 1, 'ends before the first shell'],
  ['no primitives', FILE.replace('S 2', 'S 0'), 2, 'expected a shell'],
  ['more primitives than the limit', FILE.replace('S 2', 'S 101'), 2, 'limit of 100'],
  ['more shells than the limit', `H 0\n${'S 1\n1 1\n'.repeat(1001)}`, 2002, 'limit of 1000'],
  ['an unknown shell', FILE.replace('S 2', 'Q 2'), 2, 'expected a shell'],
  ['a damaged number', FILE.replace('0.25', '0.25.1'), 3, '"0.25.1" is not a number'],
  ['a missing coefficient', FILE.replace(' 0.25', ''), 3, 'expected an exponent and a coefficient'],
  ['a second coefficient', FILE.replace('0.25', '0.25 0.1'), 3, 'expected an exponent and a coefficient'],
  ['an SP shell with one column', FILE.replace('S 2', 'SP 2'), 3, 'an exponent and 2 coefficients'],
  ['decimal commas', FILE.replace('4.0 0.25', '4,0 0,25'), 3, 'write decimals with a point'],
  ['a scale factor with a comma', FILE.replace('1.00', '1,24'), 2, 'expected a shell'],
  ['a zero scale factor', FILE.replace('1.00', '0.00'), 2, 'not positive'],
  ['a negative exponent', FILE.replace('0.5', '-0.5'), 4, 'not a positive number'],
  ['zero coefficients', FILE.replace('0.25', '0').replace('0.75', '0'), 2, 'cannot be normalised'],
  ['coefficients that cancel', FILE.replace('0.5 0.75', '4.0 -0.25'), 2, 'cannot be normalised'],
  ['an element twice', FILE.replace('S 0', 'H 0'), 6, 'line 1 has given the shells of H already'],
  ['an ECP twice', FILE + ECP, 27, 'line 15 has given the ECP of S already'],
  ['both forms', `spherical\ncartesian\n${FILE}`, 2, 'line 1 has given the form'],
  ['an unknown element', FILE.replace('H 0', 'Hx 0'), 1, 'expected an element'],
  ['a centre number', FILE.replace('H 0', '1 0'), 1, 'name the element'],
  ['the name of a set', 'C 0\n6-31G(d)\n****', 2, 'expected a shell'],
  ['NWChem format', 'BASIS "ao basis" PRINT\nH S\n1.0 1.0\nEND', 1, 'Gaussian format'],
  ['an empty file', '! nothing\n', 1, 'found no basis set'],
  ['ECP parts out of order', FILE.replace('s-d', 'p-d'), 20, 'expected the s part'],
  ['the local part last', FILE.replace('d potential', 's-d potential'), 17, 'expected the local part'],
  ['a missing ECP part', FILE.replace(/p-d[^]*/, ''), 23, 'found the end of the file'],
  ['too few ECP terms', FILE.replace('0 7.0 3.0\n', ''), 21, 'promises 2 terms and has 1'],
  ['a spin-orbit column', FILE.replace('20.0', '20.0 0.3'), 26, 'a power, an exponent and a coefficient'],
  ['ECP columns in another order', FILE.replace('2 3.5 -1.5', '-1.5 2 3.5'), 19, 'the power is not'],
  ['a core larger than the atom', FILE.replace('2 10', '2 28'), 16, '28 electrons, more than S has'],
  ['top L and core swapped', FILE.replace('2 10', '28 2'), 16, 'name, top L, core electrons'],
] as const)('refuses %s', (_, text, line, cause) => {
  const message = refusal(() => parseGaussianBasis(text, 'set.gbs'));
  expect(message).toContain(`set.gbs:${line}: `);
  expect(message).toContain(cause);
});
