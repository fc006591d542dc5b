import { mkdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { join } from 'node:path';
import { libraryInfo } from '../bindings/library.js';
import { outputOf, run, StepError } from '../scripts/run.js';
import { rounded } from './format.js';
import { BENCH_DIR, SCRATCH_DIR } from './workload.js';

export function describeProcessor(): string {
  const { instructionSet, threads } = libraryInfo();
  return `${cpus()[0]?.model.trim() ?? process.arch}, ${instructionSet}, ${threads} thread${threads === 1 ? '' : 's'}`;
}

/** The hardware, its measured limits, and the libraries in use, as a Markdown list. */
export function describeMachine(): string {
  mkdirSync(SCRATCH_DIR, { recursive: true });
  const program = join(SCRATCH_DIR, 'machine');
  const flags = ['-std=c++20', '-O3', '-march=native', '-ffp-contract=fast', '-fopenmp'];
  run(process.env.CXX ?? 'c++', [...flags, join(BENCH_DIR, 'machine.cpp'), '-o', program]);
  const [peak, bandwidth] = outputOf(program, [])?.split(' ').map(Number) ?? [];
  if (bandwidth === undefined) throw new StepError(`${program} failed.`);
  const { blas, libxc } = libraryInfo();
  return [
    `- ${describeProcessor()}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB`,
    `- Measured on these threads: FP64 peak ${rounded(peak)} GFLOP/s, memory bandwidth ${rounded(bandwidth)} GB/s`,
    `- ${blas}; Libxc ${libxc}; Node ${process.versions.node}`,
  ].join('\n');
}
