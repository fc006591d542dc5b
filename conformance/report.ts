// A run's results as text, JSON and JUnit XML.
import { type Coverage, coverageOf } from './coverage.js';
import type { Result } from './run.js';

type Tally = Record<Result['outcome'], number>;

/** This is also the JSON output. */
export interface Report {
  library: string;
  /** Whether no case failed and none was blocked. */
  passed: boolean;
  /** The functions that failed a case or blocked one. */
  atFault: string[];
  seconds: number;
  documented: Tally;
  ours: Tally;
  coverage: Coverage;
  cases: Result[];
}

const MOST_SHOWN = 5;

function tally(results: readonly Result[]): Tally {
  const counts = { passed: 0, failed: 0, blocked: 0, skipped: 0 };
  for (const { outcome } of results) counts[outcome]++;
  return counts;
}

function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return [...groups];
}

export function makeReport(library: string, cases: Result[], seconds: number): Report {
  const atFault = new Set(
    cases.flatMap((each) => (each.outcome === 'failed' ? each.function : (each.blockedBy ?? []))),
  );
  return {
    library,
    passed: atFault.size === 0,
    atFault: [...atFault],
    seconds,
    documented: tally(cases.filter(({ ours }) => !ours)),
    ours: tally(cases.filter(({ ours }) => ours)),
    coverage: coverageOf(cases),
    cases,
  };
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Messages quote the library, whose text must not steer a terminal, and XML cannot hold control characters. */
const printable = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');

function failureLines(cases: readonly Result[]): string[] {
  const failed = groupBy(
    cases.filter(({ outcome }) => outcome === 'failed'),
    (each) => each.function,
  );
  const blocked = groupBy(
    cases.filter(({ outcome }) => outcome === 'blocked'),
    (each) => each.blockedBy as string,
  );
  return [
    ...failed.flatMap(([name, own]) => [
      `FAILED ${name}`,
      ...own
        .slice(0, MOST_SHOWN)
        .flatMap(({ rule, ours, message }) => [`  rule${ours ? ' (ours)' : ''}: ${rule}`, `    ${message}`]),
      ...(own.length > MOST_SHOWN ? [`  and ${own.length - MOST_SHOWN} more, which --json lists`] : []),
      '',
    ]),
    ...blocked.map(([name, own]) => `BLOCKED ${counted(own.length, 'case')} by ${name}: ${own[0].message}`),
    ...(blocked.length > 0 ? [''] : []),
  ];
}

function tallyText(counts: Tally): string {
  const parts = Object.entries(counts).filter(([, count]) => count > 0);
  return parts.map(([outcome, count]) => `${count} ${outcome}`).join(', ') || 'no cases';
}

export function formatText({ library, passed, atFault, seconds, documented, ours, coverage, cases }: Report): string {
  const functions = groupBy(cases, (each) => each.function);
  const reasons = groupBy(coverage.unexercised, ({ reason }) => reason ?? 'it has no case');
  const lines = [
    `Library: ${library}`,
    '',
    ...failureLines(cases),
    `Rules that cuEST documents: ${tallyText(documented)}`,
    `Rules of cuest-ts alone:    ${tallyText(ours)}${ours.skipped > 0 ? ' (--ours runs them)' : ''}`,
    `Documented (function, status) pairs: ${coverage.exercised} of ${coverage.documented} exercised`,
    ...reasons.map(([reason, pairs]) => {
      const which =
        pairs.length > 2 ? `${pairs.length} pairs` : pairs.map((p) => `${p.function} ${p.status}`).join(', ');
      return `  not ${which}: ${reason}`;
    }),
    '',
    `${passed ? 'PASS' : 'FAIL'}: ${counted(functions.length, 'function')}, ${atFault.length} at fault, in ${seconds.toFixed(1)} s`,
  ];
  return lines.map(printable).join('\n');
}

function startTag(name: string, attributes: Record<string, string | number>, end = '>'): string {
  const escape = (value: string | number): string =>
    printable(String(value)).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<${name}${Object.entries(attributes)
    .map(([key, value]) => ` ${key}="${escape(value)}"`)
    .join('')}${end}`;
}

function totals(results: readonly Result[]): Record<string, number> {
  const { failed, blocked, skipped } = tally(results);
  return { tests: results.length, failures: failed, errors: blocked, skipped };
}

function testCase({ function: name, rule, ours, outcome, message = '', blockedBy }: Result): string {
  const attributes = { classname: `${ours ? 'ours' : 'documented'}.${name}`, name: rule };
  if (outcome === 'passed') return startTag('testcase', attributes, '/>');
  const [element, text] = {
    failed: ['failure', message],
    blocked: ['error', `blocked by ${blockedBy}: ${message}`],
    skipped: ['skipped', 'only cuest-ts promises this'],
  }[outcome];
  return `${startTag('testcase', attributes)}${startTag(element, { message: text }, '/>')}</testcase>`;
}

export function formatJUnit({ library, seconds, cases }: Report): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    startTag('testsuites', { name: library, ...totals(cases), time: seconds }),
    ...groupBy(cases, (each) => each.function).flatMap(([name, own]) => [
      `  ${startTag('testsuite', { name, ...totals(own) })}`,
      ...own.map((each) => `    ${testCase(each)}`),
      '  </testsuite>',
    ]),
    '</testsuites>',
    '',
  ].join('\n');
}
