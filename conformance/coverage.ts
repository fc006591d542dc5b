// Which of the documented (function, status) pairs a run has exercised, and why the others were not.
import { api } from '../generated/ts/api.js';
import type { ApiFunction } from '../spec/model.js';
import { statusNamed, SUCCESS } from './model.js';
import type { Result } from './run.js';

export interface Coverage {
  documented: number;
  exercised: number;
  /** `reason` is absent only if a case is missing. */
  unexercised: { function: string; status: string; reason?: string }[];
}

const [EXCEPTION, UNKNOWN_ERROR] = [statusNamed('EXCEPTION'), statusNamed('UNKNOWN_ERROR')];
const INTERNAL = 'only a failure inside the library gives it';
const NO_THRESHOLD = 'no size of variableBufferSize is documented as too small';

const REASONS: Record<string, string | undefined> = {
  [`cuestCreate ${EXCEPTION}`]: 'it takes a real cuBLAS or cuSOLVER handle',
  [`cuestCreate ${statusNamed('UNSUPPORTED_ARCHITECTURE')}`]: 'it takes a GPU that the library does not support',
  [`cuestCreate ${statusNamed('HOME_NOT_FOUND')}`]: 'only a library with a JIT cache needs HOME',
  [`cuestECPCompute ${EXCEPTION}`]: NO_THRESHOLD,
  [`cuestECPDerivativeCompute ${EXCEPTION}`]: NO_THRESHOLD,
};

function reasonFor(
  { name, bodyRefusals }: ApiFunction,
  status: string,
  results: readonly Result[],
): string | undefined {
  if (results.some((each) => !each.ours)) return 'its cases were blocked';
  const written = REASONS[`${name} ${status}`];
  if (written || (status !== EXCEPTION && status !== UNKNOWN_ERROR)) return written;
  // A refusal that has only a case of ours is one for which cuEST names no status.
  const lacksCase = results.length === 0 && bodyRefusals.some((each) => each.status === status && !each.ours);
  return lacksCase ? undefined : INTERNAL;
}

/** Over the functions that have results. */
export function coverageOf(results: readonly Result[]): Coverage {
  const coverage: Coverage = { documented: 0, exercised: 0, unexercised: [] };
  for (const callable of api.functions) {
    const own = results.filter((each) => each.function === callable.name);
    if (own.length === 0) continue;
    const documented = callable.refusals.filter(({ ours }) => !ours).map(({ status }) => status);
    for (const status of new Set([SUCCESS, ...documented])) {
      const expecting = own.filter((each) => each.status === status);
      coverage.documented++;
      if (expecting.some(({ ours, outcome }) => !ours && outcome !== 'blocked')) coverage.exercised++;
      else
        coverage.unexercised.push({ function: callable.name, status, reason: reasonFor(callable, status, expecting) });
    }
  }
  return coverage;
}
