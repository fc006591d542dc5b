import { afterAll, describe, expect, it } from 'vitest';
import { Context } from '../../bindings/owned/index.js';
import { CuestDFIntPlanParametersFittingAlgorithm as Algorithm } from '../../bindings/types.js';
import { finiteDifference } from '../support/finite-difference.js';
import {
  type Bases,
  buildFit,
  COEFFICIENT_SCALE,
  DENSITY_SCALE,
  type FitOptions,
  fixture,
  repulsion,
  waterCase,
} from '../support/fitting.js';
import { dot, expectClose, pseudoRandom, type ShellData, translated } from '../support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const { water } = fixture;
const TOLERANCE = 1e-10;
/** The expected gradients are finite differences. */
const GRADIENT_TOLERANCE = 2e-9;

/** Holds every call on a plan for water against PySCF's values for the named options. */
function expectWater(name: string, bases: Bases = water, extra: FitOptions = {}, xyz = water.system.xyz): void {
  const expected = waterCase(name);
  using fit = buildFit(context, bases, { ...expected.options, ...extra }, xyz);
  expectClose(fit.probed(fit.coulomb()), expected.coulomb, TOLERANCE, 'J');
  expectClose(fit.probed(fit.exchange()), expected.exchange, TOLERANCE, 'K');
  expectClose(fit.probed(fit.nonsymmetricExchange()), expected.nonsymmetric, TOLERANCE, 'non-symmetric K');
  expectClose(repulsion(fit.moIntegrals(), fit.naux), expected.repulsion, TOLERANCE, '(ia|jb)');
  expectClose(fit.gradient(), expected.gradient, GRADIENT_TOLERANCE, 'gradient');
}

describe('J and K against PySCF', () => {
  it.each(['water', 'pure elements', 'Cartesian elements', 'extreme exponents'] as const)('%s', (name) => {
    using fit = buildFit(context, fixture[name]);
    expectClose(fit.coulomb(), fixture[name].coulomb, TOLERANCE, 'J');
    expectClose(fit.exchange(), fixture[name].exchange, TOLERANCE, 'K');
  });

  it.each(['pure classes', 'Cartesian classes'] as const)('%s to (ii|k), with the gradient', (name) => {
    using fit = buildFit(context, fixture[name]);
    expectClose(fit.probed(fit.coulomb()), fixture[name].coulomb, TOLERANCE, 'J');
    expectClose(fit.probed(fit.exchange()), fixture[name].exchange, TOLERANCE, 'K');
    expectClose(fit.gradient(), fixture[name].gradient, GRADIENT_TOLERANCE, 'gradient');
  });
});

describe.each(Object.keys(water.byOptions))('water, %s', (name) => {
  it('matches PySCF with the default algorithm', () => {
    expectWater(name);
  });

  it('matches PySCF with the matrix power', () => {
    expectWater(name, water, { fittingAlgorithm: Algorithm.CUEST_DFINTPLAN_PARAMETERS_FITTING_ALGORITHM_MATRIXPOWER });
  });

  it.each([0, 1e9])('gives MO integrals from a direct plan, in a buffer of %d bytes', (bytes) => {
    using fit = buildFit(context, water, { ...waterCase(name).options, threeIndexIntegralDirect: true });
    expectClose(repulsion(fit.moIntegrals(bytes), fit.naux), waterCase(name).repulsion, TOLERANCE);
  });
});

