import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { type Molecule, parseXyz, readXyz } from '../../scf/files/index.js';
import { checkMolecule } from '../../scf/files/molecule.js';
import { folder, refusal, saved } from './support.js';

const BOHR = 0.52917720859;
const POSITIONS = [0.125, 0, -0.061, 1.093, 0.25, 0.002, -0.7, -1.455, 0.03];
const HOCL = { atomicNumbers: [8, 1, 17], xyz: Float64Array.from(POSITIONS, (x) => x / BOHR) };
const ATOMS = 'O 0.125 0.000 -0.061\nH 1.093 0.250 0.002\nCl -0.700 -1.455 0.030\n';
const FILE = `3\nhypochlorous acid\n${ATOMS}`;

const geometries = (molecules: Molecule[]) => molecules.map(({ atomicNumbers, xyz }) => ({ atomicNumbers, xyz }));
const frame = (comment: string, atoms = ATOMS) => `3\n${comment}\n${atoms}`;
/** The file with each atom line rewritten from its label, coordinates, index and atomic number. */
const rewritten = (rewrite: (label: string, xyz: string[], index: number, z: number) => string, comment = '') =>
  frame(
    comment,
    ATOMS.trim()
      .split('\n')
      .map((line, i) => rewrite(line.split(' ')[0], line.split(' ').slice(1), i, HOCL.atomicNumbers[i]))
      .join('\n'),
  );
const labelled = (...labels: string[]) => rewritten((_, xyz, i) => `${labels[i]} ${xyz.join(' ')}`);
const uncounted = (text: string) => text.replace(/^3\n.*\n/, '');

