import {
  ANGSTROM_PER_BOHR,
  Context,
  createBasis,
  InputError,
  METHODS,
  parseGaussianBasis,
  parseXyz,
  scf,
  type ScfOptions,
  type ScfProgress,
} from 'cuest-ts';
import { CuestXCIntPlanParametersFunctional } from 'cuest-ts/bindings';
import { describe, expect, it } from 'vitest';
import { functionalOf } from '../../scf/methods.js';
import { dot, expectClose, readFixture } from '../support/systems.js';

interface Case {
  atomicNumbers: number[];
  xyz: number[];
  options: ScfOptions;
  energy: number;
  dipole: Float64Array;
  spinSquared: number;
  occupiedEnergies: Float64Array;
  numOrbitals: number;
  gradient?: Float64Array;
  lowestEnergy?: number;
}

const cases = readFixture<Record<string, Case>>('scf');
const moleculeOf = ({ atomicNumbers, xyz }: Case) => ({ atomicNumbers, xyz: Float64Array.from(xyz) });
const molecule = (text: string) => parseXyz(text)[0];
const water = moleculeOf(cases.RHF);

/** Compares the gradient with fourth-order differences of the energy, component by component. */
async function expectGradientOfEnergy(known: Case, components: number[], step: number, tolerance: number) {
  const options = { ...known.options, convergence: 1e-8 };
  const { gradient } = await scf(moleculeOf(known), { ...options, gradient: true });
  for (const component of components) {
    const at = async (shift: number) => {
      const xyz = known.xyz.with(component, known.xyz[component] + shift * step);
      return (await scf(moleculeOf({ ...known, xyz }), options)).energy;
    };
    const slope = (8 * ((await at(1)) - (await at(-1))) - ((await at(2)) - (await at(-2)))) / (12 * step);
    expectClose([gradient![component]], [slope], tolerance, `component ${component}`);
  }
}

describe('against PySCF', () => {
  it.each(Object.entries(cases).filter(([, known]) => 'energy' in known))('%s', async (_, known) => {
    const result = await scf(moleculeOf(known), { ...known.options, gradient: true, convergence: 1e-8 });
    expect(result.converged).toBe(true);
    expectClose([result.energy], [known.energy], 1e-8, 'energy');
    expectClose(result.dipole, known.dipole, 1e-6, 'dipole');
    expectClose([result.spinSquared], [known.spinSquared], 1e-7, 'S^2');
    if (known.gradient) expectClose(result.gradient!, known.gradient, 1e-7, 'gradient');

    const spins = [...new Set(Object.values(result.orbitals))];
    const occupied = spins.flatMap(({ energies, numOccupied }) => [...energies.subarray(0, numOccupied)]);
    expectClose(occupied, known.occupiedEnergies, 1e-6, 'orbital energies');
    expect(result.orbitals.beta.coefficients).toHaveLength(known.numOrbitals * result.numAO);
  });
});

describe('gradients that PySCF computes differently', () => {
  it.each(['RHF in Cartesian shells', 'range separation'])('%s', (name) =>
    expectGradientOfEnergy(cases[name], [0, 4, 8], 2e-3, 1e-7),
  );

  it('a nearly dependent basis, whose kept part moves with the atoms', () =>
    expectGradientOfEnergy(cases['a nearly dependent basis'], [5], 2e-4, 1e-6));
});