describe('hard cases', () => {
  const withShells = (basis: Bases['auxiliary'], change: (shells: ShellData[]) => ShellData[]) => ({
    ...basis,
    shells: basis.shells.map(change),
  });

  describe.each(['Hartree-Fock', 'both ranges'])('%s', (name) => {
    it.each([1e-12, 0])('is unchanged by fitting shells listed twice, with a cutoff of %d', (fittingCutoff) => {
      const auxiliary = withShells(water.auxiliary, (shells) =>
        shells.flatMap((shell, index) => (index % 4 === 1 ? [shell, shell] : [shell])),
      );
      expectWater(name, { ...water, auxiliary }, { fittingCutoff });
    });

    it('is unchanged by a fitting shell that is zero', () => {
      const zero = { L: 1, exponents: [1], coefficients: [0] };
      expectWater(name, { ...water, auxiliary: withShells(water.auxiliary, (shells) => [...shells, zero]) });
    });

    it('is unchanged by a move of 1e4 bohr', () => {
      expectWater(name, water, {}, translated(water.system.xyz, [1e4, -1e4, 1e4]));
    });
  });

  it('is unchanged when each primitive is split in twelve equal parts', () => {
    const split = (shells: ShellData[]) =>
      shells.map(({ L, exponents, coefficients }) => ({
        L,
        exponents: exponents.flatMap((exponent) => Array<number>(12).fill(exponent)),
        coefficients: coefficients.flatMap((coefficient) => Array<number>(12).fill(coefficient / 12)),
      }));
    expectWater('both ranges', { ...water, system: { ...water.system, ...withShells(water.system, split) } });
  });

  it.each<FitOptions>([
    { fittingCutoff: 2 },
    { fittingCutoff: 2, ...waterCase('both ranges').options },
    { fittingCutoff: 1e9, fittingRelativeConditioning: false },
  ])('gives zeros when the cutoff drops everything: %o', (options) => {
    using fit = buildFit(context, water, options);
    for (const result of [fit.coulomb(), fit.exchange(), fit.moIntegrals(), fit.gradient()]) {
      expectClose(result, new Float64Array(result.length), 0);
    }
  });

  it.each<FitOptions>([{ exchangeFraction: 0 }, { exchangeFraction: 0, lrcExchangeFraction: 1, lrcExchangeOmega: 0 }])(
    'keeps J and gives no exchange when the operator is zero: %o',
    (options) => {
      using fit = buildFit(context, water, options);
      expectClose(fit.coulomb(), water.coulomb, TOLERANCE);
      for (const result of [fit.exchange(), fit.nonsymmetricExchange(), fit.moIntegrals()]) {
        expectClose(result, new Float64Array(result.length), 0);
      }
    },
  );

  it('takes more orbitals than functions, and rows of zeros', () => {
    using fit = buildFit(context, water);
    // Each orbital 49 times at a seventh of its size, and a row of zeros, make the same density matrix.
    const spread = (orbitals: Float64Array) => [
      ...Array.from({ length: 49 }, () => Array.from(orbitals, (x) => x / 7)).flat(),
      ...new Float64Array(fit.nao),
    ];
    const orbitals = fit.rows(5, 2);
    const sets = [spread(orbitals.subarray(0, 3 * fit.nao)), spread(orbitals.subarray(3 * fit.nao))];
    expectClose(fit.plan.symmetricExchange({ coefficientMatrix: sets[0] ?? [] }), water.exchange, TOLERANCE);
    const gradient = fit.plan.symmetricDerivative({
      ...fit.gradientArguments([148, 99]),
      coefficientMatrices: sets.flat(),
    });
    expectClose(gradient, waterCase('Hartree-Fock').gradient, GRADIENT_TOLERANCE);
  });
});

describe('the gradient against finite differences of J and K', () => {
  it.each<[string, FitOptions, number]>([
    ['Coulomb alone', { exchangeFraction: 0 }, 0],
    ['Coulomb alone, with dropped eigenvalues', { exchangeFraction: 0, fittingCutoff: 1e-4 }, 0],
    ['exchange scaled by zero', {}, 0],
    ['three sets', waterCase('cutoff with both ranges').options, COEFFICIENT_SCALE],
  ])('%s', (_, options, coefficientScale) => {
    const energy = (xyz: number[]) => {
      using moved = buildFit(context, water, options, xyz);
      const orbitals = moved.rows(4, 2);
      const sets = [0, 1, 3].map((first, set) =>
        orbitals.subarray(first * moved.nao, (first + 1 + (set % 2)) * moved.nao),
      );
      const exchange = sets.reduce((sum, set) => sum + moved.exchangeEnergy(set), 0);
      return DENSITY_SCALE * dot(moved.coulomb(), moved.densityMatrix) + coefficientScale * exchange;
    };
    using fit = buildFit(context, water, options);
    const gradient = fit.plan.symmetricDerivative({ ...fit.gradientArguments([1, 2, 1]), coefficientScale });
    expectClose(gradient, finiteDifference(energy, water.system.xyz, { step: 1e-3 }), GRADIENT_TOLERANCE);
  });
});