describe('the same molecule', () => {
  test.each(
    Object.entries({
      clean: FILE,
      'Windows line ends': FILE.replaceAll('\n', '\r\n'),
      'Windows line ends converted twice': FILE.replaceAll('\n', '\r\r\n'),
      'old Mac line ends': FILE.replaceAll('\n', '\r'),
      'a DOS end mark': `${FILE}\x1a`,
      'no last line end': FILE.trim(),
      'blank lines around': `\n \n${FILE}\n\n`,
      'double spacing': FILE.replaceAll('\n', '\n\n'),
      'an empty comment': frame(''),
      'a number as comment': frame('-535.9'),
      'a whole number as comment': frame('17'),
      'a comment like an atom': frame('H 0.0 0.0 9.0'),
      'a gradient in the comment': frame('energy: -8.2 gnorm: 0.0001 Eh/bohr, energy in a.u.'),
      'angstrom, and a dipole in bohr': frame('Coordinates (Å), dipole 0.6 e bohr'),
      'a unit that settles a doubt': frame('units=angstrom, converted to bohr and back'),
      'angstrom after the atoms': `${ATOMS}units angstrom`,
      'forces, and no header': uncounted(rewritten((_, xyz, __, z) => `${z} ${xyz.join(' ')} 0.1 0.2 0.3 0.4`)),
      'no comment line': `3\n${ATOMS}`,
      'words after the count': `3 atoms\n\n${ATOMS}`,
      'a title above the count': `Structure TS1\n${FILE}`,
      'column headings': frame('title', `Atom X Y Z\n-----\n${ATOMS}`),
      'no header': ATOMS,
      'no header, double spacing': ATOMS.replaceAll('\n', '\n\n'),
      'a table from a paper': `Table S3. Coordinates (Å) of HOCl\nE = −535.9\n${ATOMS}Sum of energies: −535.8\n`,
      tabs: FILE.replaceAll(' ', '\t'),
      'no-break spaces': FILE.replaceAll(' ', '\u00a0'),
      'minus signs': FILE.replaceAll('-', '\u2212'),
      'en dashes': FILE.replaceAll('-', '\u2013'),
      'zero-width spaces': FILE.replaceAll(' ', '\u200b '),
      'full-width digits': FILE.replaceAll('1', '１'),
      commas: frame('', ATOMS.replaceAll(' ', ',')),
      'a spreadsheet': `3,,,\n,,,\n${ATOMS.replaceAll(' ', ',')}`,
      'decimal commas': FILE.replaceAll('.', ','),
      'decimal commas and semicolons': FILE.replaceAll('.', ',').replaceAll(' ', ';'),
      'quoted cells': rewritten((label, xyz) => [label, ...xyz].map((f) => `"${f.replace('.', ',')}"`).join(',')),
      'columns that ran together': FILE.replaceAll(/(?<=\d) -/g, '-'),
      'short numbers': frame('', 'O .125 0 -.061\nH +1.093 .25 2e-3\nCl -.7 -1.455 0.03'),
      'negative zero': FILE.replace('0.000', '-0.000'),
      ...Object.fromEntries(
        ['2.0D-03', '2.d-3', '0.2Q-2', '2.*^-3', '2.0 E-03', '2.0×10⁻³', '2.0 × 10−3', '2x10^-3', '2*10**-3'].map(
          (spelling) => [spelling, FILE.replace('0.002', spelling)],
        ),
      ),
      'letter case': labelled('o', 'h', 'CL'),
      'atomic numbers': labelled('8', '1', '17'),
      'atomic numbers from NumPy': labelled('8.0', '1.000000000000000000e+00', '1.7e+01'),
      'element names': labelled('Oxygen', 'hydrogen', 'CHLORINE'),
      'numbered labels': labelled('O1', 'H12a', 'CL3'),
      'tagged labels': labelled("O3'", 'H(2)', 'Cl_a'),
      'fragments and isotopes': labelled('O(Fragment=1)', 'D', '37Cl'),
      'a charge column': rewritten((label, xyz) => `${label} ${xyz.join(' ')} -0.41`),
      'a type column': rewritten((label, xyz, i) => `${label} ${xyz.join(' ')} ${i}`),
      'a flag on one atom': FILE.replace('0.002', '0.002 1'),
      'words after the atoms': rewritten((label, xyz) => `${label} ${xyz.join(' ')} T T F # fixed`),
      'serial numbers': rewritten((label, xyz, i) => `${i + 1} ${label} ${xyz.join(' ')}`),
      Tinker: rewritten((label, xyz, i) => `${i + 1} ${label} ${xyz.join(' ')} 5${' 2'.repeat(i)}`).replace('\n', ' x'),
      'a Gaussian orientation': uncounted(rewritten((_, xyz, i, z) => `${i + 1} ${z} 0 ${xyz.join(' ')}`)),
      'GAMESS input': rewritten((label, xyz, _, z) => `${label} ${z}.0 ${xyz.join(' ')}`),
      'declared columns': rewritten(
        (label, xyz) => `0.1 0.2 0.3 ${xyz.join(' ')} ${label}`,
        'energy=-1.5 Properties=forces:R:3:pos:R:3:species:S:1',
      ),
      'a roomy box': frame('Lattice="20 0 0 0 20 0 0 0 20" pbc="T T T"'),
      'a cell that is not periodic': frame('Lattice="3 0 0 0 3 0 0 0 3" pbc="F F F"'),
      'the trailing lines of QM9': `${frame('gdb 7\t157.7\t0.\t13.21')}742.0000\t1278.2\t3791.6\t80.0\nOCl\tO\nInChI=1S/ClHO/c1-2\n`,
    }),
  )('%s', (_, text) => {
    expect(geometries(parseXyz(text))).toEqual([HOCL]);
  });

  const TEXT = FILE.replace('acid', 'Säure').replaceAll('-', '\u2013');
  const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (c) => c.codePointAt(0)!).buffer);
  test.each(
    Object.entries({
      'UTF-8': Buffer.from(TEXT),
      'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
      'UTF-16LE': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
      'UTF-16BE': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
      'UTF-16LE without a mark': Buffer.from(TEXT, 'utf16le'),
      'UTF-16BE without a mark': Buffer.from(TEXT, 'utf16le').swap16(),
      'UTF-32LE': utf32(`\ufeff${TEXT}`),
      'UTF-32BE': utf32(`\ufeff${TEXT}`).swap32(),
      'Windows-1252': Buffer.from(TEXT.replaceAll('\u2013', '\x96'), 'latin1'),
      gzip: gzipSync(TEXT),
    }),
  )('saved as %s', (_, bytes) => {
    expect(readXyz(saved('encoded.xyz', bytes))).toEqual([{ ...HOCL, comment: 'hypochlorous Säure' }]);
  });
});

test('each frame is a molecule, also in joined files', () => {
  const molecules = parseXyz(`${FILE}\nnotes\n\ufeff1\nhelium\nHe 0 0 ${BOHR}\n2\nH 0 0 0\nH 0 0 1\n`);
  expect(molecules.map(({ atomicNumbers }) => atomicNumbers)).toEqual([[8, 1, 17], [2], [1, 1]]);
  expect(molecules[1]).toEqual({ atomicNumbers: [2], xyz: Float64Array.of(0, 0, 1), comment: 'helium' });
});

test('units=bohr is obeyed', () => {
  expect([...parseXyz(frame('units=bohr'))[0].xyz]).toEqual(POSITIONS);
});

test('a metal in capitals is not taken for a protein atom', () => {
  expect(parseXyz('CA 0 0 0\nO 0 0 1.82')[0].atomicNumbers).toEqual([20, 8]);
});

