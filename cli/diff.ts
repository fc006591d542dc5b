import { InputError, printable } from '../scf/files/input-error.js';
import { DEFAULT_TOLERANCE } from '../trace/compare.js';
import { diffTraces } from '../trace/diff.js';
import { differenceLines, openTrace, toTolerance } from './traces.js';
import { parseArguments } from './arguments.js';

const HELP = `Usage: cuest-ts diff A B [--tolerance X]

Lines up two traces that CUEST_TRACE recorded, and shows the first call that differs.

  --tolerance X   for arrays and results: absolute up to 1, relative above (${DEFAULT_TOLERANCE})

Exit status: 0 equal, 1 different, 2 bad input.

Example:
  CUEST_TRACE=original cuest-ts exec -- python3 workflow.py
  CUEST_TRACE=port node workflow.js
  cuest-ts diff original port`;

export async function run(args: string[]): Promise<number> {
  const { values, positionals, help } = parseArguments(args, { tolerance: 'number' });
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 2) throw new InputError('diff takes the folders of two traces');
  const [first, second] = positionals.map(openTrace);
  const { numEqual, skipsBookkeeping, divergence } = diffTraces(first, second, toTolerance(values.tolerance));
  const scope = skipsBookkeeping ? ', not counting queries and the setting of parameters' : '';
  if (!divergence) {
    console.log(`The traces are equal: ${numEqual} calls agree${scope}.`);
    return 0;
  }
  const { calls, difference } = divergence;
  const names = positionals.map(printable);
  const places = calls.flatMap((call, side) => (call ? `call ${call.number} of ${names[side]}` : []));
  console.log(`The traces differ in ${(calls[0] ?? calls[1])?.callable.name} (${places.join(', ')}).`);
  console.log(differenceLines(difference, names));
  console.log(`The ${numEqual} calls before it agree${scope}.`);
  return 1;
}
