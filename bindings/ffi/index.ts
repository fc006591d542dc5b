// cuest-ts/ffi: the bindings on any library with cuEST's ABI.
import { api } from '../../generated/ts/api.js';
import type * as functions from '../../generated/ts/functions.js';
import type { Parameter } from '../../spec/model.js';
import { addon } from '../addon.js';
import { bind } from '../call/bind.js';
import { callable } from '../callable.js';
import type * as bindings from '../index.js';
import { backend as ownLibrary } from '../library.js';
import type { Region } from '../memory.js';
import * as types from '../types.js';
import { checkKeywords, wrongType } from '../values.js';
import type { WorkspaceSizes } from '../workspace.js';
import { cudartDevice, type Device, type DeviceMemory, deviceMemory, hostDevice } from './device-memory.js';
import { type CType, type RawArgument, SharedObject } from './shared-object.js';

export type { DeviceMemory, RawArgument };

export type SymbolName = keyof typeof functions;

/** The C functions, with positional arguments. Their number and C types are checked, and nothing else. */
export type Symbols = {
  readonly [Name in SymbolName]: (...args: RawArgument[]) => ReturnType<(typeof functions)[Name]>;
};

export interface LibraryOptions {
  /** The path of the libcudart that the library's device memory comes from. Without it, that is host memory. */
  cudart?: string;
}

/** All that `cuest-ts/bindings` exports, on one library. */
export type Library = typeof bindings & {
  /** The real path of the file. */
  readonly path: string;
  readonly symbols: Symbols;
  /** The functions that the library lacks. Calling one throws an error that names it. */
  readonly missing: readonly SymbolName[];
  readonly memory: DeviceMemory;
};

type RawFunctions = Record<string, (...args: RawArgument[]) => number | string>;

function cTypeOf(parameter: Parameter): CType {
  if (parameter.kind === 'scalar') return parameter.type;
  if (parameter.kind === 'enum') return 'int32_t';
  return parameter.kind === 'attributeSize' ? 'uint64_t' : 'pointer';
}

function declareAll(file: SharedObject): RawFunctions {
  const declared: RawFunctions = {};
  for (const { name, parameters } of api.functions) {
    const typed = parameters.map((parameter) => ({ name: parameter.name, type: cTypeOf(parameter) }));
    declared[name] = file.declare({ name, parameters: typed, returns: 'int32_t' });
  }
  for (const { name, returns } of api.extensions) {
    const call = file.declare({ name, parameters: [], returns: returns === 'string' ? 'pointer' : returns });
    declared[name] = (...args) => {
      const result = call(...args);
      if (returns !== 'string') return result;
      return result === 0 ? '' : addon.readString(result);
    };
  }
  return declared;
}

function workspaceOn(device: Device): typeof types.Workspace {
  if (device === hostDevice) return types.Workspace;
  class DeviceWorkspace extends types.Workspace {
    protected override allocate(field: keyof WorkspaceSizes, byteLength: number): Region | undefined {
      return (field === 'deviceBufferSizeInBytes' ? device : hostDevice).allocate('workspace', byteLength);
    }
  }
  return callable(DeviceWorkspace, 'Workspace');
}

/** Loads a library with cuEST's ABI from a file. It stays loaded until the process ends. */
export function loadLibrary(path: string, options: LibraryOptions = {}): Library {
  if (typeof path !== 'string') throw wrongType('path', 'a string', path);
  checkKeywords('loadLibrary', options, ['cudart']);
  const { cudart } = options;
  if (cudart !== undefined && typeof cudart !== 'string') throw wrongType('cudart', 'a string', cudart);

  const device = cudart === undefined ? hostDevice : cudartDevice(cudart);
  const file = new SharedObject(path);
  const declared = declareAll(file);
  const missing = Object.keys(declared).filter((name) => !file.has(name));
  if (missing.length === Object.keys(declared).length) throw new Error(`${path} has none of cuEST's functions`);

  const replaced = (by: (name: string) => () => number): RawFunctions =>
    Object.fromEntries(missing.map((name) => [name, by(name)]));
  const throwing = replaced((name) => () => {
    throw new Error(`${file.path} lacks the symbol ${name}`);
  });
  // The garbage collector calls Destroy functions, and must not meet an exception.
  const refusing = replaced(() => () => types.CuestStatus.CUEST_STATUS_UNSUPPORTED_ARGUMENT);
  const deferredFunctions = file.path === ownLibrary.path ? ownLibrary.deferredFunctions : undefined;
  const bound = bind({ path: file.path, functions: { ...declared, ...refusing }, deferredFunctions });

  return Object.freeze({
    ...types,
    ...bound.functions,
    ...bound.extensions,
    ...throwing,
    Workspace: workspaceOn(device),
    path: file.path,
    symbols: Object.freeze({ ...declared, ...throwing }),
    missing: Object.freeze(missing),
    memory: deviceMemory(device),
  }) as unknown as Library;
}
