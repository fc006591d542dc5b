import { fork } from 'node:child_process';
import { join } from 'node:path';
import { StepError } from '../scripts/run.js';
import { mebibytes, rounded } from './format.js';
import type { Values } from './rows.js';
import { BENCH_DIR, type Workload } from './workload.js';

export interface Task {
  readonly row: string;
  readonly workload: Workload;
  readonly withValues?: boolean;
}

export interface Measurement {
  readonly seconds: number;
  readonly cpuSeconds: number;
  /** What the row and its set-up add to the resident memory of the process. */
  readonly peakBytes: number;
  readonly values?: Values;
}

/** Runs our side of a row in worker.ts, and reports progress on standard error. */
export function measure(task: Task, threads?: number): Promise<Measurement> {
  const env = { ...process.env, ...(threads && { OMP_NUM_THREADS: String(threads) }) };
  const worker = fork(join(BENCH_DIR, 'worker.ts'), { env, serialization: 'advanced' });
  worker.send(task);
  return new Promise((resolve, reject) => {
    let result: Measurement | undefined;
    worker.on('message', (message: Measurement) => (result = message));
    worker.on('close', (status, signal) => {
      if (result === undefined)
        return reject(new StepError(`The row ${task.row} failed (${signal ?? `status ${status}`}).`));
      const { seconds, cpuSeconds, peakBytes } = result;
      console.error(`${task.row}: ${rounded(seconds)} s, ${rounded(cpuSeconds)} s of CPU, ${mebibytes(peakBytes)} MiB`);
      resolve(result);
    });
  });
}
