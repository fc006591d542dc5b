// Overflow is the one failure that comes after outputs are written, and Libxc is where it comes first.
import { Context } from 'cuest-ts';
import { expect, test } from 'vitest';
import { buildPlan, orbitalsOf, problems, VV10 } from '../support/grids.js';

const { small } = problems;
const SCALES = [0, 1e-300, 1e-160, 1e-80, 1e-40, 1e-20, 1e-10, 1e-8, 1e-6, 1e-3, 1e3, 1e6, 1e12];

test.each(Object.keys(small.restricted))('%s is finite for orbitals of any scale up to 1e12', (name) => {
  using context = new Context();
  using plan = buildPlan(context, small, name);
  const { coefficientMatrixAlpha: alpha, coefficientMatrixBeta: beta } = orbitalsOf(small).unrestricted;
  for (const scale of SCALES) {
    const coefficientMatrix = alpha.map((value) => scale * value);
    const energies = [
      plan.potentialRKS({ coefficientMatrix }),
      plan.potentialUKS({ coefficientMatrixAlpha: coefficientMatrix, coefficientMatrixBeta: beta }),
      plan.nonlocalPotentialRKS({ coefficientMatrix, ...VV10 }),
    ].map(({ xcEnergy }) => xcEnergy);
    expect(energies.every(Number.isFinite), `scale ${scale}`).toBe(true);
  }
});