describe('hard cases', () => {
  it.each(Object.entries(cases).filter(([, known]) => 'lowestEnergy' in known))(
    'reaches the lowest state of %s',
    async (_, known) => {
      const result = await scf(moleculeOf(known), known.options);
      expect(result.converged).toBe(true);
      expectClose([result.energy], [known.lowestEnergy!], 1e-7, 'energy');
    },
  );

  it('stays at a saddle point of a main-group radical unless asked', async () => {
    const known = cases['CH, on request'];
    expect((await scf(moleculeOf(known), { multiplicity: 2 })).energy).toBeGreaterThan(known.lowestEnergy! + 1e-3);
  });

  it('does not stop at H+ H- for a bond stretched out of reach', async () => {
    const at = async (angstrom: number) =>
      (await scf(molecule(`H 0 0 0\nH 0 0 ${angstrom}`), { basis: 'STO-3G' })).energy;
    // The restricted solution approaches its limit as -1 / 2R.
    expect((await at(30)) - (await at(8))).toBeCloseTo((ANGSTROM_PER_BOHR * (1 / 8 - 1 / 30)) / 2, 4);
  });

  it('gives bare nuclei their repulsion', async () => {
    const result = await scf(
      { atomicNumbers: [1, 2], xyz: Float64Array.of(0, 0, 0, 0, 0, 2) },
      { charge: 3, method: 'PBE', gradient: true },
    );
    expect(result.energy).toBeCloseTo(1, 12);
    expectClose(result.gradient!, [0, 0, 0.5, 0, 0, -0.5], 1e-12);
  });

  it('says when it has not converged, and gives no gradient', async () => {
    const result = await scf(water, { maxIterations: 3, gradient: true });
    expect(result).toMatchObject({ converged: false, iterations: 3 });
    expect(result.gradient).toBeUndefined();
  });
});

describe('economy', () => {
  it.each([
    ['Zn', false],
    ['Zn', true],
    ['Hg', false],
    ['Yb', true],
  ])('guesses the closed shells of %s almost exactly (Cartesian: %s)', async (symbol, cartesian) => {
    const energies: number[] = [];
    const onProgress = (event: ScfProgress) => event.kind === 'iteration' && energies.push(event.energy);
    const { energy } = await scf(molecule(`${symbol} 0 0 0`), { cartesian, onProgress });
    expectClose([energies[0]], [energy], 1e-4);
  });

  // Without the Coulomb screening, or with an open shell askew to the grid, these take more.
  it.each([
    ['water', water, 1],
    ['the oxygen atom', molecule('O 0 0 0'), 3],
  ])('converges B3LYP for %s within 7 iterations', async (_, given, multiplicity) => {
    expect((await scf(given, { method: 'B3LYP', grid: 'GRID1', multiplicity })).iterations).toBeLessThanOrEqual(7);
  });
});

describe('the result', () => {
  it('has parts that sum to the energy, and a density of the occupied orbitals over createBasis', async () => {
    const { energy, energies, density, orbitals, numAO } = await scf(water, { charge: 1, multiplicity: 2 });
    expect(Object.values(energies).reduce((a, b) => a + b)).toBeCloseTo(energy, 12);
    expect([orbitals.alpha.numOccupied, orbitals.beta.numOccupied]).toEqual([5, 4]);

    const rows = Object.values(orbitals).flatMap(({ coefficients, numOccupied }) =>
      Array.from({ length: numOccupied }, (_, i) => coefficients.subarray(i * numAO, (i + 1) * numAO)),
    );
    expectClose(
      density,
      density.map((_, k) => rows.reduce((sum, row) => sum + row[Math.floor(k / numAO)] * row[k % numAO], 0)),
      1e-12,
    );

    using context = new Context();
    using basis = createBasis(context, water, 'def2-SVP');
    using pairList = context.createAOPairList({ basis, xyz: water.xyz, thresholdPQ: 1e-14 });
    using plan = context.createOEIntPlan({ basis, pairList });
    expect(dot(plan.overlap(), density)).toBeCloseTo(9, 10);
  });

  it('has the same bits when calculations run at once', async () => {
    const run = async () => (await scf(water, { method: 'PBE0', grid: 'GRID1', gradient: true })).gradient;
    const alone = await run();
    expect(await Promise.all([run(), run(), run()])).toEqual([alone, alone, alone]);
  });
});

