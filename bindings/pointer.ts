import { types } from 'node:util';
import { addon } from './addon.js';
import { type Callable, callable } from './callable.js';
import { type Access, access, list, Region, regionAt, regionOfBuffer, type Use } from './memory.js';
import type { TypedArray } from './typed-array.js';
import { type Integer, toSize, wrongType } from './values.js';

/** Reads the real bounds of a typed array, whatever a subclass or an own property claims. */
const typedArrayField = <T>(array: TypedArray, name: string): T =>
  Reflect.get(Object.getPrototypeOf(Uint8Array.prototype), name, array) as T;

/** The address of a device array. Empty, it is the null pointer. */
export class DevicePointer {
  #address = 0;
  /** The allocation that the address lay in when it was set: a new one at the same place does not revive it. */
  #region: Region | undefined;
  #array: TypedArray | undefined;

  constructor(address: Integer = 0) {
    this.value = address;
  }

  /** Shares the array's memory without a copy, and keeps the array alive. */
  static from(array: TypedArray): DevicePointer {
    if (!types.isTypedArray(array)) throw wrongType('Pointer.from', 'a typed array', array);
    const pointer = new DevicePointer();
    pointer.#region = regionOfBuffer(typedArrayField(array, 'buffer'));
    pointer.#address = addon.addressOf(array);
    pointer.#array = array;
    return pointer;
  }

  /** Admits memory from elsewhere, on the caller's word that it stays valid for as long as this Pointer is in use. */
  static unsafe(address: Integer, byteLength: Integer): DevicePointer {
    const pointer = new DevicePointer();
    pointer.#address = toSize(address, 'address');
    pointer.#region = new Region('foreign', pointer.#address, toSize(byteLength, 'byteLength'));
    list(pointer.#region);
    return pointer;
  }

  get value(): number {
    // Only an address that has left its Pointer needs to be found again.
    if (this.#region) list(this.#region);
    return this.#address;
  }

  set value(address: Integer) {
    this.#address = toSize(address, 'value');
    this.#region = this.#address === 0 ? undefined : regionAt(this.#address);
    this.#array = undefined;
  }

  /** @internal */
  static is(value: unknown): value is DevicePointer {
    return typeof value === 'object' && value !== null && #address in value;
  }

  /** @internal Checks a use of the memory. Undefined for the null pointer. */
  static access(pointer: DevicePointer, use: Use): Access | undefined {
    const [address, array] = [pointer.#address, pointer.#array];
    if (address === 0 && !array) return undefined;
    const limit = array ? address + typedArrayField<number>(array, 'byteLength') : Infinity;
    return access(address, use, pointer.#region, limit);
  }

  /** @internal The array that it was made from, if any. */
  static arrayOf(pointer: DevicePointer): TypedArray | undefined {
    return pointer.#array;
  }

  /** @internal The address, without listing it. */
  static addressOf(pointer: DevicePointer): number {
    return pointer.#address;
  }
}

export type Pointer = DevicePointer;
export const Pointer: Callable<typeof DevicePointer> = callable(DevicePointer, 'Pointer');
