import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { InputError, type Shell } from '../../scf/files/index.js';

export const fixture = JSON.parse(readFileSync(new URL('../fixtures/files.json', import.meta.url), 'utf8')) as {
  npy: Record<'blocks' | 'others', Record<string, string>>;
  shells: [basis: string, atomicNumber: number, shells: Shell[]][];
  iodineEcp: [numElectrons: number, parts: [L: number, termsByPower: number[][][]][]];
};

export const folder = mkdtempSync(join(tmpdir(), 'cuest-files-'));
afterAll(() => rmSync(folder, { recursive: true }));

export function saved(name: string, contents: string | Uint8Array): string {
  const path = join(folder, name);
  writeFileSync(path, contents);
  return path;
}

/** The message of the InputError that `read` must throw. */
export function refusal(read: () => unknown): string {
  let result;
  try {
    result = read();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error(`not refused, but read as ${JSON.stringify(result)}`);
}
