import { CuestStatus } from '../../generated/ts/enums.js';
import { extensions, functions } from '../library.js';

/** A call that the library refused or could not finish. */
export class CuestError extends Error {
  override name = 'CuestError';

  constructor(
    readonly status: CuestStatus,
    /** The function, the argument at fault, and why. */
    readonly reason: string,
  ) {
    super(`${reason} (${CuestStatus[status]})`);
  }
}

/** @internal Calls a keyword function, and throws unless it succeeds. */
export function callOrThrow(name: string, keywords: object): void {
  const status = functions[name](keywords);
  if (status !== CuestStatus.CUEST_STATUS_SUCCESS) {
    throw new CuestError(status, String(extensions.cuestExtGetLastError()));
  }
}
