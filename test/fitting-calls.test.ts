import { afterAll, describe, expect, it } from 'vitest';
import { Context } from '../bindings/owned/index.js';
import { CuestDFSymmetricDerivativeComputeMemoryPolicy as Policy, CuestStatus } from '../bindings/types.js';
import { buildFit, type FitOptions, fixture, waterCase } from './support/fitting.js';
import { buildBasis, expectClose } from './support/systems.js';

const context = new Context();
afterAll(() => {
  context.dispose();
});

const { water } = fixture;
const OVERWRITE = Policy.CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_OVERWRITE;

function expectRefusal(call: () => unknown, status: keyof typeof CuestStatus, reason: RegExp): void {
  expect(call).toThrow(reason);
  expect(call).toThrow(expect.objectContaining({ status: CuestStatus[status] }));
}

describe('memory policies', () => {
  const { gradient } = waterCase('Hartree-Fock');

  it.each([
    Policy.CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_DEVICECACHE,
    Policy.CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_HOSTCACHE,
    Policy.CUEST_DFSYMMETRICDERIVATIVECOMPUTE_MEMORY_POLICY_RECOMPUTE,
  ])('policy %s leaves the plan usable', (memoryPolicy) => {
    using fit = buildFit(context, water);
    expectClose(fit.plan.symmetricDerivative({ ...fit.gradientArguments(), memoryPolicy }), gradient, 2e-9);
    expectClose(fit.exchange(), water.exchange, 1e-10);
  });

  it('OVERWRITE gives the gradient and spends the plan', () => {
    using fit = buildFit(context, water);
    expectClose(fit.plan.symmetricDerivative({ ...fit.gradientArguments(), memoryPolicy: OVERWRITE }), gradient, 2e-9);
    for (const call of [fit.coulomb, fit.exchange, fit.nonsymmetricExchange, fit.moIntegrals, fit.gradient]) {
      expectRefusal(() => call(), 'CUEST_STATUS_INVALID_PLAN', /OVERWRITE/);
    }
  });

  it('OVERWRITE spends nothing in a refused call', () => {
    using fit = buildFit(context, water);
    const call = () => fit.plan.symmetricDerivative({ ...fit.gradientArguments([2, 0]), memoryPolicy: OVERWRITE });
    expectRefusal(call, 'CUEST_STATUS_INVALID_ARGUMENT', /numOccupied/);
    expectClose(fit.coulomb(), water.coulomb, 1e-10);
  });
});

describe('a gradient without orbitals', () => {
  it('is served when there is no exchange, and spends nothing', () => {
    using fit = buildFit(context, water, { exchangeFraction: 0 });
    using hartreeFock = buildFit(context, water);
    const coulombOnly = { ...fit.gradientArguments(), coefficientScale: 0 };
    const { densityScale, densityMatrix, coefficientScale } = coulombOnly;
    expectClose(
      fit.plan.symmetricDerivative({ densityScale, densityMatrix, coefficientScale, memoryPolicy: OVERWRITE }),
      hartreeFock.plan.symmetricDerivative(coulombOnly),
      1e-12,
    );
    expectClose(fit.coulomb(), water.coulomb, 1e-10);
  });

  it.each<[FitOptions, number]>([
    [{ exchangeFraction: 0 }, -1],
    [{ exchangeFraction: 0.2 }, 0],
    [{ exchangeFraction: 0, lrcExchangeFraction: 1, lrcExchangeOmega: 0.3 }, 0],
  ])('is refused with %o and a coefficientScale of %d', (options, coefficientScale) => {
    using fit = buildFit(context, water, options);
    const given = { densityScale: 2, densityMatrix: fit.densityMatrix, coefficientScale };
    expectRefusal(() => fit.plan.symmetricDerivative(given), 'CUEST_STATUS_INVALID_ARGUMENT', /numCoefficientMatrices/);
    const withCounts = () => fit.plan.symmetricDerivative({ ...given, numOccupied: [2] });
    expectRefusal(withCounts, 'CUEST_STATUS_NULL_POINTER', /coefficientMatrices/);
  });
});

describe('plans', () => {
  it('a direct one keeps no tensor, and serves nothing but MO integrals', () => {
    using fit = buildFit(context, water, { threeIndexIntegralDirect: true });
    expect(context.dfIntPlanMemory(fit.planArguments).persistentBytes).toBeLessThan(1.2 * 8 * fit.naux ** 2);
    for (const call of [fit.coulomb, fit.exchange, fit.nonsymmetricExchange, fit.gradient]) {
      expectRefusal(() => call(), 'CUEST_STATUS_INVALID_PLAN', /THREE_INDEX_INTEGRAL_DIRECT/);
    }
  });

  it('range separation costs a matrix, and no second tensor', () => {
    using fit = buildFit(context, water);
    const bytes = (options: FitOptions) =>
      context.dfIntPlanMemory({ ...fit.planArguments, ...options }).persistentBytes;
    expect(bytes(waterCase('both ranges').options) - bytes({})).toBeLessThan(1.2 * 8 * fit.naux ** 2);
  });

  it.each<FitOptions>([
    { exchangeFraction: -0.1 },
    { exchangeFraction: 0.2, lrcExchangeFraction: -0.3 },
    { lrcExchangeOmega: -1 },
    { fittingCutoff: -1 },
  ])('refuses %o', (options) => {
    using fit = buildFit(context, water);
    const call = () => context.createDFIntPlan({ ...fit.planArguments, ...options });
    expectRefusal(call, 'CUEST_STATUS_INVALID_ARGUMENT', /EXCHANGE|CUTOFF/);
  });

  const { shells } = water.auxiliary;
  const shell = (L: number) => ({ L, exponents: [1], coefficients: [1] });
  const everyAtom = (own: ReturnType<typeof shell>[]) => ({ pure: true, shells: shells.map(() => own) });

  it.each([
    [{ pure: false, shells }, 'CUEST_STATUS_EXCEPTION', /Cartesian/],
    [{ pure: true, shells: shells.slice(1) }, 'CUEST_STATUS_EXCEPTION', /2 atoms/],
    [everyAtom([{ L: 0, exponents: [1e-10], coefficients: [1e74] }]), 'CUEST_STATUS_EXCEPTION', /overflow/],
    [everyAtom(Array.from({ length: 9 }, (_, L) => shell(L))), 'CUEST_STATUS_UNSUPPORTED_ARGUMENT', /auxiliaryBasis/],
    [
      everyAtom(Array.from({ length: 1000 }, (_, i) => shell(Math.min(i, 7)))),
      'CUEST_STATUS_UNSUPPORTED_ARGUMENT',
      /44832/,
    ],
  ] as const)('refuses unfit fitting basis %#', (auxiliary, status, reason) => {
    using fit = buildFit(context, water);
    using auxiliaryBasis = buildBasis(context, auxiliary);
    expectRefusal(() => context.createDFIntPlan({ ...fit.planArguments, auxiliaryBasis }), status, reason);
  });

  it('refuses a pair list of another basis', () => {
    using fit = buildFit(context, water);
    const call = () =>
      context.createDFIntPlan({ ...fit.planArguments, primaryBasis: fit.planArguments.auxiliaryBasis });
    expectRefusal(call, 'CUEST_STATUS_INVALID_ARGUMENT', /primaryBasis/);
  });
});
