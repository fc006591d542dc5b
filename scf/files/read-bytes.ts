import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { InputError, printable } from './input-error.js';

export const MEBIBYTE = 2 ** 20;

export function tooLarge(name: string, maxBytes: number): InputError {
  return new InputError(`${printable(name)}: the file is larger than the limit of ${maxBytes / MEBIBYTE} MiB`);
}

/** Reads to the end rather than by size, so that pipes work and an endless device meets the limit. */
function readToEnd(descriptor: number, path: string, maxBytes: number): Buffer {
  const { size } = fstatSync(descriptor);
  if (size > maxBytes) throw tooLarge(path, maxBytes);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= maxBytes;) {
    const chunk = Buffer.allocUnsafeSlow(Math.max(size - total, 65536));
    const length = readSync(descriptor, chunk, 0, Math.min(chunk.length, maxBytes), null);
    if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    chunks.push(chunk.subarray(0, length));
    total += length;
  }
  throw tooLarge(path, maxBytes);
}

/** The whole file; every failure is an InputError that names it. */
export function readBytes(path: string, maxBytes: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return readToEnd(descriptor, path, maxBytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { errno, message } = error as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
    throw new InputError(printable(`cannot read ${path}: ${reason}`), { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
