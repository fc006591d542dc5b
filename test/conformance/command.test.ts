import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { libraryDir } from '../../bindings/paths.js';
import type { Report } from '../../conformance/report.js';
import { api } from '../../generated/ts/api.js';
import { compileLibrary, ourLibrary, standInCudart } from '../support/libraries.js';
import { cli, outputOf, run, scratchFolder } from '../support/processes.js';

const folder = scratchFolder();
const KINETIC = 'cuestKineticCompute';

const conform = (...args: string[]) => run([process.execPath, cli, 'conform', ...args], { maxBuffer: 2 ** 26 });

function reportOf(...args: string[]): Report {
  const { status, stdout, stderr } = conform('--json', ...args);
  expect(stderr).toBe('');
  const report = JSON.parse(stdout) as Report;
  expect(status).toBe(report.passed ? 0 : 1);
  return report;
}

const faulty = (fault: string) =>
  compileLibrary(
    fileURLToPath(new URL('faulty.c', import.meta.url)),
    join(folder, `${fault}.so`),
    ...[
      `-D${fault}`,
      `-DREAL_LIBRARY="${ourLibrary}"`,
      '-Wl,--no-as-needed',
      ourLibrary,
      `-Wl,-rpath,${libraryDir}`,
      '-ldl',
    ],
  );

const withOutcome = (report: Report, outcome: string) => report.cases.filter((each) => each.outcome === outcome);

describe('our library', () => {
  test('passes every case, and each documented status has a case or a reason', () => {
    const report = reportOf();
    expect(report.cases.filter(({ outcome }) => outcome !== 'passed')).toEqual([]);
    expect(report.passed).toBe(true);
    expect(new Set(report.cases.map((each) => each.function)).size).toBe(129);
    expect(report.coverage.documented).toBe(851);
    expect(report.coverage.unexercised.filter(({ reason }) => !reason)).toEqual([]);
  });

  test('passes with device memory from a libcudart', () => {
    const only = 'cuestDFIntPlanCreate,cuestDFMOIntegralsCompute,cuestXCDerivativeCompute,cuestPCMPotentialCompute';
    const { stdout, status } = conform('--cudart', standInCudart, '--only', only);
    expect(stdout).toContain('PASS: 4 functions, 0 at fault');
    expect(status).toBe(0);
  });
});

