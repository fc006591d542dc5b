import type { Addon, RawPointer } from './addon.js';

/** A library with cuEST's ABI. */
export interface Backend {
  /** The real path of the library. Handles are good for every backend with the same one, and for no other. */
  readonly path: string;
  /** By name, with positional arguments. The bindings have checked them. */
  readonly functions: Record<string, (...args: RawPointer[]) => number | string>;
  /** The Destroy functions that the addon can run when this thread ends, if it has them for this library. */
  readonly deferredFunctions?: Addon['deferredFunctions'];
}
