// The first stage of a call: takes each keyword's value and checks its type. Getters of the caller's run here, so
// memory is checked only afterwards.
import { types } from 'node:util';
import { api } from '../../generated/ts/api.js';
import type { HandleType, NumberType, Parameter } from '../../spec/model.js';
import { AnyBox, type Cell } from '../box.js';
import { Handle, type HandleState } from '../handle.js';
import { DevicePointer } from '../pointer.js';
import { type Integer, toDouble, toInteger, toSize, wrongType } from '../values.js';

/** A private copy of a sequence, in its C type. */
export type HostArray = Float64Array | Int32Array | Uint32Array | BigUint64Array;

export type Value = Integer | HandleState | HandleState[] | HostArray | DevicePointer | Cell | undefined;

export const handleTypes = new Map(api.handles.map((handle) => [handle.name, handle]));

export const handleTypeByTag = (family: string, tag: number): HandleType | undefined =>
  api.handles.find((handle) => handle.family === family && handle.tag === tag);

const HOST_ARRAYS = { double: Float64Array, int32_t: Int32Array, uint32_t: Uint32Array, uint64_t: BigUint64Array };

function toSequence(value: unknown, keyword: string): ArrayLike<unknown> {
  if (Array.isArray(value) || types.isTypedArray(value)) return value;
  throw wrongType(keyword, DevicePointer.is(value) ? 'an array, since this is host memory' : 'an array', value);
}

export function newArray(type: NumberType, length: number, keyword: string): HostArray {
  try {
    return new HOST_ARRAYS[type](length);
  } catch (cause) {
    throw new RangeError(`${keyword}: there is not enough memory for an array of ${length} elements`, { cause });
  }
}

export function toHostArray(value: unknown, type: NumberType, keyword: string): HostArray {
  if (type === 'double' && types.isFloat64Array(value)) {
    // A detached array cannot be copied. Node 20's optimiser may keep its `length`, but not its `byteLength`.
    const copy = newArray(type, value.byteLength / 8, keyword) as Float64Array;
    if (copy.length > 0) copy.set(value);
    return copy;
  }
  const sequence = toSequence(value, keyword);
  const copy = newArray(type, sequence.length, keyword);
  for (let index = 0; index < copy.length; index++) {
    const element = sequence[index];
    if (type === 'double') {
      copy[index] = typeof element === 'number' ? element : toDouble(element, `${keyword}[${index}]`);
    } else {
      const integer = toInteger(element, type, `${keyword}[${index}]`);
      copy[index] = type === 'uint64_t' ? BigInt(integer) : Number(integer);
    }
  }
  return copy;
}

function toDeviceArray(value: unknown, keyword: string): DevicePointer {
  if (!DevicePointer.is(value)) {
    throw wrongType(keyword, 'a Pointer, since this is device memory (see Pointer.from)', value);
  }
  // Bytes may hold doubles, but numbers of another type would be misread in silence.
  const array = DevicePointer.arrayOf(value);
  if (!array || types.isFloat64Array(array) || types.isUint8Array(array)) return value;
  throw wrongType(keyword, 'a Pointer from a Float64Array', array);
}

function handleReader(classNames: readonly string[]): (value: unknown, label: string) => HandleState {
  return (value, label) => {
    const state = Handle.stateOf(value);
    if (state && classNames.includes(state.className)) return state;
    throw wrongType(label, classNames.length === 1 ? `a ${classNames[0]}` : "an object's handle", value);
  };
}

export function readerOf(parameter: Parameter): (value: unknown) => Value {
  const { keyword } = parameter;
  switch (parameter.kind) {
    case 'scalar': {
      const { type } = parameter;
      return (value) => (type === 'double' ? toDouble(value, keyword) : toInteger(value, type, keyword));
    }
    case 'enum':
      return (value) => toInteger(value, 'int32_t', keyword);
    case 'handle':
    case 'newHandle': {
      const read = handleReader(parameter.classNames);
      const changes = parameter.kind === 'newHandle' ? !parameter.ignored : parameter.lifetime === 'destroyed';
      return (value) => {
        const state = read(value, keyword);
        if (changes && state.isOwned) throw new TypeError(`${keyword}: an object owns this handle; use its dispose()`);
        return state;
      };
    }
    case 'handleArray': {
      const read = handleReader(parameter.classNames);
      return (value) => {
        if (!Array.isArray(value)) throw wrongType(keyword, 'an array', value);
        return Array.from(value, (element, index) => read(element, `${keyword}[${index}]`));
      };
    }
    case 'array':
      return (value) => {
        if (value === null && !parameter.ifNull) return undefined;
        if (parameter.memory === 'host') return toHostArray(value, parameter.type, keyword);
        return toDeviceArray(value, keyword);
      };
    case 'box':
    case 'attributeValue':
      return (value) => {
        const cell = AnyBox.cellOf(value);
        if (cell) return cell;
        throw wrongType(keyword, parameter.kind === 'box' ? `a data_${parameter.type}` : 'a data_ box', value);
      };
    case 'workspace':
    case 'descriptor':
      return (value) => {
        if (typeof value === 'number' || typeof value === 'bigint') return toSize(value, keyword);
        throw wrongType(keyword, "an address (the struct's .pointer)", value);
      };
    case 'attributeSize':
      return () => undefined;
  }
}