test.each([
  [frame('charge=-1 multiplicity=2'), -1, 2],
  [frame('Charge = +1, Mult = 2'), 1, 2],
  [frame('total_charge="2.0"'), 2, undefined],
  [frame('anion (charge=-1, multiplicity=2)'), -1, 2],
  [frame('Charge: 2+ Multiplicity: 3'), 2, 3],
  [frame('{"charge": -2}'), -2, undefined],
  [frame("charge='−2'"), -2, undefined],
  [frame('multiplicity=0'), undefined, undefined],
  [`* xyz -2 1\n${ATOMS}*`, -2, 1],
  [frame('0 3'), 0, 3],
  [`-1 2\n${ATOMS}`, -1, 2],
  [frame('1 1'), undefined, undefined],
  [frame('max_charge=1 charge=0.41'), undefined, undefined],
])('charge and multiplicity of %j', (text, charge, multiplicity) => {
  const [molecule] = parseXyz(text);
  expect([molecule.charge, molecule.multiplicity]).toEqual([charge, multiplicity]);
});

describe('refusals', () => {
  const DOUBT = 'cannot tell which numbers';
  test.each([
    ['too few atoms', FILE.replace('3', '4'), 5, 'line 1 promises 4 atoms, but the frame has 3'],
    ['too few atoms before a frame', FILE.replace('3', '4') + FILE, 6, 'promises 4 atoms, but the frame has 3'],
    ['too many atoms', FILE.replace('3', '1'), 4, 'line 1 promises 1 atom, but the frame has 3'],
    ['a frame cut off', `${FILE}3\n`, 6, 'promises 3 atoms, but the frame has 0'],
    ['a damaged second count', `${FILE}3x\n\n${ATOMS}`, 8, 'promises 3 atoms, but the frame has 6'],
    ['no atoms', '0\nnothing\n', 1, 'no atoms'],
    ['an empty file', '', 1, 'no atoms'],
    ['an atom twice', FILE.replace('-0.700 -1.455 0.030', '1.093 0.251 0.002'), 5, 'atoms 2 and 3 are at the same'],
    ...['0.2.5', '0.25x', '0x10', '1e', '1e999', 'NaN', 'Infinity', '0.250(3)', '2.5-1', '1_0', '25²'].map(
      (bad) => [bad, FILE.replace('0.250', bad), 4, 'is not a number'] as const,
    ),
    ['a huge coordinate', FILE.replace('0.250', '1e300'), 4, 'a coordinate of atom 2'],
    ['a missing coordinate', FILE.replace(' 0.250', ''), 4, 'three coordinates'],
    ['an empty cell', frame('', ATOMS.replaceAll(' ', ',').replace('0.250,0.002', ',0.002,0.4')), 4, '"" is not'],
    ['a detached minus', FILE.replace('-1.455', '- 1.455'), 5, '"-" is not a number'],
    ['a flattened power of ten', FILE.replace('0.002', '2.0 × 103'), 4, 'may be an exponent'],
    ['a unit after z', FILE.replace('0.002', '0.002 bohr'), 4, 'may be an exponent or a unit'],
    ['a stray space', FILE.replace('1.093', '1.0 93'), 4, DOUBT],
    ['a stray space before an exponent', FILE.replace('1.093', '1. 093e+0'), 4, DOUBT],
    ['grouped digits', FILE.replaceAll(/\.\d{3}/g, '$&\u2009000'), 3, DOUBT],
    ['a freeze flag', rewritten((label, xyz) => `${label} 0 ${xyz.join(' ')}`), 3, DOUBT],
    ["MOPAC's flags", rewritten((label, xyz) => `${label} ${xyz.join(' 1 ')} 1`), 3, DOUBT],
    ['commas for both purposes', frame('', ATOMS.replaceAll(/[ .]/g, ',')), 3, DOUBT],
    ['a nuclear charge or x', 'H 1.0 0.0 0.0 0.0\nH 1.0 0.0 0.5 0.7', 1, DOUBT],
    ['an unknown element', labelled('O', 'Hx', 'Cl'), 4, '"Hx" is not an element'],
    ['an ion label', labelled('O', 'H+', 'Cl'), 4, '"H+" is not an element'],
    ['atomic number 119', labelled('8', '119', '17'), 4, '"119" is not an element'],
    ...['X', 'Bq', 'H-Bq', 'Gh(H)', '@H', 'H:', 'ghost-H', '0'].map(
      (ghost) => [ghost, labelled('O', ghost, 'Cl'), 4, 'ghost or dummy'] as const,
    ),
    ['an alpha carbon', 'N 0 0 0\nCA 0 0 1.46', 2, 'write C or Ca'],
    ['a hint of bohr', frame('coordinates in Bohr'), 2, 'write units=angstrom or units=bohr'],
    ['a conversion to bohr', frame('converted from Angstrom to Bohr'), 2, 'write units=angstrom or units=bohr'],
    ['a unit after the atoms', `${ATOMS}symmetry c1\nunits bohr`, 5, 'follows the atoms'],
    ['a unit after a frame', `${FILE}units au`, 6, 'follows the atoms'],
    ['atoms on one line', ATOMS.replaceAll('\n', '; '), 1, 'may hold two atoms'],
    ['a table in two columns', 'O 0.1 0.0 0.0 H 1.0 0.2 0.0\nO 3.1 0.0 0.0 H 4.0 0.2 0.0', 1, 'may hold two atoms'],
    ['the same with atomic numbers', '8 0.1 0.0 0.0 1 1.0 0.2 0.0', 1, 'may hold two atoms'],
    ['a nitrogen of haem', 'C 0 0 0\nNA 0 0 1.38', 2, 'write N or Na'],
    ['nanometres', frame('units=nm'), 2, 'write units=angstrom or units=bohr'],
    ['a crystal', frame('Lattice="3 0 0 0 3 0 0 0 3"'), 2, 'periodic cell'],
    ['a translation vector', `${FILE}Tv 3.0 0.0 0.0`, 6, 'promises 3 atoms'],
    ['undeclared columns', frame('Properties=species:S:1:pos:R:3:q:R:1'), 3, 'declares 5 columns, but this line has 4'],
    ['no declared positions', frame('Properties=species:S:1:velo:R:3'), 2, 'pos:R:3'],
    ['two molecules without counts', `${ATOMS}\nHe 5 5 5\n`, 5, 'a second molecule'],
    ['a page number among the atoms', ATOMS.replace('Cl', 'S12\nCl'), 3, '"S12" is not an atom'],
    ['a last atom cut short', `${ATOMS}H`, 4, '"H" is not an atom'],
    ["a spreadsheet's error in the first atom", ATOMS.replace('0.125', '#DIV/0!'), 1, 'three coordinates'],
    ['a Z-matrix', 'O\nH 1 0.96\nH 1 0.96 2 104.5', 1, 'three coordinates'],
    ['a terminal escape', labelled('O', '\x1b[2J', 'Cl'), 4, '"\\u{1b}[2J"'],
    ['too many atoms for the reader', 'H 0 0 0\n'.repeat(100_001), 100_001, 'limit of 100000'],
    ['a long text', 'prose\n'.repeat(101), 1, 'is this an XYZ file?'],
    ['an endless line', 'x'.repeat(1_000_001), 1, 'limit of 1000000'],
  ] as const)('%s', (_, text, line, cause) => {
    const message = refusal(() => parseXyz(text, 'job.xyz'));
    expect(message).toContain(`job.xyz:${line}: `);
    expect(message).toContain(cause);
  });

  test('files that cannot be read are named', () => {
    expect(refusal(() => readXyz(`${folder}/none.xyz`))).toBe(
      `cannot read ${folder}/none.xyz: no such file or directory`,
    );
    expect(refusal(() => readXyz(folder))).toMatch(/^cannot read .*directory$/);
    expect(refusal(() => readXyz(saved('a.xyz', Buffer.from('PK\x03\x04\0\0'))))).toMatch(
      /a.xyz: this is not a text file/,
    );
    expect(refusal(() => readXyz(saved('b.xyz', gzipSync(FILE).subarray(0, 30))))).toMatch(
      /b.xyz: the gzip data is damaged/,
    );
    expect(refusal(() => readXyz(saved('c.xyz', '2\n\nH 0 0 0')))).toContain(`${folder}/c.xyz:3: `);
  });

  test('the size limit holds for files, devices and compressed data', () => {
    const large = saved('large.xyz', '');
    truncateSync(large, 2 ** 26 + 1);
    const packed = saved('packed.xyz.gz', gzipSync(Buffer.alloc(2 ** 26 + 1), { level: 1 }));
    for (const path of [large, '/dev/zero', packed]) {
      expect(refusal(() => readXyz(path))).toBe(`${path}: the file is larger than the limit of 64 MiB`);
    }
  });
});

test.each([
  [[HOCL], 'readXyz returns an array'],
  [undefined, 'an object with atomicNumbers and xyz'],
  [{ atomicNumbers: [], xyz: [] }, 'no atoms'],
  [{ atomicNumbers: [1, 1], xyz: [0, 0, 0] }, '2 atoms need 6 coordinates, but xyz has 3'],
  [{ atomicNumbers: [1.5], xyz: [0, 0, 0] }, 'atom 1 has the atomic number 1.5'],
  [{ atomicNumbers: [1], xyz: [0, NaN, 0] }, 'a coordinate of atom 1'],
  [{ atomicNumbers: [1, 1], xyz: [0, 0, -1e-3, 0, 0, 1e-3] }, 'atoms 1 and 2 are at the same place'],
])('a molecule made by a program is checked: %j', (molecule, cause) => {
  expect(refusal(() => checkMolecule(molecule as unknown as Molecule))).toContain(cause);
});
