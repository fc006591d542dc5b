import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { packageDir } from '../../bindings/paths.js';

export const cli = join(packageDir, 'dist/cli/main.js');
export const client = (name: string) => join(packageDir, 'test/standins/clients', name);

export const run = ([program, ...args]: string[], options: SpawnSyncOptions = {}) =>
  spawnSync(program, args, { ...options, encoding: 'utf8' });

export const underExec = (...command: string[]) => [process.execPath, cli, 'exec', '--', ...command];

/** The standard output of a command that must succeed. */
export function outputOf(command: string[], options: SpawnSyncOptions = {}): string {
  const { status, stdout, stderr } = run(command, options);
  expect(status, `${command.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** A folder that is removed after the file's tests. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'cuest-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

const STRICT = ['-Wall', '-Wextra', '-Wpedantic', '-Werror'];
export const COMPILERS = [
  { language: 'C99', command: ['cc', '-std=c99', ...STRICT] },
  { language: 'C++11', command: ['c++', '-std=c++11', ...STRICT, '-x', 'c++'] },
];
