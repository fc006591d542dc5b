import { Context, CuestError } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';
import { describe, expect, test } from 'vitest';
import { api } from '../../generated/ts/api.js';
import { bareProgram, collectGarbage, DISTANCE, isLive, OVERLAP } from '../support/bare.js';
import { expectClose } from '../support/systems.js';

const shellOptions = { isPure: true, L: 0, exponents: [0.5], coefficients: [Math.PI ** -0.75] };

function dimer(context) {
  using shell = context.createAOShell(shellOptions);
  const basis = context.createAOBasis({ numShellsPerAtom: [1, 1], shells: [shell, shell] });
  const pairList = context.createAOPairList({ basis, xyz: [0, 0, 0, 0, 0, DISTANCE], thresholdPQ: 1e-14 });
  return { basis, pairList, plan: context.createOEIntPlan({ basis, pairList }) };
}

const bare = bareProgram(ce);

describe('calls', () => {
  const context = new Context();
  const { basis, pairList, plan } = dimer(context);

  test('the overlap matrix is one line, and attributes are properties', async () => {
    expectClose(plan.overlap(), [1, OVERLAP, OVERLAP, 1], 1e-14);
    expect(await plan.overlapAsync()).toEqual(plan.overlap());
    expect([basis.numAO, basis.isPure, basis.isCart, context.getMinorVersion()]).toEqual([2, true, false, 2]);
    context.setComputeCapabilityTarget({ targetMajorVersion: 9, targetMinorVersion: 1 });
    expect(context.getComputeCapabilityTarget()).toEqual({ targetMajorVersion: 9, targetMinorVersion: 1 });
  });

  test('every function that creates or computes has a method', () => {
    const isChore = ({ parameters }) => parameters.some((each) => each.selectedBy || each.lifetime === 'destroyed');
    const without = api.functions.filter((each) => !each.method && !each.queryOf && !isChore(each));
    expect(without.map(({ name }) => name)).toEqual(['cuestCreate']);
  });

  test('counts follow from lengths, and options become attributes', () => {
    const options = { primaryBasis: basis, auxiliaryBasis: basis, pairList };
    using whole = context.createDFIntPlan(options);
    using quarter = context.createDFIntPlan({ ...options, exchangeFraction: 0.25 });
    const rows = [1, 2, 3, 4, 5, 6];
    const exchange = whole.symmetricExchange({ coefficientMatrix: rows });
    const batch = quarter.nonsymmetricExchange({
      leftCoefficientMatrix: rows,
      rightCoefficientMatrices: [...rows.map((x) => 4 * x), ...rows.map((x) => -8 * x)],
    });
    expectClose(batch, [...exchange, ...exchange.map((x) => -2 * x)], 1e-12);
    expect(context.dfIntPlanMemory(options).persistentBytes).toBeGreaterThan(8 * 2 * 3);
  });

  test('a refusal is thrown with its status and reason', async () => {
    const refusal = { name: 'CuestError', status: ce.CuestStatus.CUEST_STATUS_INVALID_ARGUMENT };
    expect(() => plan.potential({ xyz: [], q: [] })).toThrow(expect.objectContaining(refusal));
    const late = plan.potentialAsync({ xyz: [0, 0, 0], q: [NaN] });
    await expect(late).rejects.toBeInstanceOf(CuestError);
    await expect(late).rejects.toThrow(/cuestPotentialCompute: q\[0\] is nan/);
  });

  test.each([
    [() => plan.potential({ xyz: [0, 0], q: [1] }), RangeError, /^xyz: .*no multiple of 3/],
    [() => plan.potential({ xyz: [0, 0, 0], q: [1, 2] }), RangeError, /^q: .*has 1 elements, but it has 2/],
    [() => plan.potential({ xyz: [0, 0, 0] }), TypeError, /keyword q is missing/],
    [() => plan.potential({ xyz: [[0, 0, 0]], q: [1] }), TypeError, /^xyz\[0\]: /],
    [() => plan.potential({ xyz: [0, 0, 0], q: [1], numCharges: 1 }), TypeError, /unknown keyword numCharges/],
    [() => context.createOEIntPlan({ basis, pairList: basis }), TypeError, /^pairList: expected an AOPairList/],
    [() => new Context({ maxRys: -1 }), RangeError, /^maxRys: /],
  ])('bad input %# names its keyword', (call, kind, message) => {
    expect(call).toThrow(kind);
    expect(call).toThrow(message);
  });

  test('a promise works on the arrays as they were, and leaves the event loop free', async () => {
    const q = new Float64Array(300_000).fill(1);
    const xyz = new Float64Array(3 * q.length).map((_, index) => Math.sin(index));
    const expected = plan.potential({ xyz, q });
    const order = [];
    const promise = plan.potentialAsync({ xyz, q }).finally(() => order.push('call'));
    q.fill(NaN);
    structuredClone(xyz.buffer, { transfer: [xyz.buffer] });
    for (let turn = 0; turn < 20; turn++) await Promise.resolve();
    order.push('caller');
    expect(await promise).toEqual(expected);
    expect(order).toEqual(['caller', 'call']);
  });

  test('the raw handle serves the bare bindings', () => {
    const overlap = new Float64Array(4);
    const keywords = { handle: context.handle, plan: plan.handle, outSMatrix: ce.Pointer.from(overlap) };
    bare.check(ce.cuestOverlapCompute(bare.computation('Overlap', keywords)));
    expect(overlap).toEqual(plan.overlap());
  });
});

describe('lifetimes', () => {
  test('a plan keeps its parents until it is disposed', () => {
    const context = new Context();
    const { basis, pairList, plan } = dimer(context);
    const { handle } = basis;
    for (const parent of [context, basis, basis, pairList]) parent.dispose();
    expect(() => basis.numAO).toThrow(/disposed/);
    expect(plan.overlap()[1]).toBeCloseTo(OVERLAP, 14);
    expect(isLive(handle)).toBe(true);
    plan.dispose();
    expect(isLive(handle)).toBe(false);
    expect(() => plan.overlap()).toThrow(/^overlap: this OEIntPlan is disposed/);
  });

  test('an object in use by a promise is not freed under it', async () => {
    const context = new Context();
    const { basis, pairList } = dimer(context);
    const { handle } = basis;
    const fitted = context.createDFIntPlan({ primaryBasis: basis, auxiliaryBasis: basis, pairList });
    const options = { densityMatrix: [1, 2, 2, 1] };
    const expected = fitted.coulomb(options);
    const promises = Array.from({ length: 20 }, () => fitted.coulombAsync(options));
    for (const object of [fitted, pairList, basis, context]) object.dispose();
    expect(await Promise.all(promises)).toEqual(Array(20).fill(expected));
    await collectGarbage();
    expect(isLive(handle)).toBe(false);
  });
});
