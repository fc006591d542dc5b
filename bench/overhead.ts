// What a call and a start cost, apart from any numerical work.
import { join } from 'node:path';
import * as ce from 'cuest-ts/bindings';
import { loadLibrary } from 'cuest-ts/ffi';
import { libraryDir, packageDir } from '../bindings/paths.js';
import { outputOf, StepError } from '../scripts/run.js';
import { rounded, table } from './format.js';
import { BENCH_DIR } from './workload.js';

const CLI = join(packageDir, 'dist/cli/main.js');
const NUM_STARTS = 5;
/** Many short runs, of which some escape whatever else the machine is doing. */
const [NUM_RUNS, CALLS_PER_RUN] = [200, 2500];

function bestSeconds(numRuns: number, work: () => void): number {
  const time = (): number => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  };
  return Math.min(...Array.from({ length: numRuns }, time));
}

type Api = Pick<typeof ce, 'cuestParametersCreate' | 'cuestCreate' | 'cuestGetMajorVersion'>;

function secondsPerCall(api: Api): number {
  const [parameters, handle, majorVersion] = [ce.Parameters(), ce.cuestHandle(), ce.data_uint32_t()];
  api.cuestParametersCreate({
    parametersType: ce.CuestParametersType.CUEST_HANDLE_PARAMETERS,
    outParameters: parameters,
  });
  api.cuestCreate({ parameters, handle });
  const seconds = bestSeconds(NUM_RUNS, () => {
    for (let call = 0; call < CALLS_PER_RUN; call++) {
      if (api.cuestGetMajorVersion({ handle, majorVersion }) !== 0) throw new StepError('The timed call failed.');
    }
  });
  return seconds / CALLS_PER_RUN;
}

function pythonSecondsPerCall(): number | undefined {
  const script = [process.env.PYTHON ?? 'python3', '-B', join(BENCH_DIR, 'overhead.py')];
  const printed = outputOf(process.execPath, [CLI, 'exec', '--', ...script]);
  return printed === undefined ? undefined : Number(printed);
}

function secondsForWater(): number {
  return bestSeconds(NUM_STARTS, () => {
    const printed = outputOf(process.execPath, [CLI, 'scf', join(packageDir, 'examples/molecules/water.xyz')]);
    if (printed === undefined) throw new StepError('cuest-ts scf failed on water.');
  });
}

export function overheadTable(): string {
  const microseconds = (seconds?: number): string =>
    seconds === undefined ? 'not run' : `${rounded(1e6 * seconds)} µs`;
  return table(
    ['overhead', 'time'],
    [
      ['`cuestGetMajorVersion` through the addon', microseconds(secondsPerCall(ce))],
      ['through ffi-rs', microseconds(secondsPerCall(loadLibrary(join(libraryDir, 'libcuest.so'))))],
      ['from Python', microseconds(pythonSecondsPerCall())],
      ['`cuest-ts scf` on water, start to exit', `${rounded(secondsForWater())} s`],
    ],
  );
}
