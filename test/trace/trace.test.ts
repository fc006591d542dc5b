import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { readNpy, writeNpy } from 'cuest-ts';
import { loadLibrary } from 'cuest-ts/ffi';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { libraryDir, nativeDir } from '../../bindings/paths.js';
import { InputError } from '../../scf/files/input-error.js';
import { diffTraces } from '../../trace/diff.js';
import { replay } from '../../trace/replay.js';
import { Trace } from '../../trace/trace.js';
import { cli, outputOf, run, scratchFolder, underExec } from '../support/processes.js';

const scratch = scratchFolder();
const at = (...names) => join(scratch, ...names);
const tracing = (name, more = {}) => ({ env: { ...process.env, CUEST_TRACE: at(name), ...more } });
const command = (...args) => run([process.execPath, cli, ...args]);
const PORT = [process.execPath, '--import=tsx', 'examples/port/workflow.ts'];
const script = (source) => [process.execPath, '--input-type=module', '-e', source];
const logOf = (name) => readFileSync(at(name, 'calls.jsonl'), 'utf8');
const lastCall = (name) =>
  JSON.parse(
    logOf(name)
      .trimEnd()
      .split('\n')
      .findLast((line) => line.includes('CoulombCompute"')),
  );

function copyOf(name, edit = (log) => log) {
  rmSync(at(name), { recursive: true, force: true });
  cpSync(at('port'), at(name), { recursive: true });
  writeFileSync(at(name, 'calls.jsonl'), edit(logOf(name)));
  return at(name);
}

beforeAll(() => {
  const energy = outputOf(underExec('python3', 'examples/port/workflow.py'), tracing('python'));
  expect(outputOf(PORT, tracing('port'))).toBe(energy);
  outputOf([...PORT, '--forget'], tracing('forgetful'));
});

describe('recording', () => {
  test('arrays are .npy files with their shapes, each stored once', () => {
    const density = readNpy(at('port', 'arrays', lastCall('port').arguments.densityMatrix.file));
    const overlap = (Math.PI / 0.8) ** 1.5 * (1 + Math.exp(-0.2 * 1.4 ** 2));
    expect(density.shape).toEqual([2, 2]);
    expect(density.data[3]).toBeCloseTo(1 / overlap, 14);
    const contents = readdirSync(at('port', 'arrays')).map((file) => readFileSync(at('port', 'arrays', file), 'hex'));
    expect(new Set(contents).size).toBe(contents.length);
    expect(logOf('port').match(/"file"/g).length).toBeGreaterThan(contents.length);
  });

  test('an existing trace is left as it is', () => {
    const before = logOf('forgetful');
    expect(run(PORT, tracing('forgetful')).stderr).toMatch(/has a trace already; recording in .*run-2/);
    expect(logOf('forgetful')).toBe(before);
    expect(command('diff', at('forgetful', 'run-2'), at('port')).status).toBe(0);
  });

  test('a folder that cannot be written gives a warning, and the program goes on', () => {
    const { status, stderr } = run(PORT, tracing('port/calls.jsonl/within'));
    expect([status, stderr.match(/ends here/g).length]).toEqual([0, 1]);
  });

  test('loading the library records nothing', () => {
    outputOf(script("import 'cuest-ts/bindings'"), tracing('idle'));
    expect(existsSync(at('idle'))).toBe(false);
  });

  test('refused calls, odd values and a crash all leave a trace that replays', () => {
    const source = `import { Context } from 'cuest-ts';
      const context = new Context({ jitCacheDir: 'a"b\\\\c\\né', maxRys: 2n ** 64n - 1n });
      for (const [L, exponent] of [[0, NaN], [0, -1], [2n ** 60n, 1]]) {
        try { context.createAOShell({ isPure: true, L, exponents: [exponent], coefficients: [1] }); } catch {}
      }
      process.kill(process.pid, 'SIGKILL');`;
    expect(run(script(source), tracing('odd')).signal).toBe('SIGKILL');
    const { calls } = new Trace(at('odd'));
    expect(calls.find(({ callable }) => callable.name === 'cuestCreate').arguments.parameters.attributes).toMatchObject(
      {
        JIT_CACHE_DIR: 'a"b\\c\né',
        MAX_RYS: '18446744073709551615',
      },
    );
    expect(calls.filter(({ status }) => status !== 0).map(({ error }) => error)).toEqual([
      expect.stringContaining('exponents[0] is nan'),
      expect.stringContaining('exponents[0] is -1'),
      expect.stringContaining('L is'),
    ]);
    expect(command('replay', at('odd')).stdout).toBe(`${calls.length} calls agree, 0 differ.\n`);
  });
});

