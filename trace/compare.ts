// Compares two values of one argument.
import { CuestStatus } from '../generated/ts/enums.js';
import { printable } from '../scf/files/input-error.js';
import type { NpyArray } from '../scf/files/npy.js';
import { type Scalar, toNumber } from './format.js';

export const DEFAULT_TOLERANCE = 1e-10;

export interface Difference {
  /** The keyword, with the element or attribute: `densityMatrix[2, 3]`. */
  place: string;
  first: string;
  second: string;
  /** Of an array: how many elements differ, and by how much. */
  extent?: string;
}

/** The tolerance is absolute up to 1, and relative above. */
function agree(a: number, b: number, tolerance: number): boolean {
  if (!Number.isFinite(a) || !Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(a), Math.abs(b));
}

export function compareTexts(place: string, first: string, second: string): Difference | undefined {
  return first === second ? undefined : { place, first: printable(first), second: printable(second) };
}

/** Only doubles have a tolerance. */
export function compareScalars(
  place: string,
  type: string,
  a: Scalar,
  b: Scalar,
  tolerance: number,
): Difference | undefined {
  if (type === 'double' && agree(Number(toNumber(a)), Number(toNumber(b)), tolerance)) return undefined;
  return compareTexts(place, String(a), String(b));
}

export const statusText = (status: number, error?: string): string =>
  (CuestStatus[status] ?? String(status)) + (error ? ` (${printable(error)})` : '');

function indicesOf(flat: number, shape: readonly number[]): number[] {
  let rest = flat;
  const reversed = shape.toReversed().map((length) => {
    const index = rest % length;
    rest = Math.floor(rest / length);
    return index;
  });
  return reversed.reverse();
}

export function compareArrays(keyword: string, a: NpyArray, b: NpyArray, tolerance: number): Difference | undefined {
  const shapes = compareTexts(`the shape of ${keyword}`, a.shape.join(' x '), b.shape.join(' x '));
  if (shapes) return shapes;
  let [first, count, largest] = [-1, 0, 0];
  for (let index = 0; index < a.data.length; index++) {
    if (agree(a.data[index], b.data[index], tolerance)) continue;
    if (count++ === 0) first = index;
    largest = Math.max(largest, Math.abs(a.data[index] - b.data[index]));
  }
  if (count === 0) return undefined;

  const ratio = b.data[first] / a.data[first];
  const isScaled =
    Number.isFinite(ratio) && a.data.every((value, index) => agree(ratio * value, b.data[index], tolerance));
  const scaling = isScaled ? `; the second is ${Number(ratio.toPrecision(9))} times the first` : '';
  return {
    place: `${keyword}[${indicesOf(first, a.shape).join(', ')}]`,
    first: String(a.data[first]),
    second: String(b.data[first]),
    extent: `${count} of ${a.data.length} elements differ, by up to ${largest.toExponential(2)}${scaling}`,
  };
}

export function firstOf<Item>(
  items: Iterable<Item>,
  compare: (item: Item) => Difference | undefined,
): Difference | undefined {
  for (const item of items) {
    const difference = compare(item);
    if (difference) return difference;
  }
  return undefined;
}
