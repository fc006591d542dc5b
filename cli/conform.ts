import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { libraryDir } from '../bindings/paths.js';
import { formatJUnit, formatText, makeReport } from '../conformance/report.js';
import { runCases } from '../conformance/run.js';
import { api } from '../generated/ts/api.js';
import { InputError, quote } from '../scf/files/input-error.js';
import { resolveName } from '../scf/files/names.js';
import { parseArguments } from './arguments.js';

const DEFAULT_TIMEOUT = 10;
const LONGEST_TIMEOUT = 86_400;

const HELP = `Usage: cuest-ts conform [OPTIONS]

Tests a library against cuEST's C interface: statuses, attributes, memory bounds and numbers.

  --library PATH     the library to test; this package's own by default
  --cudart PATH      the libcudart that its device memory comes from; host memory by default
  --only FUNCTION    the cases of one function, or of several with commas between them
  --ours             hold the library also to what only cuest-ts promises; implied without --library
  --timeout SECONDS  how long one call may take; ${DEFAULT_TIMEOUT} by default
  --json             print every case as JSON, instead of the summary
  --junit FILE       also write JUnit XML

The exit status is 0 if every case passes, 1 if not, and 2 for bad input.

Examples:
  cuest-ts conform
  cuest-ts conform --library build/libcuest.so --only cuestOverlapCompute`;

/** Before the run, so that a bad path does not waste one. */
function openOutput(path: string): number {
  try {
    return openSync(path, 'w');
  } catch (error) {
    throw new InputError(`cannot write ${quote(path)}: ${(error as Error).message}`);
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals, help } = parseArguments(args, {
    library: 'text',
    cudart: 'text',
    only: 'text',
    ours: 'flag',
    timeout: 'number',
    json: 'flag',
    junit: 'text',
  });
  if (help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length > 0)
    throw new InputError(`unexpected ${quote(positionals[0])}; name a library with --library`);
  const { library = join(libraryDir, 'libcuest.so'), cudart, timeout = DEFAULT_TIMEOUT } = values;
  if (!(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new InputError(`--timeout must be above 0 and at most ${LONGEST_TIMEOUT} seconds`);
  }
  const names = api.functions.map(({ name }) => name);
  const only = values.only?.split(',').map((name) => resolveName('function', name.trim(), names));
  const junit = values.junit === undefined ? undefined : openOutput(values.junit);

  const start = performance.now();
  const ours = values.ours ?? values.library === undefined;
  const results = await runCases({ library, cudart, ours, only, timeoutSeconds: timeout });
  const report = makeReport(library, results, Math.round(performance.now() - start) / 1000);
  if (junit !== undefined) {
    writeFileSync(junit, formatJUnit(report));
    closeSync(junit);
  }
  console.log(values.json ? JSON.stringify(report) : formatText(report));
  return report.passed ? 0 : 1;
}
