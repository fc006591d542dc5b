// Basis sets and core potentials in Gaussian's format (Gen and Pseudo=Read input, Psi4's .gbs files).
import {
  type BasisSet,
  type Ecp,
  type EcpShell,
  type ElementBasis,
  selfOverlap,
  type Shell,
} from '../basis/basis-set.js';
import { atomicNumberOf, elementSymbol } from '../elements.js';
import { quote } from './input-error.js';
import { isNumber, parseCount, parseNumber, tidyNumbers } from './numbers.js';
import { type Line, LineReader, readText } from './text.js';

const MAX_PRIMITIVES = 100;
const MAX_SHELLS = 1000;
/** Gaussian and the Basis Set Exchange call L = 7 J; spectroscopists skip that letter. */
const LETTERS_WITH_J = 'SPDFGHIJKLMN';
const LETTERS_WITHOUT_J = 'SPDFGHIKLMN';
const SHELL_TYPE = /^(?:[SPDFGHIJKLMN]|SPD?|L=\d\d?)$/i;
/** A squared norm this small, relative to its terms, is what rounding leaves of a contraction that cancels. */
const VANISHING_NORM = 1e-14;

function splitFields(text: string): string[] {
  return tidyNumbers(text.replace(/[!#].*/, ''))
    .split(/[ ,;]/)
    .filter((field) => field !== '');
}

const isSeparator = ({ fields }: Line): boolean => /^(?:\*+|\+{4,})$/.test(fields.join(''));
const isNumeric = ({ fields }: Line): boolean => /^[+-]?[\d.]/.test(fields[0]);

/** The elements that a line such as "O 0", "-O" or "C H N 0" opens a block for. */
function elementsOf({ fields }: Line): number[] | undefined {
  const symbols = fields.at(-1) === '0' ? fields.slice(0, -1) : fields;
  const elements = symbols.map((symbol) => atomicNumberOf(symbol.replace(/^-/, '')));
  return elements.length > 0 && elements.every((element) => element !== undefined) ? elements : undefined;
}

interface Row {
  readonly line: Line;
  readonly values: readonly number[];
}

/** The lines of numbers that `header` promises, no fewer and no more. */
function readRows(reader: LineReader, header: Line, count: number, owner: string, noun: string): Row[] {
  if (count > MAX_PRIMITIVES) throw reader.error(header, `more ${noun}s than the limit of ${MAX_PRIMITIVES}`);
  const rows: Row[] = [];
  // A lone number is the count of an ECP block that has no title.
  const isRow = (line: Line): boolean => isNumeric(line) && (rows.length < count || line.fields.length > 1);
  for (let line = reader.peek(); line && isRow(line) && rows.length <= 2 * MAX_PRIMITIVES; line = reader.peek()) {
    const values = line.fields.map((field) => {
      const value = parseNumber(field);
      if (value === undefined) throw reader.error(line, `${quote(field)} is not a number`);
      return value;
    });
    rows.push({ line, values });
    reader.next();
  }
  if (rows.length !== count) {
    const promised = `${count} ${noun}${count === 1 ? '' : 's'}`;
    throw reader.error(header, `the ${owner} promises ${promised} and has ${rows.length}`);
  }
  return rows;
}

function toColumns(reader: LineReader, rows: readonly Row[], width: number, contents: string): number[][] {
  const odd = rows.find(({ values }) => values.length !== width);
  if (odd !== undefined) {
    const hint = /\d,\d/.test(odd.line.text) ? '; a comma separates numbers, so write decimals with a point' : '';
    throw reader.error(odd.line, `expected ${contents}, found ${quote(odd.line.text)}${hint}`);
  }
  return Array.from({ length: width }, (_, column) => rows.map(({ values }) => values[column]));
}

function angularMomenta(type: string, numColumns: number, hasJ: boolean): number[] {
  if (type.startsWith('L=')) return [Number(type.slice(2))];
  // GAMESS and older Gaussian files call an SP shell L.
  if (type === 'SP' || (type === 'L' && numColumns === 3)) return [0, 1];
  if (type === 'SPD') return [0, 1, 2];
  return [(hasJ ? LETTERS_WITH_J : LETTERS_WITHOUT_J).indexOf(type)];
}

/** The shells under a line such as "SP 3 1.00": type, number of primitives, scale factor. */
function readShell(reader: LineReader, header: Line, hasJ: boolean): Shell[] {
  const [type, countField, scaleField = '1', ...rest] = header.fields;
  const count = parseCount(countField);
  const scale = parseNumber(scaleField);
  // Gaussian prints a fourth field, 0.000000000000, with GFInput.
  if (!SHELL_TYPE.test(type) || !count || scale === undefined || rest.some((field) => parseNumber(field) !== 0)) {
    throw reader.error(header, `expected a shell such as "S 3 1.00", or "****", found ${quote(header.text)}`);
  }
  if (scale <= 0) throw reader.error(header, `the scale factor ${quote(scaleField)} is not positive`);
  const rows = readRows(reader, header, count, 'shell', 'primitive');
  const momenta = angularMomenta(type.toUpperCase(), rows[0].values.length, hasJ);
  const contents = `an exponent and ${momenta.length === 1 ? 'a coefficient' : `${momenta.length} coefficients`}`;
  const [unscaled, ...columns] = toColumns(reader, rows, 1 + momenta.length, contents);
  const exponents = unscaled.map((exponent) => exponent * scale ** 2);
  const odd = rows[exponents.findIndex((exponent) => !(exponent > 0 && exponent < Infinity))];
  if (odd !== undefined) throw reader.error(odd.line, 'the exponent is not a positive number');
  return momenta.map((L, column) => {
    const shell = { L, exponents, coefficients: columns[column] };
    if (!(selfOverlap(shell) > VANISHING_NORM * Math.hypot(...shell.coefficients) ** 2)) {
      throw reader.error(header, 'the shell cannot be normalised: its coefficients are zero or cancel');
    }
    return shell;
  });
}

function readShells(reader: LineReader): Shell[] {
  const shells: Shell[] = [];
  let hasJ = false;
  for (let line = reader.peek(); line !== undefined; line = reader.peek()) {
    if (isSeparator(line) || (line.fields.at(-1) === '0' && elementsOf(line))) return shells;
    reader.next();
    hasJ ||= line.fields[0].toUpperCase() === 'J';
    shells.push(...readShell(reader, line, hasJ));
    if (shells.length > MAX_SHELLS) throw reader.error(line, `more shells than the limit of ${MAX_SHELLS}`);
  }
  if (shells.length === 0) throw reader.error(undefined, 'the file ends before the first shell of its last element');
  process.emitWarning(reader.locate(undefined, 'no "****" ends the last element; check that the file is whole'));
  return shells;
}

/** One block of an ECP: a title, a count, and that many lines of power, exponent and coefficient. */
function readEcpShell(reader: LineReader, L: number, topL: number): EcpShell {
  const isCount = (line?: Line): boolean => line?.fields.length === 1 && isNumber(line.fields[0]);
  const title = isCount(reader.peek()) ? undefined : reader.next();
  // Position alone gives a block its meaning, so a title such as "p-f potential" must agree with it.
  const named = /^([spdfghi]) ?(?:-|pot|comp|$)/i.exec(title?.fields.join(' ') ?? '')?.[1];
  const namedL = named === undefined ? L : LETTERS_WITH_J.indexOf(named.toUpperCase());
  if (title !== undefined && Math.min(namedL, topL) !== L) {
    const expected = L === topL ? 'local' : LETTERS_WITH_J.charAt(L).toLowerCase();
    throw reader.error(
      title,
      `expected the ${expected} part of the ECP, found ${quote(title.text)}; the order is local, s, p, ...`,
    );
  }
  const header = reader.next();
  const count = isCount(header) ? parseCount(header?.fields[0]) : undefined;
  if (header === undefined || count === undefined) {
    const found = header === undefined ? 'the end of the file' : quote(header.text);
    throw reader.error(header, `expected the number of terms in one of the ECP's ${topL + 1} parts, found ${found}`);
  }
  const rows = readRows(reader, header, count, 'ECP', 'term');
  // The library takes no empty shell; one term with a zero coefficient means the same.
  if (count === 0) return { L, radialPowers: [2], exponents: [1], coefficients: [0] };
  const [radialPowers, exponents, coefficients] = toColumns(reader, rows, 3, 'a power, an exponent and a coefficient');
  for (const { line, values } of rows) {
    const [power, exponent] = values;
    if (!Number.isInteger(power) || power < 0) throw reader.error(line, 'the power is not a whole number from 0 up');
    if (exponent <= 0) throw reader.error(line, 'the exponent is not a positive number');
  }
  return { L, radialPowers, exponents, coefficients };
}

/** Reads an ECP if the next line is like "I-ECP 3 28": a name, the top L, the core electrons. */
function readEcp(reader: LineReader, elements: readonly number[]): Ecp | undefined {
  const header = reader.peek();
  const [topL, numElectrons] = header?.fields.slice(-2).map(parseCount) ?? [];
  if (header === undefined || header.fields.length < 3 || topL === undefined || numElectrons === undefined)
    return undefined;
  // "Q 1 1.00" is a mistyped shell, not an ECP.
  if (SHELL_TYPE.test(header.fields[0]) || header.fields.at(-1)?.includes('.')) return undefined;
  reader.next();
  if (topL >= LETTERS_WITH_J.length) {
    throw reader.error(header, `the ECP's top L cannot be ${topL}; the line is: name, top L, core electrons`);
  }
  const tooLight = elements.find((element) => element < numElectrons);
  if (tooLight !== undefined) {
    throw reader.error(header, `the ECP replaces ${numElectrons} electrons, more than ${elementSymbol(tooLight)} has`);
  }
  const topShell = readEcpShell(reader, topL, topL);
  const shells = Array.from({ length: topL }, (_, L) => readEcpShell(reader, L, topL));
  return { numElectrons, shells, topShell };
}

function notAnElement(line: Line): string {
  const expected = `expected an element such as "O 0", found ${quote(line.text)}`;
  if (/^\d+ (?:\d+ )*0$/.test(line.fields.join(' ')))
    return `${expected}, which counts atoms; name the element instead`;
  return /^(?:basis\b|[$%&])/i.test(line.text) ? `${expected}; save the basis set in Gaussian format` : expected;
}

/**
 * The basis set and core potentials in a text in Gaussian's format.
 * @param name Names the set, and the text in error messages.
 * @throws InputError with the line and the cause.
 */
export function parseGaussianBasis(text: string, name = 'basis text'): BasisSet {
  const reader = new LineReader(text, name, splitFields);
  const elements = new Map<number, ElementBasis>();
  const firstLines = new Map<string, number>();
  const claim = (line: Line, what: string): void => {
    const first = firstLines.get(what);
    if (first !== undefined) throw reader.error(line, `line ${first} has given ${what} already`);
    firstLines.set(what, line.number);
  };
  let form: string | undefined;
  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (isSeparator(line)) continue;
    const word = line.fields.join(' ').toLowerCase();
    if (word === 'spherical' || word === 'cartesian') {
      if (word !== form) claim(line, 'the form of the shells');
      form = word;
      continue;
    }
    const owners = elementsOf(line);
    if (owners === undefined) throw reader.error(line, notAnElement(line));
    const ecp = readEcp(reader, owners);
    const part = ecp === undefined ? { shells: readShells(reader) } : { ecp };
    for (const owner of owners) {
      claim(line, `${ecp === undefined ? 'the shells' : 'the ECP'} of ${elementSymbol(owner)}`);
      elements.set(owner, { shells: [], ...elements.get(owner), ...part });
    }
  }
  if (elements.size === 0) throw reader.error(undefined, 'found no basis set');
  return { name, cartesian: form === 'cartesian', elements };
}

/**
 * The basis set and core potentials of a file in Gaussian's format.
 * @throws InputError with the file, the line and the cause.
 */
export function readGaussianBasis(path: string): BasisSet {
  return parseGaussianBasis(readText(path), path);
}
