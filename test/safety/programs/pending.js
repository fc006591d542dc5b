// Starts other programs, or exits, while promises are pending.
import { spawnSync } from 'node:child_process';
import console from 'node:console';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { exchangeBits, fitting } from './work.js';

const { context, options } = fitting();
const alone = exchangeBits(context.createDFIntPlan(options));
const promises = Array.from({ length: 24 }, () => context.createDFIntPlanAsync(options));
await setTimeout(2);
if (process.argv[2] === 'exit') process.exit(7);
for (let count = 0; count < 24; count++) spawnSync('true');
console.log((await Promise.all(promises)).every((plan) => exchangeBits(plan) === alone));
