// The forms in which cases are written.
import type { Case } from '../case.js';
import { expectOutputs } from '../compare.js';
import type { Arguments } from '../frame.js';
import { statusNamed, SUCCESS } from '../model.js';
import type { Session } from '../session.js';

/** A rule that cuEST documents, about a call that succeeds. */
export const holds = (name: string, rule: string, run: Case['run']): Case => ({
  function: name,
  rule,
  status: SUCCESS,
  ours: false,
  run,
});

/** A rule about a call that is refused. The status may be named without its prefix. */
export function refusal(
  name: string,
  when: string,
  status: string,
  run: (session: Session, status: string) => void,
): Case {
  const word = status.replace('CUEST_STATUS_', '');
  const expected = statusNamed(word);
  return { ...holds(name, `${word} when ${when}`, (session) => run(session, expected)), status: expected };
}

/** The usual kind: some changes spoil a valid call. */
export const refuses = (name: string, when: string, status: string, changes: (session: Session) => Arguments): Case =>
  refusal(name, when, status, (session, expected) => session.refuse(name, changes(session), [expected]));

/** The same case as one of this package's own promises. */
export const ours = (each: Case, isOurs = true): Case => ({ ...each, ours: isOurs });

/** A call whose outputs, by name, must equal stored values. */
export const gives = (
  name: string,
  what: string,
  changes: (session: Session) => Arguments,
  expected: Record<string, number[]>,
  tolerance?: number,
): Case =>
  holds(name, `gives ${what}`, (session) => expectOutputs(session.call(name, changes(session)), expected, tolerance));
