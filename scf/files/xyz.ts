// Divides an XYZ file into frames. docs/files.md has the rules.
import { quote } from './input-error.js';
import type { Molecule } from './molecule.js';
import { isNumber, parseCount } from './numbers.js';
import { type Line, LineReader, readText } from './text.js';
import { elementOfLabel, inferColumns, readAtoms, splitFields } from './xyz-atoms.js';
import { declaredColumns, electronicState, refuseLateUnit, refusePeriodic, unitsPerBohr } from './xyz-comment.js';

const MAX_ATOMS = 100_000;
const MAX_FRAMES = 500_000;
const MAX_TITLES = 100;

interface Frame {
  /** The comment, and any title or column headings above the atoms. */
  readonly header: readonly Line[];
  readonly rows: readonly Line[];
}

const countNumbers = ({ fields }: Line): number => fields.filter(isNumber).length;
const startsWithElement = ({ fields }: Line): boolean => elementOfLabel(fields[0] ?? '') !== undefined;
const startsWithNumber = ({ fields }: Line): boolean => isNumber(fields[0] ?? '');

/** The number on a line such as "12" or "12 atoms". */
function atomCount(line: Line): number | undefined {
  return countNumbers(line) === 1 && !/\.00/.test(line.fields[0] ?? '') ? parseCount(line.fields[0]) : undefined;
}

/** True for anything that may be meant as an atom, even a mistyped one, which must not pass for a title. */
function resemblesAtom(line: Line): boolean {
  const numeric = line.fields.slice(1).filter((field) => /^[^a-z]?[\d.]|\.\d/i.test(field)).length;
  if (startsWithNumber(line)) return numeric >= 2;
  return numeric >= 3 || (startsWithElement(line) && (numeric >= 2 || isNumber(line.fields[1] ?? '')));
}

/** Tinker's lines, "1 C x y z", end with as many numbers as the atom has bonds. */
function hasSameShape(line: Line, row: Line): boolean {
  const isTinker = (either: Line): boolean => startsWithNumber(either) && !isNumber(either.fields[1] ?? '0');
  return line.fields.length === row.fields.length || (isTinker(line) && isTinker(row));
}

/** True if `line` would fit among atom lines such as `row`. */
function resemblesRow(line: Line, row: Line): boolean {
  if (!resemblesAtom(line) || startsWithNumber(line) !== startsWithNumber(row)) return false;
  return startsWithNumber(line)
    ? hasSameShape(line, row)
    : startsWithElement(line) || /^(?:tv|vec\d)$/i.test(line.fields[0] ?? '');
}

/** Takes lines up to the next atom or atom count. */
function readTitles(reader: LineReader): Line[] {
  const titles: Line[] = [];
  for (let line = reader.nextRaw(); line !== undefined; line = reader.nextRaw()) {
    if (resemblesAtom(line) || atomCount(line) !== undefined) {
      reader.putBack(line);
      break;
    }
    if (line.text !== '' && titles.push(line) > MAX_TITLES) {
      throw reader.error(titles[0], `found no atoms in the ${MAX_TITLES} lines from here; is this an XYZ file?`);
    }
  }
  return titles;
}

function readRows(reader: LineReader, maxRows: number): Line[] {
  const rows: Line[] = [];
  for (let line = reader.peek(); line && rows.length < maxRows && resemblesAtom(line); line = reader.peek()) {
    if (rows.length === MAX_ATOMS) throw reader.error(line, `more atoms than the limit of ${MAX_ATOMS}`);
    rows.push(line);
    reader.next();
  }
  return rows;
}

/** Passes over what data sets put after the atoms (frequencies, SMILES), up to the next frame or a surplus atom. */
function skipTrailer(reader: LineReader, lastRow: Line): Line[] {
  const surplus: Line[] = [];
  for (let line = reader.peek(); line && atomCount(line) === undefined; line = reader.peek()) {
    if (resemblesRow(line, lastRow) && surplus.push(line) > MAX_ATOMS) break;
    refuseLateUnit(reader, line);
    reader.next();
  }
  return surplus;
}

