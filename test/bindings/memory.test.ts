// What C cannot check: the bounds and the lifetime of memory.
import { describe, expect, test } from 'vitest';
import { cudart } from '../../bindings/cuda/index.js';
import { backends } from '../support/backends.js';
import { bareProgram, collectGarbage, OVERLAP } from '../support/bare.js';
import { expectClose } from '../support/systems.js';

describe.each(backends)('%s', (_, ce) => {
  const { check, computation, creation, dimer } = bareProgram(ce);
  const { basis, pairList, plan } = dimer();
  const overlapInto = (outSMatrix) => ce.cuestOverlapCompute(computation('Overlap', { plan, outSMatrix }));
  const detach = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });
  const fitting = () => creation('DFIntPlan', 'outPlan', { primaryBasis: basis, auxiliaryBasis: basis, pairList });
  const coulombKeywords = (dfPlan, matrix) =>
    computation('DFCoulomb', {
      plan: dfPlan,
      densityMatrix: ce.Pointer.from(Float64Array.of(1, 0.5, 0.5, 2)),
      outCoulombMatrix: ce.Pointer.from(matrix),
    });
  const coulomb = (dfPlan) => {
    const matrix = new Float64Array(4);
    check(ce.cuestDFCoulombCompute(coulombKeywords(dfPlan, matrix)));
    return matrix;
  };

  test('an address within an array can be computed', () => {
    const array = new Float64Array(6);
    const pointer = ce.Pointer();
    pointer.value = ce.Pointer.from(array).value + 16;
    check(overlapInto(pointer));
    expectClose(array, [0, 0, 1, OVERLAP, OVERLAP, 1], 1e-14);
  });

  test('short, foreign, misaligned, freed and detached memory is refused by its keyword', () => {
    const [, device] = cudart.cudaMalloc(64);
    const [freed, detached] = [ce.Pointer(device), new Float64Array(4)];
    const ofDetached = ce.Pointer.from(detached);
    const refuses = (pointer, message) => {
      expect(() => overlapInto(pointer)).toThrow(RangeError);
      expect(() => overlapInto(pointer)).toThrow(new RegExp(`^outSMatrix: .*${message}`));
    };
    refuses(ce.Pointer.from(new Float64Array(8).subarray(0, 3)), 'needs 32 bytes there, but only 24');
    refuses(ce.Pointer(device + 40), 'only 24');
    refuses(ce.Pointer(4096), 'not within a live allocation');
    refuses(ce.Pointer(device + 4), 'multiple of 8');
    cudart.cudaFree(device);
    refuses(freed, 'not within a live allocation');
    detach(detached);
    refuses(ofDetached, 'only 0');
    expect(() => overlapInto(new Float64Array(4))).toThrow(/^outSMatrix: expected a Pointer/);
    expect(overlapInto(ce.Pointer())).toBe(ce.CuestStatus.CUEST_STATUS_NULL_POINTER);
  });

  test('a getter cannot take memory away after it was checked', () => {
    const array = new Float64Array(4);
    const keywords = computation('Potential', {
      plan,
      numCharges: 1,
      xyz: ce.Pointer.from(array),
      q: ce.Pointer.from(Float64Array.of(1)),
      outVMatrix: ce.Pointer(),
    });
    Object.defineProperty(keywords, 'outVMatrix', { get: () => ce.Pointer.from(new Float64Array(detach(array))) });
    expect(() => ce.cuestPotentialCompute(keywords)).toThrow(/^xyz: /);
  });

  test('Pointer.unsafe admits as many bytes as it is told', () => {
    const array = new Float64Array(4);
    const { value } = ce.Pointer.from(array);
    expect(() => overlapInto(ce.Pointer.unsafe(value, 31))).toThrow(RangeError);
    check(overlapInto(ce.Pointer.unsafe(value, 32)));
    expect(array[1]).toBeCloseTo(OVERLAP, 14);
  });

  test('a workspace that is too small gives INVALID_SIZE with nothing written', () => {
    const { keywords, workspaces } = fitting();
    const small = ce.Workspace({ deviceBufferSizeInBytes: workspaces[0].deviceBufferSizeInBytes - 1 });
    const status = ce.cuestDFIntPlanCreate({ ...keywords, persistentWorkspace: small.pointer });
    expect(status).toBe(ce.CuestStatus.CUEST_STATUS_INVALID_SIZE);
    expect(keywords.outPlan.value).toBe(0);
  });

  test('outputs may not overlap inputs or each other', () => {
    const { keywords, workspaces } = fitting();
    const same = { ...keywords, temporaryWorkspace: keywords.persistentWorkspace };
    expect(() => ce.cuestDFIntPlanCreate(same)).toThrow(/^temporaryWorkspace: it overlaps persistentWorkspace/);
    check(ce.cuestDFIntPlanCreate(keywords));
    const inPlace = coulombKeywords(keywords.outPlan, new Float64Array(4));
    inPlace.densityMatrix = inPlace.outCoulombMatrix;
    expect(() => ce.cuestDFCoulombCompute(inPlace)).toThrow(/^outCoulombMatrix: it overlaps densityMatrix/);

    const underPlan = ce.Pointer(workspaces[0].deviceBuffer);
    expect(() => overlapInto(underPlan)).toThrow(/persistent workspace/);
    check(ce.cuestDFIntPlanDestroy({ handle: keywords.outPlan }));
    check(overlapInto(underPlan));
  });

  test('a persistent workspace that is freed lasts as long as its plan', async () => {
    const { keywords, workspaces } = fitting();
    check(ce.cuestDFIntPlanCreate(keywords));
    const [expected, size] = [coulomb(keywords.outPlan), workspaces[0].deviceBufferSizeInBytes];
    workspaces[0].free();
    await collectGarbage();
    // Fresh memory is zeroed, and would take the freed block's place.
    const others = Array.from({ length: 50 }, () => ce.Workspace({ deviceBufferSizeInBytes: size }));
    expect(coulomb(keywords.outPlan)).toEqual(expected);
    for (const other of others) other.free();
  });

  test("a workspace struct of the caller's own works, until its buffer is detached", () => {
    const { keywords, workspaces } = fitting();
    const buffer = new Uint8Array(workspaces[0].deviceBufferSizeInBytes + 8).subarray(8);
    const struct = BigUint64Array.of(0n, 0n, BigInt(ce.Pointer.from(buffer).value), BigInt(buffer.length));
    check(ce.cuestDFIntPlanCreate({ ...keywords, persistentWorkspace: ce.Pointer.from(struct).value }));
    expect(coulomb(keywords.outPlan)[0]).toBeGreaterThan(0);
    detach(buffer);
    expect(() => coulomb(keywords.outPlan)).toThrow(/^plan: its persistent workspace was detached/);
    check(ce.cuestDFIntPlanDestroy({ handle: keywords.outPlan }));
  });

  test('an object that no handle refers to is destroyed, and gives its workspace back', async () => {
    const { keywords, workspaces } = fitting();
    check(ce.cuestDFIntPlanCreate({ ...keywords, outPlan: ce.cuestDFIntPlanHandle() }));
    await collectGarbage();
    check(overlapInto(ce.Pointer(workspaces[0].deviceBuffer)));
  });
});