describe('seven waters, one of them far off', () => {
  const { cluster } = fixture;
  const repeated = (basis: Bases['auxiliary']) => ({
    pure: true,
    shells: Array.from({ length: 7 }, () => basis.shells).flat(),
  });
  const bases = { system: { ...repeated(water.system), xyz: cluster.xyz }, auxiliary: repeated(water.auxiliary) };
  const fit = buildFit(context, bases);
  afterAll(() => {
    fit[Symbol.dispose]();
  });

  it('gives J, with the same bits each time', () => {
    expectClose(fit.probed(fit.coulomb()), cluster.coulomb, TOLERANCE);
    expectClose(fit.coulomb(), fit.coulomb(), 0);
  });

  it.each([0, 1e9])('gives K and the gradient in a buffer of %d bytes', (variableBufferSize) => {
    const exchange = fit.plan.symmetricExchange({ coefficientMatrix: fit.rows(29, 2), variableBufferSize });
    expectClose(fit.probed(exchange), cluster.exchange, TOLERANCE);
    const gradient = fit.plan.symmetricDerivative({ ...fit.gradientArguments([19, 10]), variableBufferSize });
    expectClose([dot(gradient, pseudoRandom(gradient.length, 5)) / 4], [cluster.slope], GRADIENT_TOLERANCE);
  });

  // Only the symmetric call rotates its orbitals.
  it.each([0, 1e-320, 1e-170])('gives one K by both calls when most coefficients are scaled by %d', (scale) => {
    const orbitals = fit.rows(29, 2).map((x, index) => ((index % fit.nao) % 3 === 1 ? x : scale * x));
    expectClose(
      fit.plan.symmetricExchange({ coefficientMatrix: orbitals }),
      fit.plan.nonsymmetricExchange({ leftCoefficientMatrix: orbitals, rightCoefficientMatrices: orbitals }),
      1e-13,
    );
  });

  it('gives each matrix of a non-symmetric batch', () => {
    const orbitals = fit.rows(29, 2);
    const matrices = fit.plan.nonsymmetricExchange({
      leftCoefficientMatrix: orbitals,
      rightCoefficientMatrices: [...orbitals, ...orbitals.map((x) => -2 * x)],
    });
    expectClose(fit.probed(matrices), [...cluster.exchange, ...cluster.exchange.map((x) => -2 * x)], TOLERANCE);
  });

  it.each([false, true])('gives MO integrals that make up K; direct: %s', (threeIndexIntegralDirect) => {
    // With the probe v as the first right orbital, sum (i v|i w) is w K v. The sets differ in size.
    const [orbitals, probe, others] = [fit.rows(29, 2), fit.rows(1, 4), fit.rows(12, 6)];
    using direct = threeIndexIntegralDirect ? buildFit(context, bases, { threeIndexIntegralDirect }) : undefined;
    const tensors = (direct ?? fit).plan.moIntegrals({
      numLeftOrbitals: [29, 29],
      numRightOrbitals: [1, 12],
      leftCoefficientMatrices: [...orbitals, ...orbitals],
      rightCoefficientMatrices: [...probe, ...others],
    });
    const size = fit.naux * 29;
    expect(tensors.length).toBe(size * 13);
    const [withProbe, withOthers] = [tensors.subarray(0, size), tensors.subarray(size)];
    const actual = Array.from({ length: 12 }, (_, a) =>
      dot(
        withProbe,
        withOthers.filter((_x, i) => i % 12 === a),
      ),
    );
    const expected = actual.map((_, a) => dot(others.subarray(a * fit.nao, (a + 1) * fit.nao), cluster.exchange));
    expectClose(actual, expected, TOLERANCE);
  });
});
