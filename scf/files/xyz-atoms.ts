// The atom lines of an XYZ frame: their fields, their labels, and which columns are the coordinates.
import { atomicNumberOf, elementSymbol, MAX_ATOMIC_NUMBER } from '../elements.js';
import { quote } from './input-error.js';
import { ANGSTROM_PER_BOHR, findClosePair, findGeometryFault, type Molecule } from './molecule.js';
import { isNumber, parseCount, parseNumber, tidyNumbers } from './numbers.js';
import type { Line, LineReader } from './text.js';

/** Where the element and x stand in an atom line; y and z follow x. */
export interface Columns {
  readonly element: number;
  readonly x: number;
}

/** Splits at white space, commas or semicolons. An empty cell stays, so that the columns after it keep their place. */
export function splitFields(text: string): string[] {
  let tidy = tidyNumbers(text.replace(/[#!].*/, ''));
  if (/[,;"]/.test(tidy)) {
    const words = tidy.split(' ');
    const hasDecimalCommas =
      tidy.includes(';') || (words.length >= 4 && words.every((word) => /^[^,]*$|^[+-]?\d+,\d[^,.]*$/.test(word)));
    if (hasDecimalCommas) tidy = tidy.replace(/(?<=\d),(?=\d)/g, '.');
    tidy = tidy.replace(/"([^"]*)"/g, (_, cell: string) => cell.trim().replace(',', '.'));
  }
  const fields = tidy.split(/ ?[,;] ?| /);
  while (fields.at(-1) === '') fields.pop();
  return fields;
}

// A symbol with a mass number or serial before it, or a tag after it: 13C, C12, H1a, O3', C(4), N-1, C_R, C.ar.
const LABEL = /^\d*([a-z]+)(?:-?\d+(?:[a-z]\d*)?['"]*|[_.]\w+|\(\d+[a-z]?\)|\((?:fragment|iso)=\d+\))?$/i;
// Dummy atoms, and ghost atoms as Gaussian, Psi4, PySCF and ORCA mark them.
const GHOST = /^(?:0|xx?\d*|du|da|@.*|x[-_:].*|.*:)$|bq|^gh\b|ghost|_gh$/i;

/** The atomic number that a label stands for, if it stands for one. */
export function elementOfLabel(label: string): number | undefined {
  const number = parseNumber(label);
  if (number !== undefined) {
    return Number.isInteger(number) && number >= 1 && number <= MAX_ATOMIC_NUMBER ? number : undefined;
  }
  const letters = LABEL.exec(label)?.[1];
  if (letters === undefined || GHOST.test(label)) return undefined;
  return /^[dt]$/i.test(letters) ? 1 : atomicNumberOf(letters);
}

const isWhole = (field: string | undefined): boolean => /^[+-]?\d+$/.test(field ?? '');
const numDecimals = (field: string): number => /\.(\d*)/.exec(field)?.[1]?.length ?? 0;

/** The unbroken run of numbers after the label. */
function numbersOf({ fields }: Line): readonly string[] {
  const end = fields.findIndex((field, column) => column > 0 && !isNumber(field));
  return fields.slice(1, end < 0 ? undefined : end);
}

/** Tables that other programs print, each known by a column that has to match on every line. */
function recognizeTable(rows: readonly Line[]): Columns | undefined {
  const all = (test: (fields: readonly string[], index: number) => boolean): boolean =>
    rows.every(({ fields }, index) => test(fields, index));
  const start = parseCount(rows[0].fields[0]);
  const isNumbered = (start === 0 || start === 1) && all((fields, i) => parseCount(fields[0]) === start + i);
  if (isNumbered && all((fields) => fields.length >= 5 && elementOfLabel(fields[1]) !== undefined)) {
    // Tinker and many papers: serial, symbol, x, y, z. Numbers before x make it one of the tables below.
    if (all((fields) => !isNumber(fields[1]) && !isWhole(fields[2]))) return { element: 1, x: 2 };
    // Gaussian's orientations: serial, atomic number, [type,] x, y, z.
    if (rows.length > 1 && all((fields) => isWhole(fields[1]) && !fields.slice(-3).some(isWhole))) {
      if (all((fields) => fields.length === 5)) return { element: 1, x: 2 };
      if (all((fields) => fields.length === 6 && isWhole(fields[2]))) return { element: 1, x: 3 };
    }
  }
  // GAMESS: label, nuclear charge, x, y, z. With one element alone, that column could as well be x.
  const isMixed = rows.some(({ fields }) => fields[1] !== rows[0].fields[1]);
  return isMixed && all((fields) => fields.length === 5 && repeatsElement(fields)) ? { element: 0, x: 2 } : undefined;
}

function repeatsElement([label = '', next]: readonly string[]): boolean {
  return (parseCount(next) ?? NaN) === elementOfLabel(label);
}

/** A line on which more than three numbers follow the label, and the first three may not be x, y and z. */
function findDoubtfulRow(rows: readonly Line[]): Line | undefined {
  const table = rows.map(numbersOf);
  const width = table[0].length;
  if (table.some((numbers) => numbers.length !== width)) {
    // A stray space cuts a number in two, and leaves a piece without decimals.
    const isIntact = (numbers: readonly string[]): boolean =>
      numbers.length <= 3 ||
      numbers.every((field) => numDecimals(field) > 0) ||
      numbers.slice(0, 3).every((field) => numDecimals(field) > 0 && numDecimals(field) === numDecimals(numbers[0]));
    return rows[table.findIndex((numbers) => !isIntact(numbers))];
  }
  if (width <= 3) return undefined;
  const isWholeColumn = (column: number): boolean => table.every((numbers) => isWhole(numbers[column]));
  const flagComesFirst = isWholeColumn(0) && (!isWholeColumn(3) || (isWholeColumn(1) && isWholeColumn(2)));
  // MOPAC's flag after each coordinate, or digits set in groups: 0.757 200.
  const alternates = width >= 6 && isWholeColumn(1);
  return flagComesFirst || alternates || rows.every(({ fields }) => repeatsElement(fields)) ? rows[0] : undefined;
}

/** The columns of a frame whose comment does not declare them. */
export function inferColumns(reader: LineReader, rows: readonly Line[]): Columns {
  const table = recognizeTable(rows);
  if (table !== undefined) return table;
  const doubtful = findDoubtfulRow(rows);
  if (doubtful !== undefined) {
    throw reader.error(
      doubtful,
      `cannot tell which numbers in ${quote(doubtful.text)} are the coordinates; keep only the element, x, y and z`,
    );
  }
  return { element: 0, x: 1 };
}

function readElement(reader: LineReader, row: Line, label = ''): number {
  const atomicNumber = elementOfLabel(label);
  if (atomicNumber !== undefined) return atomicNumber;
  throw reader.error(
    row,
    GHOST.test(label)
      ? `${quote(label)} marks a ghost or dummy atom, which a molecule cannot hold`
      : `${quote(label)} is not an element`,
  );
}

// What would change the value of z if it were passed over as an extra column: an exponent or a unit.
const CONTINUES_NUMBER = /^(?:[*x]$|[*x]10|\^|[de]$|[de][+-]|[de]0|bohrs?$|a\.?u\.?$|[np]m$)/i;

function readPosition(reader: LineReader, row: Line, x: number): number[] {
  const fields = row.fields.slice(x, x + 3);
  const position = fields.map((field) => {
    const value = parseNumber(field);
    if (value === undefined) throw reader.error(row, `the coordinate ${quote(field)} is not a number`);
    return value;
  });
  if (fields.length < 3) throw reader.error(row, `expected an element and three coordinates, found ${quote(row.text)}`);
  const [next = '', afterNext = ''] = row.fields.slice(x + 3);
  if (CONTINUES_NUMBER.test(next) && (next.length > 1 || isNumber(afterNext))) {
    throw reader.error(row, `${quote(next)} after z may be an exponent or a unit; write plain numbers in angstrom`);
  }
  return position;
}

// Atom names in proteins and force fields that spell an element: CA is the alpha carbon far more often than calcium.
const PROTEIN_NAME = /^\d*(?:C[ADEFMNS]|H[EFGOS]|N[ABDEHOP]|O[GS]|SG)\d*'*$/;
/** In angstrom: longer than a C-C bond, shorter than any bond from those elements to C, N or O. */
const ORGANIC_BOND = 1.6;

function refuseProteinNames(reader: LineReader, rows: readonly Line[], column: number, molecule: Molecule): void {
  const labels = rows.map(({ fields }) => fields[column]);
  const isSuspect = labels.map((label) => PROTEIN_NAME.test(label));
  if (!isSuspect.includes(true)) return;
  const bondsTo = (suspect: number, other: number): boolean =>
    isSuspect[suspect] && [6, 7, 8].includes(molecule.atomicNumbers[other]);
  const pair = findClosePair(molecule.xyz, ORGANIC_BOND / ANGSTROM_PER_BOHR, (a, b) => bondsTo(a, b) || bondsTo(b, a));
  const atom = pair?.find((index) => isSuspect[index]);
  if (atom === undefined) return;
  const label = labels[atom];
  const symbol = elementSymbol(molecule.atomicNumbers[atom]);
  throw reader.error(
    rows[atom],
    `${quote(label)} is bonded like an atom of a protein; write ${symbol.charAt(0)} or ${symbol}`,
  );
}

/** @param unitsPerBohr The length of a bohr in the file's unit. */
export function readAtoms(reader: LineReader, rows: readonly Line[], columns: Columns, unitsPerBohr: number): Molecule {
  const xyz = new Float64Array(3 * rows.length);
  const atomicNumbers = rows.map((row, atom) => {
    const atomicNumber = readElement(reader, row, row.fields[columns.element]);
    xyz.set(
      readPosition(reader, row, columns.x).map((coordinate) => coordinate / unitsPerBohr),
      3 * atom,
    );
    return atomicNumber;
  });
  const fault = findGeometryFault(xyz);
  if (fault !== undefined) throw reader.error(rows[fault.atom], fault.message);
  refuseProteinNames(reader, rows, columns.element, { atomicNumbers, xyz });
  return { atomicNumbers, xyz };
}
