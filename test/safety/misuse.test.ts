// Mistakes that once corrupted memory or got a wrong answer in silence.
import { Context } from 'cuest-ts';
import * as ce from 'cuest-ts/bindings';
import { expect, test } from 'vitest';
import { bareProgram, isLive } from '../support/bare.js';
import { buildSystem } from '../support/systems.js';

const shell = { L: 0, exponents: [1], coefficients: [1] };
const ATOM = { pure: true, shells: [[shell]], xyz: [0, 0, 0] };

test('a getter that disposes of the plan in mid-call neither frees it early nor its parents twice', () => {
  using context = new Context();
  const { basis, pairList, oe } = buildSystem(context, ATOM);
  const [plan, expected] = [oe.handle, oe.potential({ xyz: ATOM.xyz, q: [1] })];
  const options = {
    xyz: ATOM.xyz,
    get q() {
      oe.dispose();
      return [1];
    },
  };
  expect(oe.potential(options)).toEqual(expected);
  expect([plan, basis.handle, pairList.handle].map(isLive)).toEqual([false, true, true]);
});

test("an owned object's handle can be neither destroyed nor filled anew, since a promise may be using it", () => {
  using context = new Context();
  using system = buildSystem(context, ATOM);
  const bare = bareProgram(ce);
  const given = { basis: system.basis.handle, pairList: system.pairList.handle, outPlan: system.oe.handle };
  const { keywords } = bare.creation('OEIntPlan', 'outPlan', given);
  expect(() => ce.cuestOEIntPlanCreate(keywords)).toThrow(/^outPlan: an object owns this handle/);
  expect(() => ce.cuestOEIntPlanDestroy({ handle: system.oe.handle })).toThrow(/^handle: an object owns this handle/);
  expect(isLive(system.oe.handle)).toBe(true);
});

test('a Pointer from single precision is refused, though it has bytes enough', () => {
  const bare = bareProgram(ce);
  const keywords = bare.computation('Overlap', { plan: bare.dimer().plan, outSMatrix: ce.Pointer() });
  const into = (array) => ce.cuestOverlapCompute({ ...keywords, outSMatrix: ce.Pointer.from(array) });
  expect(() => into(new Float32Array(8))).toThrow(/^outSMatrix: expected a Pointer from a Float64Array.*Float32Array/);
  bare.check(into(new Uint8Array(32)));
});

test('a detached array counts as empty', () => {
  const exponents = Float64Array.of(1);
  structuredClone(exponents.buffer, { transfer: [exponents.buffer] });
  expect(() => ce.cuestAOShellCreate({ ...bareProgram(ce).shellKeywords(), exponents })).toThrow(
    /^exponents: .* has 0$/,
  );
});

test('a method that was taken off its object says so', () => {
  using context = new Context();
  const { getMathMode } = context;
  expect(() => getMathMode()).toThrow(/^getMathMode: expected an? Context, but got undefined/);
});
