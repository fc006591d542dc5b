import { join } from 'node:path';
import { packageDir } from '../../bindings/paths.js';
import { client, outputOf, underExec } from '../support/processes.js';

export const program = (name: string) => join(packageDir, 'test/safety/programs', name);

/** Two threads on any machine. A program that hangs is ended, and so fails its test. */
export const optionsWith = (env = {}) => ({
  env: { ...process.env, OMP_NUM_THREADS: '2', OMP_WAIT_POLICY: 'passive', PYTHONPATH: client(''), ...env },
  timeout: 240_000,
  killSignal: 'SIGKILL' as const,
});

export const linesOf = (command: string[], env = {}) => outputOf(command, optionsWith(env)).trim().split('\n');

export const node = (name: string, ...args: string[]) => [process.execPath, program(name), ...args];
export const python = (name: string) => underExec('python3', '-B', '-W', 'ignore', program(name));
