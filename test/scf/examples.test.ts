import { it } from 'vitest';
import { outputOf } from '../support/processes.js';
import { expectClose, readFixture } from '../support/systems.js';

const examples = readFixture<Record<string, { printed: Float64Array }>>('examples');

// PySCF's polarizability is a finite difference.
it.each([
  ['hartree-fock', 1e-9],
  ['ri-mp2', 1e-9],
  ['polarizability', 1e-5],
  ['point-charges', 1e-8],
])('examples/%s.ts prints what PySCF computes', (name, tolerance) => {
  const output = outputOf([process.execPath, '--import', 'tsx', `examples/${name}.ts`]);
  expectClose(output.match(/-?\d+\.\d+/g)!.map(Number), examples[name].printed, tolerance, name);
});
