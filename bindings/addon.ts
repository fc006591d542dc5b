import { createRequire } from 'node:module';
import { join } from 'node:path';
import { libraryDir } from './paths.js';
import type { TypedArray } from './typed-array.js';

/** An address, or a typed array that stands for the address of its first element. */
export type RawPointer = number | bigint | TypedArray;

/** Native memory, which lives until its ticket is run. */
export interface NativeBlock {
  ticket: number;
  address: number;
}

/** The addon checks nothing: a wrong address given to it ends the process. */
export interface Addon {
  /** The functions of libcuest, with positional arguments. */
  functions: Record<string, (...args: RawPointer[]) => number | string>;
  /** Those with workspaces, run on Node's thread pool. */
  asyncFunctions: Record<string, (...args: RawPointer[]) => Promise<{ status: number; error: string }>>;
  /** The Destroy functions, put off until their ticket is run. */
  deferredFunctions: Record<string, (...args: RawPointer[]) => number>;
  /** Every ticket that is neither run nor dropped is run when this thread ends. */
  runDeferred(ticket: number): void;
  dropDeferred(ticket: number): void;
  /** Undefined if there is not enough memory. */
  allocate(byteLength: number): NativeBlock | undefined;
  addressOf(array: TypedArray): number;
  /** A weak reference that, unlike a WeakRef, lets its target go while a script is still running. */
  makeWeak(target: object): number;
  derefWeak(reference: number): object | undefined;
  deleteWeak(reference: number): void;
  copy(destination: RawPointer, source: RawPointer, byteLength: number): void;
  readString(address: RawPointer): string;
  freeString(address: RawPointer): void;
  /** One readers-writer lock for all threads, which guards ffi-rs. It is not reentrant. */
  withSharedLock<Argument, Result>(action: (argument: Argument) => Result, argument: Argument): Result;
  withExclusiveLock<Argument, Result>(action: (argument: Argument) => Result, argument: Argument): Result;
}

function load(): Addon {
  const path = join(libraryDir, 'cuest.node');
  try {
    return createRequire(import.meta.url)(path) as Addon;
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    const remedy = 'run "npm run build" in a clone, or install the package from its git URL with install scripts on';
    throw new Error(`cannot load ${path} (${reason}). To build cuest-ts for this machine, ${remedy}.`, { cause });
  }
}

export const addon: Addon = load();