describe('progress', () => {
  it('gives the size first and then every iteration', async () => {
    const events: ScfProgress[] = [];
    const result = await scf(water, { method: 'pbe', grid: '20,50', onProgress: (event) => events.push(event) });
    expect(events[0]).toMatchObject({ kind: 'size', method: 'PBE', numElectrons: 10, numAO: 24, numGridPoints: 3000 });
    const iterations = events.filter((event) => event.kind === 'iteration');
    expect(iterations).toHaveLength(result.iterations);
    expect(iterations.at(-1)).toMatchObject({ iteration: result.iterations, energy: result.energy });
    expect(iterations.at(-1)!.orbitalGradient).toBeLessThan(1e-6);
  });

  it('stops at once when aborted, with the reason', async () => {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    let eventsAfter = 0;
    const onProgress = (event: ScfProgress) => {
      if (controller.signal.aborted) eventsAfter++;
      if (event.kind === 'iteration' && event.iteration === 2) controller.abort(reason);
    };
    await expect(scf(water, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    await expect(scf(water, { signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(eventsAfter).toBe(0);
  });
});

describe('input', () => {
  it('has a method for every functional of the library', () => {
    const members = Object.values(CuestXCIntPlanParametersFunctional).filter((value) => typeof value === 'number');
    expect(new Set(METHODS.map(functionalOf))).toEqual(new Set(members));
  });

  it("takes the molecule's own charge and multiplicity, unless the charge is overridden", async () => {
    const cation = { ...water, charge: 1, multiplicity: 2 };
    expect((await scf(cation, { basis: 'STO-3G' })).orbitals.beta.numOccupied).toBe(4);
    expect((await scf(cation, { basis: 'STO-3G', charge: 0 })).orbitals.beta.numOccupied).toBe(5);
  });

  const shells = (letters: string) =>
    parseGaussianBasis(`He 0\n${[...letters].map((l) => `${l} 1 1.0\n1.0 1.0\n`).join('')}****\n`);
  const helium = molecule('He 0 0 0');
  const lattice = molecule(
    Array.from({ length: 4096 }, (_, i) => `Ne ${3 * (i % 16)} ${3 * ((i >> 4) % 16)} ${3 * (i >> 8)}`).join('\n'),
  );

  it.each([
    [water, { method: 'B3LIP' }, /unknown method "B3LIP"; did you mean B3LYP/],
    [water, { basis: 'def2-SPV' }, /did you mean def2-SVP/],
    [water, { metod: 'PBE' }, /unknown option "metod"; did you mean method/],
    [water, { charge: 1 }, /9 electrons need an even multiplicity, such as 2/],
    [water, { multiplicity: 13 }, /at most 11/],
    [water, { charge: 12 }, /only 10 electrons/],
    [water, { charge: 0.5 }, /charge must be a whole number, not 0.5/],
    [water, { charge: '1' }, /charge must be a whole number, not "1"/],
    [water, { convergence: NaN }, /convergence must be a number above 0/],
    [water, { epsilon: 1 }, /epsilon must be a finite number above 1/],
    [water, { epsilon: 80, cavityPoints: 100 }, /cannot have 100 points/],
    [water, { cavityPoints: 110 }, /no epsilon/],
    [water, { pointCharges: { xyz: [0, 0], q: [1] } }, /need 3 coordinates, not 2/],
    [helium, { pointCharges: { xyz: [0, 0, 0], q: [1] } }, /point charge 1 lies on the nucleus of atom 1/],
    [helium, { basis: 'STO-3G', multiplicity: 3 }, /2 electrons of one spin do not fit/],
    [helium, { basis: shells('SD') }, /basis set .* cannot be used: .*none with L = 1/],
    [helium, { basis: shells('SPDFGHIJ') }, /basis set .* cannot be used: .*6/],
    [helium, { auxiliaryBasis: shells('SPDFGHIJK') }, /basis set .* cannot be used: .*7/],
    [helium, { basis: parseGaussianBasis('He 0\nS 1 1.0\n1e16 1.0\n****') }, /for He cannot be used: exponents/],
    [molecule('I 0 0 0\nH 0 0 1.6'), { basis: 'cc-pVDZ' }, /no functions for I/],
    [lattice, { basis: 'def2-QZVP' }, /needs over [\d.]+ GiB of memory/],
  ])('refuses bad input %#', async (given, options, message) => {
    const outcome = scf(given, options as ScfOptions);
    await expect(outcome).rejects.toThrow(InputError);
    await expect(outcome).rejects.toThrow(message);
  });
});
