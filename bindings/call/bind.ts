import { api } from '../../generated/ts/api.js';
import { CuestStatus } from '../../generated/ts/enums.js';
import type { Backend } from '../backend.js';
import { Call } from './call.js';
import { Signature } from './signature.js';

export interface Bound {
  functions: Record<string, (keywords: unknown) => CuestStatus>;
  extensions: Record<string, () => number | string>;
}

/** The keyword functions of the whole interface, on one library. */
export function bind(backend: Backend): Bound {
  /** The last failure, if the bindings and not the library made it. */
  let ownError: string | undefined;

  const functions: Bound['functions'] = {};
  for (const callable of api.functions) {
    const { name } = callable;
    let signature: Signature | undefined;
    functions[name] = (keywords) => {
      signature ??= new Signature(callable);
      const call = new Call(backend, signature, signature.read(keywords));
      const status = call.mismatch ? CuestStatus.CUEST_STATUS_INVALID_TYPE : backend.functions[name](...call.args);
      if (status !== CuestStatus.CUEST_STATUS_SUCCESS) ownError = call.mismatch && `${name}: ${call.mismatch}`;
      return call.finish(status as number);
    };
  }

  const extensions = Object.fromEntries(api.extensions.map(({ name }) => [name, () => backend.functions[name]()]));
  const { cuestExtGetLastError } = extensions;
  extensions.cuestExtGetLastError = () => ownError ?? cuestExtGetLastError();
  return { functions, extensions };
}
