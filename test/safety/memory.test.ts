import { expect, test } from 'vitest';
import { DISTANCE, OVERLAP } from '../support/bare.js';
import { underExec } from '../support/processes.js';
import { expectClose } from '../support/systems.js';
import { linesOf, node, python } from './support.js';

test.each([
  ['bare', 'never yielding'],
  ['owned', 'never yielding'],
  ['bare', 'yielding'],
])('memory is flat over 100,000 cycles of create and destroy: %s, %s', (layer, pace) => {
  // With a heap this small, V8 does not grow it at its leisure.
  const NODE_OPTIONS = '--expose-gc --max-old-space-size=32 --max-semi-space-size=2';
  const [growth] = linesOf(node('cycles.js', layer, pace), { NODE_OPTIONS, OMP_NUM_THREADS: '1' });
  // Less than any one object of a cycle takes.
  expect(Number(growth) / 100_000).toBeLessThan(64);
});

test('under any cap on memory, a calculation ends or gets a status that says why', () => {
  const outcomes = linesOf(python('capped.py'));
  expect(outcomes).toHaveLength(9);
  for (const outcome of outcomes) expect(outcome).toMatch(/^done$|out of memory|deviceBuffer of \w+ is null/);
  expect(outcomes[0]).toMatch(/cannot start 2 threads/);
  expect(outcomes).toContainEqual(expect.stringMatching(/cuestDFIntPlanCreate: out of memory$/));
  expect(outcomes.at(-1)).toBe('done');
});

test("the library loads under a cap that OpenBLAS's buffers would exceed", () => {
  const script =
    'ulimit -v 200000 && exec python3 -B -c "import cuest.bindings as ce; print(ce.cuestExtGetThreadCount())"';
  expect(linesOf(underExec('sh', '-c', script))).toEqual(['2']);
});

test('arrays of more than 2^32 elements are read and written in the right places', () => {
  const [line] = linesOf(python('large.py'));
  expectClose(JSON.parse(line), [OVERLAP, OVERLAP, (-DISTANCE / 2) * OVERLAP], 1e-14);
});
