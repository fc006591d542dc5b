import { join } from 'node:path';
import { type Library, loadLibrary } from '../bindings/ffi/index.js';
import { libraryDir } from '../bindings/paths.js';
import { InputError, printable } from '../scf/files/input-error.js';
import { DEFAULT_TOLERANCE } from '../trace/compare.js';
import { replay } from '../trace/replay.js';
import { parseArguments } from './arguments.js';
import { differenceLines, openTrace, toTolerance } from './traces.js';

const MAX_SHOWN = 10;

const HELP = `Usage: cuest-ts replay DIR [--library PATH] [--cudart PATH] [--tolerance X]

Makes the calls that CUEST_TRACE recorded in DIR again, and compares the results.

  --library PATH  the libcuest.so to call (this package's)
  --cudart PATH   the libcudart.so that its device memory comes from (none: host memory)
  --tolerance X   absolute up to 1, relative above (${DEFAULT_TOLERANCE})

Exit status: 0 equal, 1 different, 2 bad input.

Example:
  CUEST_TRACE=run cuest-ts scf water.xyz
  CUEST_ISA=baseline cuest-ts replay run`;

function open(path = join(libraryDir, 'libcuest.so'), cudart?: string): Library {
  try {
    return loadLibrary(path, { cudart });
  } catch (cause) {
    throw new InputError(printable((cause as Error).message), { cause });
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals, help } = parseArguments(args, { library: 'text', cudart: 'text', tolerance: 'number' });
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length !== 1) throw new InputError('replay takes the folder of one trace');
  const [trace, tolerance] = [openTrace(positionals[0]), toTolerance(values.tolerance)];
  const { numEqual, numSkipped, differences, endedEarly } = replay(
    trace,
    open(values.library, values.cudart),
    tolerance,
  );
  for (const { call, difference } of differences.slice(0, MAX_SHOWN)) {
    console.log(`Call ${call.number}, ${call.callable.name}, differs.`);
    console.log(differenceLines(difference, ['recorded', 'replayed']));
  }
  if (endedEarly) console.log('The replay ends there, since later calls need that object.');
  const skipped = numSkipped > 0 ? `; ${numSkipped} refused calls that only raw C can make were left out` : '';
  console.log(`${numEqual} calls agree, ${differences.length} differ${skipped}.`);
  return differences.length > 0 ? 1 : 0;
}
