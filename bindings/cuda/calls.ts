// Functions that take their arguments by keyword or by position, as their Python originals do.
import { types } from 'node:util';
import { access, regionAt } from '../memory.js';
import { DevicePointer, type Pointer } from '../pointer.js';
import type { TypedArray } from '../typed-array.js';
import { checkKeywords, type Integer, toInteger, toSize, wrongType } from '../values.js';
import { isRefusal, type Reach, type Refusal } from './host.js';

/** An address, a Pointer, or a typed array that is used in place. Null and 0 are the null pointer. */
export type Memory = Integer | Pointer | TypedArray | null;

export type Doubles = Integer | Pointer | Float64Array | null;

/** A stream from cudaStreamCreate. Null and 0 are the default stream. */
export type Stream = Integer | null;

export interface Parameter<Keyword extends string, Given, Converted> {
  keyword: Keyword;
  convert: (value: Given, keyword: string) => Converted;
}

export type Signature = readonly Parameter<string, never, unknown>[];
export type Converted<S extends Signature> = { -readonly [I in keyof S]: ReturnType<S[I]['convert']> };
type Positional<S extends Signature> = { -readonly [I in keyof S]: Parameters<S[I]['convert']>[0] };
type Keywords<S extends Signature> = { [P in S[number] as P['keyword']]: Parameters<P['convert']>[0] };

export interface Call<S extends Signature, Result> {
  (...values: Positional<S>): Result;
  (keywords: Keywords<S>): Result;
}

/** A kind of parameter: `int('lda')` is the one of that kind whose keyword is lda. */
export function kind<Given, Converted>(convert: (value: Given, keyword: string) => Converted) {
  return <Keyword extends string>(keyword: Keyword): Parameter<Keyword, Given, Converted> => ({ keyword, convert });
}

function toReach(value: Memory, keyword: string): Reach {
  const target = types.isTypedArray(value) ? DevicePointer.from(value) : (value ?? 0);
  if (typeof target === 'number' || typeof target === 'bigint') {
    const address = toSize(target, keyword);
    return (byteLength, alignment, writes) => access(address, { keyword, byteLength, alignment, writes }).start;
  }
  if (!DevicePointer.is(target)) throw wrongType(keyword, 'an address, a Pointer or a typed array', value);
  return (byteLength, alignment, writes) => {
    const span = DevicePointer.access(target, { keyword, byteLength, alignment, writes });
    if (!span) throw new RangeError(`${keyword}: the Pointer is null`);
    return span.start;
  };
}

/** Memory that holds doubles. Another kind of typed array would be misread in silence. */
function toDoubles(value: Doubles, keyword: string): Reach {
  if (types.isTypedArray(value) && !types.isFloat64Array(value)) throw wrongType(keyword, 'a Float64Array', value);
  return toReach(value, keyword);
}

export const int = kind((value: Integer, keyword) => Number(toInteger(value, 'int32_t', keyword)));
export const size = kind((value: Integer, keyword) => toSize(value, keyword));
export const handle = size;
export const stream = kind((value: Stream, keyword) => toSize(value ?? 0, keyword));
export const memory = kind(toReach);
export const doubles = kind(toDoubles);

/** alpha and beta, which cuBLAS takes by address. The natural mistake is to pass the number itself. */
export const scalar = kind((value: Doubles, keyword) => {
  if (typeof value === 'number' && !regionAt(value)) {
    throw new RangeError(`${keyword}: ${value} is no live address; a scalar is passed as Float64Array.of(value)`);
  }
  return toDoubles(value, keyword);
});

const isKeywords = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !DevicePointer.is(value) && !types.isTypedArray(value);

function inOrder(name: string, keywords: readonly string[], given: readonly unknown[]): readonly unknown[] {
  if (given.length === 1 && isKeywords(given[0])) {
    const [named] = given;
    checkKeywords(name, named, keywords);
    return keywords.map((keyword) => named[keyword]);
  }
  if (given.length > keywords.length) {
    throw new TypeError(`${name}: got ${given.length} arguments, but takes (${keywords.join(', ')})`);
  }
  return given;
}

/** `onRefusal` gives the result, or throws, when the native side refuses the call. */
export function defineCall<const S extends Signature, Result>(
  name: string,
  signature: S,
  body: (...values: Converted<S>) => Result,
  onRefusal: (refusal: Refusal) => Result,
): Call<S, Result> {
  const keywords = signature.map(({ keyword }) => keyword);
  const call = (...given: unknown[]): Result => {
    const values = inOrder(name, keywords, given);
    const converted = signature.map(({ keyword, convert }, index) => {
      if (values[index] === undefined) throw new TypeError(`${name}: ${keyword} is missing`);
      return convert(values[index] as never, keyword);
    });
    try {
      return body(...(converted as Converted<S>));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      return onRefusal(error);
    }
  };
  return Object.defineProperty(call, 'name', { value: name });
}

/** `defineCall` for a library whose failures are thrown. */
export function throwing(toError: (message: string, statuses: Refusal['statuses']) => Error) {
  return <const S extends Signature, Result>(name: string, signature: S, body: (...values: Converted<S>) => Result) =>
    defineCall(name, signature, body, (refusal): Result => {
      throw toError(`${name}: ${refusal.message}`, refusal.statuses);
    });
}
