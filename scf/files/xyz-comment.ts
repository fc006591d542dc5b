// What the lines above the atoms say about them: columns, unit, charge, multiplicity and a periodic cell.
import { quote } from './input-error.js';
import { ANGSTROM_PER_BOHR, type Molecule } from './molecule.js';
import { parseNumber, tidyNumbers } from './numbers.js';
import type { Line, LineReader } from './text.js';
import type { Columns } from './xyz-atoms.js';

interface Setting {
  readonly line: Line;
  readonly value: string;
}

/** The first `key=value` or `key="some values"` whose key matches, in any case. */
function findSetting(header: readonly Line[], key: RegExp): Setting | undefined {
  for (const line of header) {
    if (!line.text.includes('=')) continue;
    const settings = tidyNumbers(line.text).matchAll(/(?<![\w.-])([\w.-]+) ?= ?(?:"([^"]*)"|([^ ,;|]*))/g);
    for (const [, name = '', quoted, bare] of settings) {
      if (key.test(name)) return { line, value: quoted ?? bare ?? '' };
    }
  }
  return undefined;
}

/** The columns that extended XYZ declares, as in `Properties=species:S:1:pos:R:3:forces:R:3`. */
export function declaredColumns(
  reader: LineReader,
  header: readonly Line[],
  rows: readonly Line[],
): Columns | undefined {
  const setting = findSetting(header, /^properties$/i);
  if (!setting?.value.includes(':')) return undefined;
  const starts = new Map<string, number>();
  let width = 0;
  for (const [, name = '', count] of setting.value.toLowerCase().matchAll(/(?:^|:)([^:]+):[a-z]:(\d+)/g)) {
    starts.set(`${name}:${count}`, width);
    width += Number(count);
  }
  const element = starts.get('species:1') ?? starts.get('z:1') ?? starts.get('numbers:1');
  const x = starts.get('pos:3') ?? starts.get('positions:3');
  if (element === undefined || x === undefined) {
    throw reader.error(setting.line, 'Properties must list species:S:1 (or Z:I:1) and pos:R:3');
  }
  const odd = rows.find(({ fields }) => fields.length !== width);
  if (odd !== undefined) {
    throw reader.error(odd, `Properties declares ${width} columns, but this line has ${odd.fields.length}`);
  }
  return { element, x };
}

