import { type LibraryInfo, libraryInfo } from '../bindings/library.js';
import { InputError, quote } from '../scf/files/input-error.js';
import { parseArguments } from './arguments.js';

const HELP = `Usage: cuest-ts info [--json]

Shows where libcuest.so, cuest.h and the Python module are, the instruction set and threads in use, and the versions.

Example:
  cc main.c -I"$(cuest-ts info --json | jq -r .includeDir)" -L"$(cuest-ts info --json | jq -r .libraryDir)" -lcuest`;

function readInfo(): LibraryInfo {
  try {
    return libraryInfo();
  } catch (error) {
    // The user's CUEST_ISA names no instruction set.
    throw error instanceof RangeError ? new InputError(error.message, { cause: error }) : error;
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals, help } = parseArguments(args, { json: 'flag' });
  if (positionals.length > 0) throw new InputError(`info takes no argument, but got ${quote(positionals[0])}`);
  if (help) console.log(HELP);
  else if (values.json) console.log(JSON.stringify(readInfo()));
  else for (const [name, value] of Object.entries(readInfo())) console.log(`${name.padEnd(16)}${value}`);
  return 0;
}
