// Times one row, in a process of its own: its peak memory is then the row's, and its thread count can be chosen.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Context } from 'cuest-ts';
import type { Measurement, Task } from './measure.js';
import { type Outcome, ROWS, Stage } from './rows.js';
import { pointCharges } from './workload.js';

/** The best of this many runs counts; no run starts once they have taken this long. The same holds for PySCF. */
const MAX_RUNS = 12;
const ENOUGH_SECONDS = 5;

/** Not getrusage, whose peak includes the parent's at the time of the fork. */
function residentBytes(field: 'VmRSS' | 'VmHWM'): number {
  return 1024 * Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))?.[1]);
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function perform({ row, workload, withValues }: Task): Promise<Measurement> {
  // The charges are the caller's memory, not the row's.
  const charges = pointCharges(workload.numCharges);
  const bytesBefore = residentBytes('VmRSS');
  const run = await ROWS[row].prepare(new Stage(new Context(), workload, charges));
  const best = { seconds: Infinity, cpuSeconds: Infinity };
  let outcome: Outcome | undefined;
  for (let runs = 0, total = 0; runs < MAX_RUNS && total < ENOUGH_SECONDS; runs++) {
    outcome?.dispose?.();
    const [start, cpuStart] = [performance.now(), cpuSeconds()];
    outcome = await run();
    const seconds = (performance.now() - start) / 1000;
    best.seconds = Math.min(best.seconds, seconds);
    best.cpuSeconds = Math.min(best.cpuSeconds, cpuSeconds() - cpuStart);
    total += seconds;
  }
  return {
    ...best,
    peakBytes: residentBytes('VmHWM') - bytesBefore,
    values: withValues ? outcome?.values() : undefined,
  };
}

const [task] = (await once(process, 'message')) as [Task];
process.send?.(await perform(task), () => process.exit());
