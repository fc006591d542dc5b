// Calls into a shared library through ffi-rs. Only its plain number types are used: its U64 and I64 pass through a
// double, and its array types either copy or hold on to the buffer for ever. So every pointer and 64-bit integer travels
// as a signed BigInt.
import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { types } from 'node:util';
import { threadId } from 'node:worker_threads';
import ffi, { type DataType } from 'ffi-rs';
import { addon } from '../addon.js';
import type { TypedArray } from '../typed-array.js';
import { type IntegerType, toDouble, toInteger, wrongType } from '../values.js';

export type CType = IntegerType | 'double' | 'pointer';

/** A pointer is an address, null, or a typed array that stands for its first element. */
export type RawArgument = number | bigint | TypedArray | null;

export interface Prototype {
  name: string;
  parameters: readonly { name: string; type: CType }[];
  returns: 'int32_t' | 'uint32_t' | 'pointer';
}

const FFI_TYPES: Record<CType, DataType> = {
  int32_t: ffi.DataType.I32,
  uint32_t: ffi.DataType.U32,
  uint64_t: ffi.DataType.BigInt,
  double: ffi.DataType.Double,
  pointer: ffi.DataType.BigInt,
};

const RTLD_LAZY = 1;

export const cString = (text: string): Uint8Array => new TextEncoder().encode(`${text}\0`);

function convert(value: unknown, type: CType, label: string): number | bigint {
  if (type === 'double') return toDouble(value, label);
  if (type === 'int32_t' || type === 'uint32_t') return Number(toInteger(value, type, label));
  if (type === 'pointer') {
    if (value === null) return 0n;
    if (types.isTypedArray(value)) return BigInt(addon.addressOf(value));
    if (typeof value !== 'number' && typeof value !== 'bigint') {
      throw wrongType(label, 'an address, a typed array or null', value);
    }
  }
  return BigInt.asIntN(64, BigInt(toInteger(value, 'uint64_t', label)));
}

/** Opens a library, or with '' the process, and gives ffi-rs's key for it. Each thread fills its own cache of symbols. */
function open(path: string): string {
  const library = `cuest-ts ${threadId} ${path}`;
  addon.withExclusiveLock(ffi.open, { library, path });
  return library;
}

function declare(library: string, { name, parameters, returns }: Prototype): (...args: RawArgument[]) => number {
  const paramsType = parameters.map(({ type }) => FFI_TYPES[type]);
  const labels = parameters.map((parameter) => `${name}, argument ${parameter.name}`);
  return (...args) => {
    if (args.length !== parameters.length) {
      const names = parameters.map((parameter) => parameter.name).join(', ');
      throw new TypeError(`${name} takes ${parameters.length} arguments (${names}), but got ${args.length}`);
    }
    const paramsValue = args.map((value, index) => convert(value, parameters[index].type, labels[index]));
    // `args` goes along so that no typed array is collected while C has only its address.
    const call = { library, funcName: name, retType: FFI_TYPES[returns], paramsType, paramsValue, args };
    return Number(addon.withSharedLock(ffi.load, call));
  };
}

// Node unloads an addon when the last worker that uses it ends, but ffi-rs leaves that thread a destructor to run.
for (const path of Object.keys(createRequire(import.meta.url).cache)) if (/ffi-rs[^/]*\.node$/.test(path)) open(path);

// ffi-rs can look a symbol up only by calling it.
const program = open('');
const dlopen = declare(program, {
  name: 'dlopen',
  parameters: [
    { name: 'file', type: 'pointer' },
    { name: 'mode', type: 'int32_t' },
  ],
  returns: 'pointer',
});
const dlsym = declare(program, {
  name: 'dlsym',
  parameters: [
    { name: 'handle', type: 'pointer' },
    { name: 'name', type: 'pointer' },
  ],
  returns: 'pointer',
});

/** It stays loaded until the process ends, since objects in it may be destroyed at any later time. */
export class SharedObject {
  readonly path: string;
  readonly #key: string;
  readonly #handle: number;

  constructor(path: string) {
    try {
      // Never a bare name, for which the loader would hand back this package's own library.
      this.path = realpathSync(path);
      this.#key = open(this.path);
    } catch (cause) {
      const { code, message } = cause as NodeJS.ErrnoException;
      const reason = code === 'ENOENT' ? 'there is no such file' : message.replace(/\s+/g, ' ');
      throw new Error(`cannot load ${path}: ${reason}`, { cause });
    }
    this.#handle = dlopen(cString(this.path), RTLD_LAZY);
  }

  has(name: string): boolean {
    return dlsym(this.#handle, cString(name)) !== 0;
  }

  declare(prototype: Prototype): (...args: RawArgument[]) => number {
    return declare(this.#key, prototype);
  }
}
