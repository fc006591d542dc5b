import { type Case, Fault, Unavailable } from './case.js';
import type { Session } from './session.js';

/** A case is `blocked` if another function's fault kept it from running, and `skipped` if it is ours and not asked for. */
export interface Verdict {
  outcome: 'passed' | 'failed' | 'blocked' | 'skipped';
  message?: string;
  blockedBy?: string;
}

export function verdictOn({ function: name }: Pick<Case, 'function'>, fault: Fault): Verdict {
  const [culprit] = fault.blamed;
  if (fault instanceof Unavailable || !fault.blamed.includes(name)) {
    return { outcome: 'blocked', message: fault.message, blockedBy: culprit };
  }
  return { outcome: 'failed', message: culprit === name ? fault.message : `${culprit} ${fault.message}` };
}

/** Runs a case in this process. */
export function judge(session: Session, each: Case): Verdict {
  if (each.ours && !session.options.ours) return { outcome: 'skipped' };
  let verdict: Verdict = { outcome: 'passed' };
  try {
    each.run(session);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    verdict = verdictOn(each, error);
  }
  if (verdict.outcome === 'failed') session.reset();
  else session.endCase();
  return verdict;
}
