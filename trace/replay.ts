import type { Library } from '../bindings/ffi/index.js';
import { InputError, printable } from '../scf/files/input-error.js';
import type { Difference } from './compare.js';
import type { RecordedCall } from './format.js';
import { ReplayedCall, type Stage } from './replay-call.js';
import type { Trace } from './trace.js';

export interface ReplayOutcome {
  numEqual: number;
  /** Refused calls that only raw C can make, such as one with a null output. They changed nothing. */
  numSkipped: number;
  differences: { call: RecordedCall; difference: Difference }[];
  /** Whether the replay ended at a call that failed to make an object which later ones need. */
  endedEarly: boolean;
}

/** A null output or a wrong size of an attribute's value: the keyword functions always pass sound ones. */
function needsRawCall({ callable, arguments: recorded, error }: RecordedCall): boolean {
  const isOutput = (kind: string): boolean => ['newHandle', 'box', 'attributeValue'].includes(kind);
  return (
    callable.parameters.some(({ kind, name }) => isOutput(kind) && recorded[name] === null) ||
    (error !== undefined && callable.parameters.some(({ kind }) => kind === 'attributeSize'))
  );
}

/** Every call gets its recorded inputs, so one that differs does not disturb the next. */
export function replay(trace: Trace, library: Library, tolerance: number): ReplayOutcome {
  const stage: Stage = { trace, library, tolerance, objects: new Map() };
  const outcome: ReplayOutcome = { numEqual: 0, numSkipped: 0, differences: [], endedEarly: false };
  for (const call of trace.calls) {
    const wasRefused = call.status !== 0;
    if (wasRefused && needsRawCall(call)) {
      outcome.numSkipped++;
      continue;
    }
    const numObjects = stage.objects.size;
    try {
      using replayed = new ReplayedCall(stage, call);
      const difference = replayed.run();
      if (!difference) outcome.numEqual++;
      else outcome.differences.push({ call, difference });
      const creates = call.callable.parameters.some(({ kind, ignored }) => kind === 'newHandle' && !ignored);
      if (difference && creates && !wasRefused && stage.objects.size === numObjects)
        return { ...outcome, endedEarly: true };
    } catch (error) {
      if (!(error instanceof TypeError || error instanceof RangeError)) throw error;
      if (!wasRefused) {
        throw new InputError(
          printable(`${trace.folder}: call ${call.number}, ${call.callable.name}, cannot be made: ${error.message}`),
        );
      }
      outcome.numSkipped++;
    }
  }
  return outcome;
}
