// Holders of one value, through which calls take attributes and give numbers back.
import { type Callable, callable } from './callable.js';
import { type Integer, toDouble, toInteger, wrongType } from './values.js';

/** @internal What a call sees of a box: its C type, and the bytes that C reads or writes. */
export interface Cell {
  readonly type: string;
  readonly bytes: Float64Array | Int32Array | Uint32Array | Uint8Array | BigUint64Array;
  /** A string box's value. Its bytes hold a pointer, and only during a call. */
  text?: string;
}

export class AnyBox {
  readonly #cell: Cell;

  /** @internal */
  constructor(cell: Cell) {
    this.#cell = cell;
  }

  /** @internal */
  static cellOf(value: unknown): Cell | undefined {
    return typeof value === 'object' && value !== null && #cell in value ? value.#cell : undefined;
  }
}

export interface Box<Type extends string, Value, Input = Value | bigint> extends AnyBox {
  /** The C type. */
  readonly type: Type;
  get value(): Value;
  set value(value: Input);
}

/** A box of 64 bits. Its `value` throws past 2^53, where `bigint` is still exact. */
export interface WideBox<Type extends string> extends Box<Type, number> {
  bigint: bigint;
}

export type BoxClass<Instance extends { value: unknown }, Input> = Callable<new (value?: Input) => Instance>;

interface Codec<Value> {
  storage(): Cell['bytes'];
  read(cell: Cell): Value;
  write(cell: Cell, value: unknown, label: string): void;
}

function defineBox<Type extends string, Value, Input>(
  type: Type,
  codec: Codec<Value>,
): BoxClass<Box<Type, Value, Input>, Input> {
  const name = `data_${type}`;
  class TypedBox extends AnyBox {
    constructor(value?: Input) {
      super({ type, bytes: codec.storage() });
      if (value !== undefined) this.value = value;
    }

    get type(): Type {
      return type;
    }

    get value(): Value {
      return codec.read(AnyBox.cellOf(this) as Cell);
    }

    set value(value: Input) {
      codec.write(AnyBox.cellOf(this) as Cell, value, name);
    }
  }
  return callable(TypedBox, name);
}

export const doubleBox = (): BoxClass<Box<'double', number>, number | bigint> =>
  defineBox('double', {
    storage: () => new Float64Array(1),
    read: ({ bytes }) => Number(bytes[0]),
    write: ({ bytes }, value, label) => (bytes[0] = toDouble(value, label)),
  });

export const narrowBox = <Type extends string, Value extends number, Input>(
  type: Type,
  range: 'int32_t' | 'uint32_t',
): BoxClass<Box<Type, Value, Input>, Input> =>
  defineBox(type, {
    storage: () => new (range === 'int32_t' ? Int32Array : Uint32Array)(1),
    read: ({ bytes }) => bytes[0] as Value,
    write: ({ bytes }, value, label) => (bytes[0] = Number(toInteger(value, range, label))),
  });

export const enumBox = <Type extends string, Member extends number>(
  type: Type,
): BoxClass<Box<Type, Member>, Member | bigint> => narrowBox(type, 'int32_t');

export const booleanBox = (): BoxClass<Box<'bool', boolean, boolean | Integer>, boolean | Integer> =>
  defineBox('bool', {
    storage: () => new Uint8Array(1),
    read: ({ bytes }) => bytes[0] !== 0,
    write: ({ bytes }, value, label) => (bytes[0] = Number(toInteger(value, 'int32_t', label) !== 0)),
  });

export const stringBox = (): BoxClass<Box<'string', string, string>, string> =>
  defineBox('string', {
    storage: () => new BigUint64Array(1),
    read: ({ text }) => text ?? '',
    write(cell, value, label) {
      if (typeof value !== 'string') throw wrongType(label, 'a string', value);
      if (value.includes('\0')) throw new RangeError(`${label}: a C string cannot hold the character U+0000`);
      cell.text = value;
    },
  });

export function wideBox<Type extends string>(type: Type): BoxClass<WideBox<Type>, Integer> {
  const Wide = defineBox<Type, number, Integer>(type, {
    storage: () => new BigUint64Array(1),
    read({ bytes: [exact] }) {
      if (exact > Number.MAX_SAFE_INTEGER) throw new RangeError(`data_${type}: ${exact} is past 2^53; read .bigint`);
      return Number(exact);
    },
    write: ({ bytes }, value, label) => (bytes[0] = BigInt(toInteger(value, 'uint64_t', label))),
  });
  Object.defineProperty(Wide.prototype, 'bigint', {
    get(this: WideBox<Type>) {
      return AnyBox.cellOf(this)?.bytes[0];
    },
    set(this: WideBox<Type>, value: bigint) {
      this.value = value;
    },
  });
  return Wide as BoxClass<WideBox<Type>, Integer>;
}
