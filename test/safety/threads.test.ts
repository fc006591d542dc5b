import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packageDir } from '../../bindings/paths.js';
import { cli, COMPILERS, outputOf, run, scratchFolder, underExec } from '../support/processes.js';
import { linesOf, node, optionsWith, program, python } from './support.js';

const folder = scratchFolder();

test('workers and promises that compute at once get the same bits as one alone', () => {
  const [alone, ...together] = linesOf(node('at-once.js'));
  expect(JSON.parse(alone)).toHaveLength(10);
  expect(together).toEqual(Array(5).fill(alone));
});

test('so do C threads, also when OpenMP grants fewer threads than OpenBLAS would ask for', () => {
  const executable = join(folder, 'threads');
  outputOf(underExec(...COMPILERS[0].command, program('threads.c'), '-pthread', '-lcuest', '-o', executable));
  for (const env of [{}, { OMP_THREAD_LIMIT: '1' }, { OMP_DYNAMIC: 'true', OMP_NUM_THREADS: '3' }]) {
    expect(linesOf([executable], env)).toEqual(Array(8).fill('same'));
  }
});

test.each(['synchronous', 'asynchronous', 'ffi'])(
  'a worker that is ended in mid-call leaves nothing behind: %s',
  (how) => {
    expect(linesOf(node('ended-worker.js', how))).toEqual(Array(6).fill('CUEST_STATUS_INVALID_TYPE true'));
  },
);

test('process.exit with promises pending exits cleanly', () => {
  expect(run(node('pending.js', 'exit'), optionsWith())).toMatchObject({ status: 7, stderr: '' });
});

test('starting other programs, which forks, does not disturb a promise', () => {
  expect(linesOf(node('pending.js', 'spawn'))).toEqual(['true']);
});

test("Python's children that are forked after use compute the same bits", () => {
  expect(linesOf(python('forked.py'))).toEqual(['True', 'True True']);
});

test('Ctrl-C ends a long command without waiting for the call in progress', async () => {
  const molecule = join(packageDir, 'bench/molecules/benzylpenicillin.xyz');
  const command = spawn(process.execPath, [cli, 'scf', molecule], optionsWith());
  await once(command.stderr, 'data');
  command.kill('SIGINT');
  // Only the signal's default action ends a process so; a handler would exit with a code.
  expect(await once(command, 'exit')).toEqual([null, 'SIGINT']);
});
