// Seeded and quick; FUZZ_RUNS=1000000 makes a long search from a fresh seed.
import fc from 'fast-check';
import { beforeAll, expect, test, vi } from 'vitest';
import { elementSymbol, InputError, parseGaussianBasis, parseNpy, parseXyz } from '../../scf/files/index.js';
import { fixture } from './support.js';

const SEARCH = process.env.FUZZ_RUNS ? { numRuns: Number(process.env.FUZZ_RUNS) } : { numRuns: 1000, seed: 1 };

beforeAll(() => void vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined));

/** The result, or undefined for a refusal of one printable line; anything else fails the test. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError) || !/^file:\P{C}+$/u.test(error.message)) throw error;
    return undefined;
  }
}

const coordinate = fc.integer({ min: -120_000, max: 120_000 }).map((n) => n / 1e4);
const atoms = fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 118 }), coordinate, coordinate, coordinate), {
  minLength: 1,
  maxLength: 5,
  comparator: ([, x], [, otherX]) => Math.abs(x - otherX) < 0.1,
});
const layout = fc.record({
  counted: fc.boolean(),
  numbered: fc.boolean(),
  separator: fc.constantFrom(' ', '\t', ', '),
  spelling: fc.constantFrom('fixed', 'short', 'exponent'),
  extra: fc.constantFrom([], ['-0.25'], ['0.5', '-1.5', '2.5']),
});
const xyzFile = fc
  .tuple(atoms, layout)
  // Whole numbers before an extra column are refused as ambiguous.
  .filter(([, { spelling, extra }]) => spelling !== 'short' || extra.length === 0)
  .map(([rows, { counted, numbered, separator, spelling, extra }]) => {
    const spell = (x: number) =>
      spelling === 'fixed' ? x.toFixed(4) : spelling === 'short' ? `${x}` : x.toExponential(6);
    const lines = rows.map(([z, ...xyz]) =>
      [numbered ? z : elementSymbol(z), ...xyz.map(spell), ...extra].join(separator),
    );
    const molecule = {
      atomicNumbers: rows.map(([z]) => z),
      xyz: Float64Array.from(rows.flatMap(([, ...xyz]) => xyz.map((x) => x / 0.52917720859))),
    };
    return { text: `${counted ? `${rows.length}\ntitle\n` : ''}${lines.join('\n')}\n`, molecule, counted, spelling };
  });

const BASIS = `spherical\n****\nC 0\nS 2 1.00\n7.1D+01 0.15\n1.3D+01 0.53\nSP 1 1.20\n2.9 -0.09 0.16\n****
C 0\nC-ECP 1 2\np potential\n1\n1 8.5 4.25\ns-p potential\n2\n2 7.75 22.5\n0 1.5 -3.5\n`;

const PIECES = [
  ...'\n\n  \t,;.-+0019eDHSP*"=#!×\u2212\x1b\ud800',
  '****',
  '1e308',
  '1e-320',
  'H 0',
  'Properties=',
  'Lattice="',
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.oneof(fc.constantFrom('', ...PIECES), fc.string())), {
  maxLength: 4,
});
const damaged = (text: string, changes: [number, number, string][]) =>
  changes.reduce(
    (s, [at, cut, piece]) => s.slice(0, at % (s.length + 1)) + piece + s.slice((at % (s.length + 1)) + cut),
    text,
  );
const withSpace = (text: string, at: number) => damaged(text, [[at, 0, ' ']]);
const withoutLine = (text: string, at: number) =>
  text
    .trim()
    .split('\n')
    .filter((_, i, all) => i !== at % all.length)
    .join('\n');

test('an XYZ file is read as it was written', () => {
  fc.assert(
    fc.property(xyzFile, ({ text, molecule }) => void expect(parseXyz(text)).toMatchObject([molecule])),
    SEARCH,
  );
});

test('a stray space or a lost line never changes a molecule in silence', () => {
  fc.assert(
    fc.property(xyzFile, fc.nat(), ({ text, molecule, counted, spelling }, at) => {
      // "Cl 1.5 1 2 3" is as good a line as "Cl 1.5 12 3": only columns of decimals show the damage.
      fc.pre(spelling !== 'short' && molecule.atomicNumbers.length > 1);
      for (const variant of [withSpace(text, at), ...(counted ? [withoutLine(text, at)] : [])]) {
        expect(attempt(() => parseXyz(variant, 'file')) ?? [molecule], variant).toMatchObject([molecule]);
      }
    }),
    SEARCH,
  );
});

test('a stray space or a lost line never changes a basis in silence', () => {
  const { elements } = parseGaussianBasis(BASIS);
  for (let at = 0; at < BASIS.length; at++) {
    for (const variant of [withSpace(BASIS, at), withoutLine(BASIS, at)]) {
      expect(attempt(() => parseGaussianBasis(variant, 'file'))?.elements ?? elements, variant).toEqual(elements);
    }
  }
});

test('a damaged XYZ file gives sound molecules or a refusal', () => {
  fc.assert(
    fc.property(xyzFile, edits, ({ text }, changes) =>
      (attempt(() => parseXyz(damaged(text + text, changes), 'file')) ?? []).every(
        ({ atomicNumbers, xyz }) =>
          atomicNumbers.every(elementSymbol) && xyz.length === 3 * atomicNumbers.length && xyz.every(Number.isFinite),
      ),
    ),
    SEARCH,
  );
});

test('a damaged basis file gives sound shells or a refusal', () => {
  fc.assert(
    fc.property(edits, (changes) =>
      [...(attempt(() => parseGaussianBasis(damaged(BASIS, changes), 'file'))?.elements.values() ?? [])]
        .flatMap(({ shells, ecp }) => [...shells, ...(ecp ? [ecp.topShell, ...ecp.shells] : [])])
        .every(
          ({ L, exponents, coefficients }) =>
            L >= 0 && exponents.every((a, k) => a > 0 && Number.isFinite(a) && Number.isFinite(coefficients[k])),
        ),
    ),
    SEARCH,
  );
});

test('a damaged .npy file gives an array of its shape or a refusal', () => {
  const file = fc.constantFrom(...Object.values({ ...fixture.npy.blocks, ...fixture.npy.others }));
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("0123468,() '<>|fiub")));
  fc.assert(
    fc.property(file, fc.array(fc.tuple(fc.nat(80), byte), { maxLength: 3 }), (base64, changes) => {
      const bytes = Buffer.from(base64, 'base64');
      for (const [at, value] of changes) bytes[at] = value;
      const array = attempt(() => parseNpy(bytes, 'file'));
      return array === undefined || array.data.length === array.shape.reduce((a, b) => a * b, 1);
    }),
    SEARCH,
  );
});

// A pattern that backtracks would take minutes on lines of this length.
test.each(['1', '1.', ' ', ',', '-', '"', 'a', 'a=', 'H1', '*', '1-', '1,', ':a', 'x10'])(
  'a long run of %j ends',
  (piece) => {
    const run = piece.repeat(300_000 / piece.length);
    for (const text of [`${run}?`, `H ${run}? 0 0`, `${run}? 0 0 0`, `1\nProperties=a:${run}?\nH 0 0`]) {
      expect(attempt(() => parseXyz(text, 'file'))).toBeUndefined();
      expect(attempt(() => parseGaussianBasis(`H 0\nS 1 1\n${text}`, 'file'))).toBeUndefined();
    }
  },
);
