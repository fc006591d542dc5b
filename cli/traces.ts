// What diff and replay share.
import { InputError, printable } from '../scf/files/input-error.js';
import { DEFAULT_TOLERANCE, type Difference } from '../trace/compare.js';
import { Trace } from '../trace/trace.js';

export function openTrace(folder: string): Trace {
  const trace = new Trace(folder);
  if (trace.isCutShort) {
    console.error(`cuest-ts: ${printable(folder)} was cut short; its ${trace.calls.length} whole calls are used`);
  }
  return trace;
}

export function toTolerance(given = DEFAULT_TOLERANCE): number {
  if (!(given >= 0 && given < Infinity))
    throw new InputError(`--tolerance must be 0 or more, and finite, not ${given}`);
  return given;
}

export function differenceLines({ place, first, second, extent }: Difference, names: readonly string[]): string {
  const width = Math.max(...names.map(({ length }) => length)) + 1;
  const values = [first, second].map((value, side) => `    ${`${names[side]}:`.padEnd(width)} ${value}`);
  return [`  ${place}`, ...values, ...(extent ? [`  ${extent}`] : [])].join('\n');
}
