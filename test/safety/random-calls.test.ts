// Random sequences of sound and faulty calls. For a long run: RANDOM_CALLS=1000000 RANDOM_SEED=5 npm test -- random-calls
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import * as ce from 'cuest-ts/bindings';
import { loadLibrary } from 'cuest-ts/ffi';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryDir } from '../../bindings/paths.js';
import { api } from '../../generated/ts/api.js';
import { bareProgram } from '../support/bare.js';
import { scratchFolder } from '../support/processes.js';
import { type Tally, World } from './world.js';

const NUM_CALLS = Number(process.env.RANDOM_CALLS ?? 30_000);
const SEED = Number(process.env.RANDOM_SEED ?? 1);
const copy = join(scratchFolder(), 'libcuest.so');

test('each call ends in a result, a status, or an error that names a keyword', { timeout: 0 }, async () => {
  copyFileSync(join(libraryDir, 'libcuest.so'), copy);
  const foreignHandle = () => bareProgram(loadLibrary(copy)).handle;
  const tally: Tally = new Map();
  const total = (outcome) => [...tally.values()].reduce((sum, counts) => sum + counts[outcome], 0);

  const step = fc.record({
    name: fc.noBias(fc.constantFrom(...api.functions.map(({ name }) => name))),
    seed: fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))),
    numFaults: fc.constantFrom(0, 0, 1, 1, 1, 2),
  });
  const property = fc.asyncProperty(fc.array(step, { maxLength: 300, size: 'max' }), async (steps) => {
    const world = new World(ce, foreignHandle(), tally);
    for (const { name, seed, numFaults } of steps) {
      world.step(
        api.functions.find((each) => each.name === name),
        seed,
        numFaults,
      );
    }
    world.end();
    // Finalizers run between tasks.
    await new Promise(setImmediate);
  });
  for (let round = 0; total('succeeded') + total('refused') + total('threw') < NUM_CALLS; round++) {
    await fc.assert(property, { seed: 1e6 * SEED + round, numRuns: 10 });
  }

  console.info(`${total('succeeded')} calls succeeded, ${total('refused')} gave a status, ${total('threw')} threw`);
  const untried = api.functions.filter(
    ({ name }) => !Object.values(tally.get(name) ?? [0]).every((count) => count > 0),
  );
  expect(
    untried.map(({ name }) => name),
    'functions that did not end in all three ways',
  ).toEqual([]);
});
