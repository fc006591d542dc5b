export * from '../../generated/ts/owned.js';
export { CuestError } from './error.js';
export type { MemoryNeeds } from './job.js';
