import * as addon from 'cuest-ts/bindings';
import { loadLibrary } from 'cuest-ts/ffi';
import { ourLibrary } from './libraries.js';

/** The two ways to the same library, for tests that must hold on both. */
export const backends: [name: string, ce: typeof import('cuest-ts/bindings')][] = [
  ['addon', addon],
  ['ffi', loadLibrary(ourLibrary)],
];
