// Checks of plain JavaScript values, with errors that name the keyword.
import { inspect } from 'node:util';

/** Python's `int`. */
export type Integer = number | bigint;

/** A host array: a plain or a typed one. */
export type Sequence<Element> = ArrayLike<Element>;

export type IntegerType = 'int32_t' | 'uint32_t' | 'uint64_t';

const RANGES: Record<IntegerType, readonly [number, number]> = {
  int32_t: [-(2 ** 31), 2 ** 31],
  uint32_t: [0, 2 ** 32],
  uint64_t: [0, 2 ** 64],
};

/** A short account of a value for an error message. */
export function describe(value: unknown): string {
  if (typeof value === 'function') return `the function ${value.name}`;
  if (typeof value !== 'object' || value === null) return inspect(value, { maxStringLength: 40 });
  return `an instance of ${Object.getPrototypeOf(value)?.constructor?.name ?? 'Object'}`;
}

export function wrongType(keyword: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${keyword}: expected ${expected}, but got ${describe(value)}`);
}

/** An integer that fits the C type: a number where that is exact, else a bigint. A boolean counts, as in Python. */
export function toInteger(value: unknown, type: IntegerType, keyword: string): Integer {
  if (typeof value === 'boolean') return Number(value);
  if (typeof value !== 'number' && typeof value !== 'bigint') throw wrongType(keyword, 'an integer', value);
  if (typeof value === 'number' && !Number.isSafeInteger(value)) {
    const reason = Number.isInteger(value) ? 'is past 2^53, where only a bigint is exact' : 'is not an integer';
    throw new RangeError(`${keyword}: ${value} ${reason}`);
  }
  const [lowest, beyond] = RANGES[type];
  if (value < lowest || value >= beyond) throw new RangeError(`${keyword}: ${value} does not fit ${type}`);
  return value <= Number.MAX_SAFE_INTEGER ? Number(value) : value;
}

/** An address or a size in bytes. */
export function toSize(value: unknown, keyword: string): number {
  if (typeof value === 'boolean') throw wrongType(keyword, 'an integer', value);
  const size = toInteger(value, 'uint64_t', keyword);
  if (typeof size === 'bigint') throw new RangeError(`${keyword}: ${size} is past 2^53, beyond any memory`);
  return size;
}

export function toDouble(value: unknown, keyword: string): number {
  if (typeof value !== 'number' && typeof value !== 'bigint') throw wrongType(keyword, 'a number', value);
  return Number(value);
}

/** Throws a TypeError unless `given` is an object whose keys are all among `known`. */
export function checkKeywords(
  callee: string,
  given: unknown,
  known: readonly string[],
): asserts given is Record<string, unknown> {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw wrongType(callee, `one object with the keywords ${known.join(', ')}`, given);
  }
  for (const keyword in given) {
    if (!known.includes(keyword)) {
      throw new TypeError(`${callee}: unknown keyword ${keyword}; the keywords are ${known.join(', ')}`);
    }
  }
}
