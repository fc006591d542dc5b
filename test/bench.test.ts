// The benchmark's machinery; no time is asserted.
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { drawChart } from '../bench/chart.js';
import { compare } from '../bench/peer.js';
import { ROWS, Stage } from '../bench/rows.js';
import { pointCharges, roughOrbitals } from '../bench/workload.js';
import { Context, readXyz } from '../index.js';

const WATER = 'examples/molecules/water.xyz';

const bench = (...args: string[]) =>
  spawnSync(process.execPath, ['--import=tsx', 'bench/main.ts', ...args], {
    encoding: 'utf8',
    env: { ...process.env, INIT_CWD: '.' },
  });

test('--json prints one line for each named row', () => {
  const { status, stdout } = bench('--json', WATER, 'sto-3g', 'grid', 'df-coulomb');
  expect(status).toBe(0);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([
    { row: 'grid', seconds: expect.any(Number) },
    { row: 'df-coulomb', seconds: expect.any(Number) },
  ]);
});

test('an unknown row is refused with the nearest', () => {
  expect(bench(WATER, 'sto-3g', 'xc-mgga')).toMatchObject({ status: 2, stderr: expect.stringContaining('xc-gga') });
});

test.each(Object.keys(ROWS))('the row %s computes the same in every run', async (row) => {
  const [molecule] = readXyz(WATER);
  const orbitals = await roughOrbitals(molecule, 'STO-3G');
  using context = new Context();
  const run = await ROWS[row].prepare(new Stage(context, { molecule, basis: 'STO-3G', numCharges: 10, orbitals }));
  expect(compare((await run()).values(), (await run()).values())).toEqual({ difference: 0, agrees: true });
});

test.each([
  [{ matrix: [1, 2 + 1e-8] }, true],
  [{ matrix: [1, 2 + 1e-6] }, false],
  [{ matrix: [1, NaN] }, false],
  [{ matrix: [1] }, false],
  [{ matrix: [1, 2], energy: [0] }, false],
])('the check of { matrix: [1, 2] } against %j', (theirs, agrees) => {
  expect(compare({ matrix: [1, 2] }, theirs).agrees).toBe(agrees);
});

test('the charges fill their cube evenly', () => {
  const { xyz, q } = pointCharges(10_000);
  const meanSquare = (values: Float64Array) => values.reduce((sum, x) => sum + x * x, 0) / values.length;
  expect(meanSquare(xyz) / 30 ** 2).toBeCloseTo(1 / 3, 2);
  expect(meanSquare(q)).toBeCloseTo(1 / 3, 1);
});

test('the chart has bars on a logarithmic axis, and keeps a file name as text', () => {
  const bars = [4, 16].map((peerSeconds) => ({ row: 'grid', seconds: 1, peerSeconds }));
  const svg = drawChart('title', '<b>&.xyz', bars);
  expect([...svg.matchAll(/<rect x.*? width="(.*?)"/g)].map(([, width]) => Number(width))).toEqual([210, 420]);
  expect(svg).toContain('&#60;b&#62;&#38;.xyz');
});
