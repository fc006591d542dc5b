import type { Session } from './session.js';

/** One rule that one function must keep. */
export interface Case {
  function: string;
  rule: string;
  /** The status that the case expects of the function. */
  status: string;
  /** Whether only this package promises it, since cuEST's documentation is silent. */
  ours: boolean;
  /** Throws a Fault if a rule is broken. */
  run(session: Session): void;
}

/** A broken rule. It fails a case of a function that it blames, and blocks any other case. */
export class Fault extends Error {
  constructor(
    readonly blamed: readonly string[],
    message: string,
  ) {
    super(message);
  }
}

/** A call that was not made, because the function is absent or has already stopped the run. It fails no case. */
export class Unavailable extends Fault {}
