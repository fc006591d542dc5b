import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pythonDir } from '../../bindings/paths.js';
import { cli, outputOf, run, scratchFolder, underExec } from '../support/processes.js';

const folder = scratchFolder();

test('passes arguments untouched', () => {
  const words = ['a b', '', '$HOME', '*', '; exit 3', '`id`', '"\'\\', 'x\ny', '--', '--help', '--version', 'å β'];
  expect(outputOf(underExec('printf', '%s\\0', ...words)).split('\0')).toEqual([...words, '']);
  expect(outputOf([process.execPath, cli, 'exec', 'printf', '%s', '--help'])).toBe('--help');
});

test('passes the standard streams and the exit status', () => {
  const result = run(underExec('sh', '-c', 'cat; echo said >&2; exit 42'), { input: 'typed' });
  expect(result).toMatchObject({ status: 42, stdout: 'typed', stderr: 'said\n' });
});

test('lets a slow reader take a large output', () => {
  const pipeline = '"$@" | (sleep 0.5; wc -c)';
  const command = underExec('head', '-c', '1000000', '/dev/zero');
  expect(outputOf(['sh', '-c', pipeline, 'sh', ...command]).trim()).toBe('1000000');
});

test.each(['SIGTERM', 'SIGPIPE', 'SIGUSR1', 'SIGKILL'])('dies of %s as the command does', (signal) => {
  expect(run(underExec('sh', '-c', `kill -${signal.slice(3)} $$`))).toMatchObject({ status: null, signal });
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1'] as const)('gives %s to the command', async (signal) => {
  const script = `trap 'exit 7' ${signal.slice(3)}; echo ready; while :; do sleep 0.05; done`;
  const [program, ...args] = underExec('sh', '-c', script);
  const child = spawn(program, args);
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([7, null]);
});

test('puts its folders before those of the caller, and adds no empty entry', () => {
  const env = { PATH: process.env.PATH, PYTHONPATH: '/mine', LD_LIBRARY_PATH: '', KEPT: 'yes' };
  const [python, libraries, kept] = outputOf(underExec('printenv', 'PYTHONPATH', 'LD_LIBRARY_PATH', 'KEPT'), { env })
    .split('\n')
    .map((line) => line.split(':'));
  expect([python[0], python.at(-1), kept]).toEqual([pythonDir, '/mine', ['yes']]);
  expect(libraries).not.toContain('');
});

test('leaves the command every core when OpenMP threads are bound', () => {
  const command = ['grep', 'Cpus_allowed_list', '/proc/self/status'];
  expect(outputOf(underExec(...command), { env: { ...process.env, OMP_PROC_BIND: 'true' } })).toBe(outputOf(command));
});

test('says why a command cannot start', () => {
  const plainFile = join(folder, 'plain');
  writeFileSync(plainFile, '');
  const outcome = (command: string[]) => {
    const { status, stderr } = run(command);
    return [status, stderr];
  };
  expect(outcome(underExec('no such thing'))).toEqual([
    127,
    expect.stringMatching(/"no such thing": command not found/),
  ]);
  expect(outcome(underExec(plainFile))).toEqual([126, expect.stringMatching(/permission denied/)]);
  expect(outcome(underExec())).toEqual([2, expect.stringMatching(/name a command/)]);
});
