// cuest-ts/bindings: Python's cuest.bindings, one for one.
export * from '../generated/ts/functions.js';
export * from './types.js';
