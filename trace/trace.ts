import { realpathSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { InputError, printable } from '../scf/files/input-error.js';
import { type NpyArray, readNpy } from '../scf/files/npy.js';
import { MEBIBYTE, readBytes } from '../scf/files/read-bytes.js';
import { FORMAT_VERSION, isObject, type RecordedCall, toCall } from './format.js';

const MAX_LOG_BYTES = 2000 * MEBIBYTE;
/** Room for the handles of the largest basis. */
const MAX_LINE_BYTES = 400 * MEBIBYTE;

function checkHeader(header: unknown): void {
  if (!isObject(header) || header.format !== 'cuest-trace' || !Number.isInteger(header.version)) {
    throw new InputError('this is not the header of a trace');
  }
  if (header.version !== FORMAT_VERSION) {
    throw new InputError(`the format has version ${header.version}, but this release reads ${FORMAT_VERSION}`);
  }
}

function parseLine(bytes: Buffer): unknown {
  if (bytes.length > MAX_LINE_BYTES) throw new InputError('the line is too long');
  try {
    return JSON.parse(bytes.toString());
  } catch {
    throw new InputError('this is not valid JSON');
  }
}

/** A recorded run. Its arrays are read on demand. Every failure is an InputError. */
export class Trace {
  readonly calls: RecordedCall[] = [];
  /** Whether the log ends within a line, as after a crash. That line is left out. */
  readonly isCutShort: boolean;

  constructor(readonly folder: string) {
    const log = readBytes(this.#pathOf('calls.jsonl'), MAX_LOG_BYTES);
    let [start, line] = [0, 1];
    try {
      for (let end; (end = log.indexOf('\n', start)) >= 0; start = end + 1, line++) {
        const value = parseLine(log.subarray(start, end));
        if (line === 1) checkHeader(value);
        else this.calls.push(toCall(value, line - 1));
      }
      if (line === 1) throw new InputError('the header is missing');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${printable(join(folder, 'calls.jsonl'))}, line ${line}: ${error.message}`);
    }
    this.isCutShort = start < log.length;
  }

  array(file: string): NpyArray {
    return readNpy(this.#pathOf(join('arrays', file)));
  }

  /** A trace may come from a stranger: no link leads out of it, and no pipe or device is opened. */
  #pathOf(name: string): string {
    const path = join(this.folder, name);
    let isInside: boolean;
    try {
      isInside = realpathSync(path).startsWith(join(realpathSync(this.folder), sep)) && statSync(path).isFile();
    } catch (cause) {
      throw new InputError(printable(`${this.folder} is not a whole trace: it has no ${name}`), { cause });
    }
    if (!isInside) throw new InputError(printable(`${path} is not a plain file within the trace`));
    return path;
  }
}
