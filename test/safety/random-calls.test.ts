// Random sequences of sound and faulty calls. For a long run: RANDOM_CALLS=1000000 RANDOM_SEED=5 npm test -- random-calls
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadLibrary } from 'cuest-ts/ffi';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { libraryDir } from '../../bindings/paths.js';
import { api } from '../../generated/ts/api.js';
import { backends } from '../support/backends.js';
import { bareProgram } from '../support/bare.js';
import { scratchFolder } from '../support/processes.js';
import { OwnedWorld } from './random/owned-world.js';
import { Tally } from './random/tally.js';
import { Dice } from './random/values.js';
import { World } from './random/world.js';

const NUM_CALLS = Number(process.env.RANDOM_CALLS ?? 40_000);
const SEED = Number(process.env.RANDOM_SEED ?? 1);

const copy = join(scratchFolder(), 'libcuest.so');
copyFileSync(join(libraryDir, 'libcuest.so'), copy);
const otherLibrary = loadLibrary(copy);

async function explore(numCalls, callables, makeWorld): Promise<Tally> {
  const tally = new Tally();
  const step = fc.record({
    name: fc.noBias(fc.constantFrom(...callables.map(({ name }) => name))),
    seed: fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 }))),
    numFaults: fc.constantFrom(0, 0, 1, 1, 1, 2),
  });
  const sequences = [fc.array(step, { maxLength: 300, size: 'max' }), fc.constantFrom(0, 0, 0.01, 0.1)] as const;
  const property = fc.asyncProperty(...sequences, async (steps, extremity) => {
    const dice = new Dice(extremity);
    const world = makeWorld(dice, tally);
    for (const { name, seed, numFaults } of steps) {
      dice.seed(seed);
      await world.step(
        callables.find((each) => each.name === name),
        numFaults,
      );
    }
    await world.end();
    // Finalizers run between tasks.
    await new Promise(setImmediate);
  });
  for (let round = 0; tally.total < numCalls; round++)
    await fc.assert(property, { seed: 1e6 * SEED + round, numRuns: 5 });
  console.info(String(tally));
  return tally;
}

test('each bare call ends in a result, a status, or an error that names a keyword', { timeout: 0 }, async () => {
  let numWorlds = 0;
  const tally = await explore(0.8 * NUM_CALLS, api.functions, (dice, counts) => {
    const [, ce] = backends[numWorlds++ % backends.length];
    return new World(ce, dice, counts, bareProgram(otherLibrary).handle);
  });
  const names = api.functions.map(({ name }) => name);
  expect(tally.missing(names, ['succeeded', 'refused', 'threw'])).toEqual([]);
});

test('so does each method, a promise gives the same, and nothing is left in the end', { timeout: 0 }, async () => {
  const methods = api.functions.filter(({ method }) => method);
  const tally = await explore(0.2 * NUM_CALLS, methods, (dice, counts) => new OwnedWorld(dice, counts));
  const names = methods.map(({ name }) => name);
  expect(tally.missing(names, ['succeeded'])).toEqual([]);
});
