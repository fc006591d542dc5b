// What passes between the run and its child processes.
import type { Verdict } from './verdict.js';

export interface RunOptions {
  library: string;
  cudart?: string;
  /** Whether to run the cases of this package's own promises too. */
  ours: boolean;
  only?: string[];
  /** For each call into the library. */
  timeoutSeconds: number;
}

/** A child's one argument, as JSON. */
export interface Assignment extends RunOptions {
  /** The index of its first case. */
  start: number;
  broken: string[];
}

/** A line of JSON. The descriptor is one of its own, since the library may print. */
export type Message =
  | { kind: 'loaded' }
  | { kind: 'unloadable'; text: string }
  | { kind: 'call'; name: string; mustSucceed: boolean }
  | { kind: 'verdict'; verdict: Verdict };

export const MESSAGE_DESCRIPTOR = 3;