describe('a library with one fault', () => {
  const around = ['--only', `cuestOverlapCompute,${KINETIC},cuestKineticDerivativeCompute`];

  test.each([
    ['SIGN', 'gives T', /^outTMatrix\[\d+\] is -/],
    ['ELEMENT', 'gives T', /^outTMatrix\[17\] .*off by 1.0e-6.* 1 of 196 differ/],
    ['STATUS', 'INVALID_HANDLE when handle is null', /^returned CUEST_STATUS_NULL_POINTER, not \w+INVALID_HANDLE/],
    ['CRASH', 'NULL_POINTER when outTMatrix is null', /^crashed with SIGSEGV/],
    ['EXIT', 'NULL_POINTER when plan is null', /^ended the process with status 0/],
    ['HANG', 'NULL_POINTER when plan is null', /^did not return within 3 s/],
  ])('%s fails one case, and the run goes on', (fault, rule, message) => {
    const report = reportOf('--library', faulty(fault), '--timeout', '3', ...around);
    expect(withOutcome(report, 'failed')).toMatchObject([
      { function: KINETIC, rule, message: expect.stringMatching(message) },
    ]);
    expect(withOutcome(report, 'blocked')).toEqual([]);
    expect(report.cases.at(-1)).toMatchObject({ function: 'cuestKineticDerivativeCompute', outcome: 'passed' });
  });

  test('an overrun is named in the summary of a whole run, and no other function is', () => {
    const { stdout, status } = conform('--library', faulty('OVERRUN'));
    expect(stdout.match(/^FAILED .*/gm)).toEqual([`FAILED ${KINETIC}`]);
    expect(stdout).toContain('wrote past the 1568 bytes of outTMatrix');
    expect(stdout).toContain('FAIL: 129 functions, 1 at fault');
    expect(status).toBe(1);
  });

  test('a function that always hangs is waited for once', () => {
    const report = reportOf('--library', faulty('ALWAYS_HANG'), '--timeout', '3', ...around);
    expect(withOutcome(report, 'failed')).toMatchObject([{ function: KINETIC }]);
    expect(new Set(withOutcome(report, 'blocked').map(({ blockedBy }) => blockedBy))).toEqual(new Set([KINETIC]));
  });

  test('a crash in a function that a case needs blocks the case, and is not laid to it', () => {
    const { stdout, status } = conform('--library', faulty('BROKEN_PLAN'), '--only', KINETIC);
    expect(stdout).toMatch(/^BLOCKED \d+ cases by cuestOEIntPlanCreate: crashed with SIGABRT/m);
    expect(stdout).not.toContain('FAILED');
    expect(stdout).toContain('FAIL: 1 function, 1 at fault');
    expect(status).toBe(1);
  });

  test('a crash as the process ends fails the run', () => {
    const report = reportOf('--library', faulty('CRASH_ON_EXIT'), '--only', KINETIC);
    expect(withOutcome(report, 'failed')).toMatchObject([{ rule: expect.stringContaining('ends cleanly') }]);
  });

  test('another choice where cuEST is silent counts only with --ours', () => {
    const args = ['--library', faulty('OTHER_CHOICE'), '--only', KINETIC];
    expect(reportOf(...args)).toMatchObject({ passed: true, ours: { passed: 0, failed: 0 } });
    expect(reportOf(...args, '--ours')).toMatchObject({
      passed: false,
      documented: { failed: 0 },
      ours: { failed: 1 },
    });
  });

  test("JUnit XML is well-formed whatever the library prints, and has the JSON's counts", () => {
    const file = join(folder, 'junit.xml');
    const report = reportOf('--library', faulty('ABORT'), '--only', KINETIC, '--junit', file);
    const read = `import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.argv[1]).getroot()
print(json.dumps([root.attrib, len(root.findall("*/testcase")), [each.get("message") for each in root.iter("failure")]]))`;
    expect(JSON.parse(outputOf(['python3', '-c', read, file]))).toMatchObject([
      { tests: `${report.cases.length}`, failures: '1', errors: '0', skipped: `${report.ours.skipped}` },
      report.cases.length,
      ['crashed with SIGABRT: <plan> is "null" & \ufffd so I stop'],
    ]);
    expect(readFileSync(file, 'utf8')).toContain(`classname="documented.${KINETIC}"`);
  });
});

test('each function that a library lacks fails once', () => {
  const source = join(folder, 'partial.c');
  writeFileSync(source, 'int cuestDestroy(void* handle) { return handle ? 0 : 2; }');
  const failed = withOutcome(reportOf('--library', compileLibrary(source, join(folder, 'partial.so'))), 'failed');
  const lacking = api.functions.filter(({ name }) => name !== 'cuestDestroy');
  expect(failed).toMatchObject(lacking.map(({ name }) => ({ function: name, rule: 'is exported' })));
});

test.each([
  [() => ['--library', join(folder, 'absent.so')], /cannot load .*absent\.so: there is no such file/],
  [() => ['--library', cli], /cannot load .*invalid ELF header/],
  [() => ['--library', standInCudart], /has none of cuEST's functions/],
  [() => ['--library', faulty('CRASH_ON_LOAD')], /cannot load .*: it crashed with SIGABRT/],
  [() => ['--cudart', ourLibrary], /is no CUDA runtime: it lacks cudaMalloc/],
  [() => ['--only', 'cuestOverlapCompte'], /did you mean cuestOverlapCompute\?/],
  [() => ['--timeout', '0'], /--timeout must be above 0/],
  [() => ['--junit', join(folder, 'absent', 'junit.xml')], /cannot write/],
  [() => [ourLibrary], /name a library with --library/],
])('bad input %# is one sentence and status 2', (args, message) => {
  const { status, stdout, stderr } = conform(...args());
  expect(stderr).toMatch(message);
  expect([status, stdout, stderr.trim().split('\n').length]).toEqual([2, '', 1]);
});