function readCountedFrame(reader: LineReader, countLine: Line, count: number): Frame {
  if (count === 0) throw reader.error(countLine, 'the frame has no atoms');
  const comment = reader.nextRaw();
  const titles = readTitles(reader);
  let header = comment === undefined ? titles : [comment, ...titles];
  let rows = readRows(reader, count);
  const first = rows[0] ?? comment;
  const lacksComment = comment && first && titles.length === 0 && rows.length === count - 1;
  if (lacksComment && hasSameShape(comment, first) && resemblesRow(comment, first)) {
    [header, rows] = [[], [comment, ...rows]];
  }
  const promise = `line ${countLine.number} promises ${count} atom${count === 1 ? '' : 's'}`;
  const lastRow = rows.at(-1);
  if (lastRow === undefined || rows.length < count) {
    const next = reader.peek();
    const found = `${promise}, but the frame has ${rows.length}`;
    throw next ? reader.error(next, `${found} before ${quote(next.text)}`) : reader.error(lastRow, found);
  }
  const surplus = skipTrailer(reader, lastRow);
  if (surplus.length > 0) {
    throw reader.error(surplus[0], `${promise}, but the frame has ${count + surplus.length}`);
  }
  return { header, rows };
}

/** As in a table that is printed in two columns, or in PySCF's "O 0 0 0; H 0 0 1". */
function holdsSecondAtom(line: Line): boolean {
  const { fields } = line;
  return fields.some((label, column) => {
    const position = fields.slice(column + 1, column + 4).filter(isNumber);
    if (column < 4 || position.length < 3 || elementOfLabel(label) === undefined) return false;
    // Tinker's lines end in whole numbers.
    return !isNumber(label) || (startsWithNumber(line) && position.some((field) => field.includes('.')));
  });
}

/** Atoms with no count above them: one molecule, since nothing could confirm where a second one begins. */
function readBareFrame(reader: LineReader, header: readonly Line[]): Frame {
  // Without a count to miss it, the first atom must not be lost among the titles.
  const lost = header.find(
    (line) => line.fields.length === 1 && startsWithElement(line) && /^[a-z]{1,2}$|[#!]/i.test(line.text),
  );
  if (lost !== undefined)
    throw reader.error(lost, `expected an element and three coordinates, found ${quote(lost.text)}`);
  const rows = readRows(reader, Infinity);
  if (rows.length === 0) throw reader.error(header[0], 'found no atoms; an XYZ file has lines such as "O 0.0 0.0 0.1"');
  const crowded = rows.find(holdsSecondAtom);
  if (crowded !== undefined) throw reader.error(crowded, `${quote(crowded.text)} may hold two atoms; give each a line`);

  const advice = 'put the number of atoms and a comment line above each molecule';
  const gaps = rows.slice(1).map((row, index) => row.number - rows[index].number);
  const usualGap = gaps.reduce((least, gap) => Math.min(least, gap), Infinity);
  const afterGap = gaps.findIndex((gap) => gap > usualGap);
  if (afterGap >= 0) throw reader.error(rows[afterGap + 1], `a second molecule may begin here; ${advice}`);
  const next = reader.peek();
  const trailer = readTitles(reader);
  for (const line of trailer) refuseLateUnit(reader, line);
  if (next !== undefined && (reader.peek() !== undefined || trailer.some(startsWithElement))) {
    throw reader.error(next, `${quote(next.text)} is not an atom; remove it, or ${advice}`);
  }
  return { header, rows };
}

function toMolecule(reader: LineReader, { header, rows }: Frame, preamble: readonly Line[] = []): Molecule {
  const notes = [...header, ...preamble];
  const columns = declaredColumns(reader, notes, rows) ?? inferColumns(reader, rows);
  const atoms = readAtoms(reader, rows, columns, unitsPerBohr(reader, notes));
  refusePeriodic(reader, notes, atoms);
  return { ...atoms, comment: header[0]?.text ?? '', ...electronicState(notes, atoms) };
}

/**
 * The molecules in the text of an XYZ file, one for each frame, with coordinates converted to bohr.
 * @param name What error messages call the text.
 * @throws InputError with the line and the cause.
 */
export function parseXyz(text: string, name = 'XYZ text'): Molecule[] {
  const reader = new LineReader(text, name, splitFields);
  const preamble = readTitles(reader);
  const first = reader.peek();
  if (first === undefined || atomCount(first) === undefined)
    return [toMolecule(reader, readBareFrame(reader, preamble))];
  const molecules: Molecule[] = [];
  for (let line = reader.next(); line !== undefined; line = reader.next()) {
    if (molecules.length === MAX_FRAMES) throw reader.error(line, `more frames than the limit of ${MAX_FRAMES}`);
    molecules.push(toMolecule(reader, readCountedFrame(reader, line, atomCount(line) ?? 0), preamble));
  }
  return molecules;
}

/**
 * The molecules of an XYZ file, one for each frame, with coordinates converted to bohr.
 * @throws InputError with the file, the line and the cause.
 */
export function readXyz(path: string): Molecule[] {
  return parseXyz(readText(path), path);
}
