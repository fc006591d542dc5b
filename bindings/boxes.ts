// The boxes of C's own types. Those of enums and CUDA handles are generated.
import { booleanBox, type Box, doubleBox, narrowBox, stringBox, type WideBox, wideBox } from './box.js';
import type { Integer } from './values.js';

export type data_double = Box<'double', number>;
export const data_double = doubleBox();

export type data_uint64_t = WideBox<'uint64_t'>;
export const data_uint64_t = wideBox('uint64_t');

/** Flags are of this type too, so it takes a boolean. */
export type data_int32_t = Box<'int32_t', number, Integer | boolean>;
export const data_int32_t = narrowBox<'int32_t', number, Integer | boolean>('int32_t', 'int32_t');

export type data_uint32_t = Box<'uint32_t', number>;
export const data_uint32_t = narrowBox<'uint32_t', number, Integer>('uint32_t', 'uint32_t');

/** No attribute is of this type: flags take a data_int32_t. */
export type data_bool = Box<'bool', boolean, Integer | boolean>;
export const data_bool = booleanBox();

/** There is nothing to free after a query. */
export type data_string = Box<'string', string, string>;
export const data_string = stringBox();
