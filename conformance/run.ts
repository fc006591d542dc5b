// Runs the cases in a child process, and starts another after each crash or hang.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { InputError } from '../scf/files/input-error.js';
import { type Case, Fault } from './case.js';
import { casesOf } from './cases/index.js';
import { SUCCESS } from './model.js';
import { type Assignment, type Message, MESSAGE_DESCRIPTOR, type RunOptions } from './protocol.js';
import { type Verdict, verdictOn } from './verdict.js';

export type Result = Omit<Case, 'run'> & Verdict;

interface Ending {
  isLoaded: boolean;
  /** The last call that was announced. */
  call?: Message & { kind: 'call' };
  /** Why it could not load the library, if it says. */
  complaint?: string;
  /** How it died, unless it ended well. */
  death?: string;
  hasHung: boolean;
}

const CHILD = fileURLToPath(new URL('child.js', import.meta.url));
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Loading may be slow on a busy machine or a network drive, however quick the calls are meant to be. */
const LEAST_SECONDS_TO_LOAD = 20;
const KEPT_ERROR_OUTPUT = 4096;

/** The line of the error output that says the most: a sanitizer's summary, or else the last. */
function lastWords(output: string): string {
  const lines = stripVTControlCharacters(output).trim().split('\n');
  const line = lines.find((each) => each.startsWith('SUMMARY:')) ?? lines[lines.length - 1];
  return line && `: ${line.slice(0, 200)}`;
}

function runChild(assignment: Assignment, onVerdict: (verdict: Verdict) => void): Promise<Ending> {
  const child = spawn(process.execPath, [CHILD, JSON.stringify(assignment)], {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const ending: Ending = { isLoaded: false, hasHung: false };
  let errorOutput = '';
  child.stderr?.on('data', (text: Buffer) => (errorOutput = (errorOutput + text).slice(-KEPT_ERROR_OUTPUT)));

  let seconds = Math.max(assignment.timeoutSeconds, LEAST_SECONDS_TO_LOAD);
  const giveUp = (): void => void (ending.hasHung = child.kill('SIGKILL'));
  let timer = setTimeout(giveUp, 1000 * seconds);
  createInterface(child.stdio[MESSAGE_DESCRIPTOR] as Readable).on('line', (line) => {
    const message = JSON.parse(line) as Message;
    if (message.kind === 'verdict') onVerdict(message.verdict);
    else if (message.kind === 'call') ending.call = message;
    else if (message.kind === 'unloadable') ending.complaint = message.text;
    else {
      ending.isLoaded = true;
      seconds = assignment.timeoutSeconds;
      clearTimeout(timer);
      timer = setTimeout(giveUp, 1000 * seconds);
    }
    timer.refresh();
  });

  // A child that hangs in the library would never notice that this process has gone.
  const stop = (signal: NodeJS.Signals): void => {
    child.kill('SIGKILL');
    process.kill(process.pid, signal);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);

  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      clearTimeout(timer);
      for (const each of STOP_SIGNALS) process.off(each, stop);
      const cause = signal ? `crashed with ${signal}` : `ended the process with status ${code}`;
      if (ending.hasHung) ending.death = `did not return within ${seconds} s`;
      else if (code !== 0) ending.death = cause + lastWords(errorOutput);
      resolve(ending);
    });
  });
}

/** Throws an InputError if the library cannot be loaded. */
export async function runCases(options: RunOptions): Promise<Result[]> {
  const cases = casesOf(options.only);
  const results: Result[] = [];
  const broken: string[] = [];
  const note = (verdict: Verdict): void => {
    const { function: name, rule, status, ours } = cases[results.length];
    results.push({ function: name, rule, status, ours, ...verdict });
  };

  while (results.length < cases.length) {
    const { isLoaded, call, complaint, death, hasHung } = await runChild(
      { ...options, start: results.length, broken },
      note,
    );
    if (!isLoaded)
      throw new InputError(complaint ?? `cannot load ${options.library}: it ${death ?? 'ended the process'}`);

    const current = cases.at(results.length);
    if (!current) {
      const rule = 'the process ends cleanly after this, its last call';
      const name = call?.name ?? cases[0].function;
      if (death)
        results.push({ function: name, rule, status: SUCCESS, ours: false, outcome: 'failed', message: death });
      break;
    }
    const culprit = call?.name ?? current.function;
    note(verdictOn(current, new Fault([culprit], death ?? 'ended the process with status 0')));
    // Or each of the many cases that need it would pay for a new process, or wait out the time limit.
    if (call?.mustSucceed && (hasHung || culprit !== current.function)) broken.push(culprit);
  }
  return results;
}