const BOHR = /^(?:bohrs?|a\.?u\.?|atomic)$/i;
const ANGSTROM = /(?<![a-z])(?:[aå\u212b]ngstr[oö]e?ms?|ang|[å\u212b])(?![a-z])/i;
// Not "Eh/bohr" or "per bohr", which optimisers write about the gradient, nor "energy in a.u.".
const OTHER_UNIT =
  /(?<![a-z/]|\/ |per )bohrs?(?![a-z])|(?:coordinates|geometry|positions|units?)(?: are)?(?: in|:)? \(?(?:a\.?u|atomic units|nm|pm)\b/i;

const CONVERTED = /\b(?:in|to) bohrs?\b/i;

/** Psi4 lets the unit follow the atoms, where it would be passed over. */
export function refuseLateUnit(reader: LineReader, line: Line): void {
  if (!/^units?[ =:]+(?:bohrs?|a\.?u\.?|atomic|nm|pm)(?![a-z])/i.test(line.text)) return;
  throw reader.error(line, `${quote(line.text)} follows the atoms; write units=angstrom or units=bohr above them`);
}

/** The length of a bohr in the frame's unit. */
export function unitsPerBohr(reader: LineReader, header: readonly Line[]): number {
  const setting = findSetting(header, /^(?:length_?)?units?$/i);
  if (setting !== undefined && BOHR.test(setting.value)) return 1;
  if (setting !== undefined && ANGSTROM.test(setting.value)) return ANGSTROM_PER_BOHR;
  if (header.some(({ text }) => ANGSTROM.test(text) && !CONVERTED.test(text))) return ANGSTROM_PER_BOHR;
  const doubtful = /^[np]m$/i.test(setting?.value ?? '')
    ? setting?.line
    : header.find(({ text }) => OTHER_UNIT.test(text));
  if (doubtful !== undefined) {
    throw reader.error(
      doubtful,
      `${quote(doubtful.text)} leaves the unit in doubt; write units=angstrom or units=bohr`,
    );
  }
  return ANGSTROM_PER_BOHR;
}

/** A line such as "-1 1" or ORCA's "* xyz -1 1", provided that the molecule can have this charge and multiplicity. */
function bareState({ fields }: Line, { atomicNumbers }: Molecule): Partial<Molecule> | undefined {
  if (!/^(?:\* ?xyz )?[+-]?\d [1-9]$/i.test(fields.join(' '))) return undefined;
  const [charge = 0, multiplicity = 1] = fields.slice(-2).map(parseNumber);
  const numPaired = atomicNumbers.reduce((sum, z) => sum + z, 0) - charge - (multiplicity - 1);
  return numPaired >= 0 && numPaired % 2 === 0 ? { charge, multiplicity } : undefined;
}

/** The number in the first `key=1`, `key: 1` or `"key": "1"`, which may end a bracket. A sign may follow, as in 2+. */
function statedNumber(header: readonly Line[], key: string): number | undefined {
  const statement = new RegExp(`(?<![\\w.-])${key}["']? ?[=:] ?["']?([^ ,;|"')\\]}]+)`, 'i');
  const value = header.map(({ text }) => statement.exec(tidyNumbers(text))?.[1]).find(Boolean);
  return parseNumber(value?.replace(/^(\d+)([+-])$/, '$2$1'));
}

/** Charge and multiplicity, as far as the header states them. Data sets also use these keys for what is neither. */
export function electronicState(
  header: readonly Line[],
  molecule: Molecule,
): Pick<Molecule, 'charge' | 'multiplicity'> {
  const charge = statedNumber(header, '(?:total_)?charge') ?? NaN;
  const multiplicity = statedNumber(header, '(?:spin_)?mult(?:iplicity)?') ?? NaN;
  return {
    ...header.map((line) => bareState(line, molecule)).find((state) => state !== undefined),
    ...(Number.isInteger(charge) && { charge }),
    ...(Number.isInteger(multiplicity) && multiplicity > 0 && { multiplicity }),
  };
}

/** In angstrom. With less empty space between images, a cell is a solid or a liquid, or has cut a molecule in two. */
const MIN_VACUUM = 5;

/** Lets pass a molecule that sits in a roomy box, as many data sets store them. */
export function refusePeriodic(reader: LineReader, header: readonly Line[], { xyz }: Molecule): void {
  const lattice = findSetting(header, /^lattice$/i);
  if (lattice === undefined) return;
  const vectors = lattice.value.split(/[ ,]+/).filter(Boolean).map(Number);
  const flags = findSetting(header, /^pbc$/i)?.value.match(/[a-z]+|\d/gi) ?? [];
  for (let axis = 0; axis < 3; axis++) {
    const [a = 0, b = 0, c = 0] = vectors.slice(3 * axis);
    const length = Math.hypot(a, b, c);
    if (/^[f0]/i.test(flags[axis] ?? flags[0] ?? 'T') || !(length > 0)) continue;
    let [low, high] = [Infinity, -Infinity];
    for (let i = 0; i < xyz.length; i += 3) {
      const along = (a * xyz[i] + b * xyz[i + 1] + c * xyz[i + 2]) / length;
      [low, high] = [Math.min(low, along), Math.max(high, along)];
    }
    if (length - (high - low) * ANGSTROM_PER_BOHR < MIN_VACUUM) {
      throw reader.error(
        lattice.line,
        'the atoms fill a periodic cell; to compute them as one molecule, write pbc="F F F"',
      );
    }
  }
}