describe('diff', () => {
  test('a Python program and its port are equal', () => {
    const { status, stdout } = command('diff', at('python'), at('port'));
    // Ten calls, each with its parameters, and seven with a query.
    expect([status, stdout]).toEqual([0, 'The traces are equal: 27 calls agree.\n']);
  });

  test('finds where a forgotten factor of 2 enters', () => {
    const { status, stdout } = command('diff', at('python'), at('forgetful'));
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /cuestDFCoulombCompute \(.*\n {2}densityMatrix\[0, 0\]\n.*0\.0766\d+\n.*0\.0383\d+\n.*0\.5 times/,
    );
  });

  test('lines up a program that keeps its books differently', () => {
    const without = (log) => log.replace(/.*(WorkspaceQuery|Destroy)".*\n/g, '');
    expect(command('diff', at('python'), copyOf('terse', without)).stdout).toMatch(
      /equal: 10 calls agree, not counting/,
    );
    const changed = copyOf('tighter', (log) =>
      without(log).replace('"FITTING_CUTOFF":1e-12', '"FITTING_CUTOFF":1e-13'),
    );
    expect(command('diff', at('python'), changed).stdout).toMatch(
      /cuestDFIntPlanCreate .*\n.*FITTING_CUTOFF.*\n.*1e-12\n.*1e-13/,
    );
  });

  test('tells two objects of one type apart', () => {
    const swap = (log) =>
      log.replace(/"primaryBasis":(\{.*?\}),"auxiliaryBasis":\{.*?\}/g, '"primaryBasis":$1,"auxiliaryBasis":$1');
    expect(command('diff', at('port'), copyOf('same-basis', swap)).stdout).toMatch(
      /auxiliaryBasis\n.*no\. 2\n.*no\. 1/,
    );
  });

  test('a trace cut short opens up to its last whole call', () => {
    truncateSync(join(copyOf('cut'), 'calls.jsonl'), logOf('port').indexOf('"densityMatrix"'));
    const { status, stdout, stderr } = command('diff', at('port'), at('cut'));
    expect([status, stderr]).toEqual([1, expect.stringContaining('was cut short')]);
    expect(stdout).toMatch(/cuestDFCoulombCompute[^]*the trace has ended/);
    expect(command('replay', at('cut')).status).toBe(0);
  });
});

describe('replay', () => {
  test('a whole calculation agrees on another instruction set, thread count and kind of memory', () => {
    const options = [
      '--method=wB97M-V',
      '--basis=sto-3g',
      '--grid=12,26',
      '--nonlocal-grid=8,14',
      '--epsilon=80',
      '--gradient',
    ];
    outputOf([process.execPath, cli, 'scf', 'examples/molecules/water.xyz', ...options], tracing('scf'));
    const cudart = join(nativeDir, 'standins/lib64/libcudart.so');
    const env = { ...process.env, CUEST_ISA: 'baseline', OMP_NUM_THREADS: '3' };
    const { calls } = new Trace(at('scf'));
    const report = outputOf([process.execPath, cli, 'replay', at('scf'), '--cudart', cudart, '--tolerance=1e-8'], {
      env,
    });
    expect(report).toBe(`${calls.length} calls agree, 0 differ.\n`);
  });

  test('a trace of format version 1 still replays', () => {
    expect(outputOf([process.execPath, cli, 'replay', 'test/fixtures/trace-version-1'])).toBe(
      '37 calls agree, 0 differ.\n',
    );
  });

  test('names an element that is off', () => {
    const path = join(copyOf('off'), 'arrays', lastCall('port').arguments.outCoulombMatrix.file);
    const { data, shape } = readNpy(path);
    data[2] += 1e-6;
    writeNpy(path, data, shape);
    const { status, stdout } = command('replay', at('off'));
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/cuestDFCoulombCompute, differs.\n {2}outCoulombMatrix\[1, 0\]/),
    ]);
  });

  test.each([
    [/"file":"\d+.npy"/, '"file":"../../port/arrays/1.npy"', /line \d+: the argument exponents/],
    [/cuestCreate/, 'system', /line 3: there is no function "system"/],
    [/"version":1/, '"version":2', /line 1: the format has version 2/],
    [/"numPrimitive":1/, '"numPrimitive":50', /cuestAOShellCreate, cannot be made: exponents/],
    [/"status":0/, '"status":', /line 2: this is not valid JSON/],
  ])('refuses a trace whose %s is %s', (pattern, replacement, message) => {
    const { status, stderr } = command(
      'replay',
      copyOf('damaged', (log) => log.replace(pattern, replacement)),
    );
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  test('follows no link out of the folder', () => {
    const path = join(copyOf('linked'), 'arrays', '1.npy');
    rmSync(path);
    symlinkSync(at('port', 'arrays', '1.npy'), path);
    expect(command('replay', at('linked')).stderr).toMatch(/1.npy is not a plain file within the trace/);
  });

  test('any damage ends in a report or an InputError', () => {
    const [library, sound, folder] = [
      loadLibrary(join(libraryDir, 'libcuest.so')),
      new Trace(at('port')),
      copyOf('fuzzed'),
    ];
    const tokens = logOf('port').match(/"[^"]*"|[\w.+-]+|[^]/g);
    const values = tokens.flatMap((token, index) => (tokens[index - 1] === ':' && token !== '{' ? index : []));
    const odd = [
      'null',
      '"unused"',
      '-1',
      '0',
      '1e308',
      '4294967296',
      '"18446744073709551616"',
      '"NaN"',
      '[]',
      '{}',
      '0.5',
    ];
    const edit = fc.tuple(fc.constantFrom(...values), fc.constantFrom(...odd, ...values.map((index) => tokens[index])));
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 2 }), (edits) => {
      writeFileSync(join(folder, 'calls.jsonl'), Object.assign([...tokens], Object.fromEntries(edits)).join(''));
      try {
        const trace = new Trace(folder);
        diffTraces(sound, trace, 0);
        diffTraces(trace, sound, 0);
        replay(trace, library, 0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 7, numRuns: Number(process.env.TRACE_FUZZ_RUNS ?? 500) });
  });
});
