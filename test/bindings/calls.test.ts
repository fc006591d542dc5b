// Keywords, handles, boxes and statuses, as a Python program knows them.
import { describe, expect, test } from 'vitest';
import { backends } from '../support/backends.js';
import { bareProgram, OVERLAP } from '../support/bare.js';
import { expectClose } from '../support/systems.js';

describe.each(backends)('%s', (_, ce) => {
  const { check, handle, parameters, computation, creation, shellKeywords, dimer } = bareProgram(ce);
  const statusOf = (status) => ce.CuestStatus[status].replace('CUEST_STATUS_', '');

  test('computes an overlap matrix into a shared array', () => {
    const overlap = new Float64Array(4).fill(NaN);
    check(ce.cuestOverlapCompute(computation('Overlap', { plan: dimer().plan, outSMatrix: ce.Pointer.from(overlap) })));
    expectClose(overlap, [1, OVERLAP, OVERLAP, 1], 1e-14);
  });

  test('classes work with and without new', () => {
    for (const name of ['Pointer', 'cuestHandle', 'Parameters', 'Results', 'data_double', 'WorkspaceDescriptor']) {
      expect(ce[name]()).toBeInstanceOf(ce[name]);
      expect(new ce[name]()).toBeInstanceOf(ce[name]);
    }
    expect(ce.cuestDFIntPlanParameters()).toBeInstanceOf(ce.Parameters);
    expect(ce.cuestPCMResultsHandle()).toBeInstanceOf(ce.Results);
  });

  test('the constructor of a holder does not fix its type', () => {
    const parametersType = ce.CuestParametersType.CUEST_AOSHELL_PARAMETERS;
    const holder = ce.cuestDFCoulombComputeParameters();
    check(ce.cuestParametersCreate({ parametersType, outParameters: holder }));
    check(ce.cuestAOShellCreate({ ...shellKeywords(), parameters: holder }));
  });

  test.each([
    [{ exponent: [1] }, TypeError, /unknown keyword exponent/],
    [{ L: undefined }, TypeError, /keyword L is missing/],
    [{ L: '1' }, TypeError, /^L: /],
    [{ L: 1.5 }, RangeError, /^L: /],
    [{ L: -1 }, RangeError, /^L: /],
    [{ isPure: 2 ** 31 }, RangeError, /^isPure: /],
    [{ numPrimitive: 2 }, RangeError, /^exponents: .*needs 2/],
    [{ numPrimitive: 2n ** 63n }, RangeError, /^exponents: /],
    [{ exponents: ['1'] }, TypeError, /^exponents\[0\]: /],
    [{ exponents: null }, TypeError, /^exponents: /],
    [{ exponents: ce.Pointer.from(Float64Array.of(1)) }, TypeError, /^exponents: .*host memory/],
    [{ handle: ce.cuestAOBasisHandle() }, TypeError, /^handle: expected a cuestHandle/],
    [{ parameters: ce.Results() }, TypeError, /^parameters: /],
    [{ outShell: Object.create(ce.cuestAOShellHandle.prototype) }, TypeError, /^outShell: /],
  ])('throws for %o', (change, kind, message) => {
    const call = () => ce.cuestAOShellCreate({ ...shellKeywords(), ...change });
    expect(call).toThrow(kind);
    expect(call).toThrow(message);
  });

  test.each([
    [{ numPrimitive: 0, exponents: [], coefficients: [] }, 'INVALID_ARGUMENT', /numPrimitive is 0/],
    [{ exponents: [NaN] }, 'INVALID_ARGUMENT', /exponents\[0\] is nan/],
    [{ L: 2n ** 64n - 1n }, 'UNSUPPORTED_ARGUMENT', /L is /],
    [{ handle: ce.cuestHandle() }, 'INVALID_HANDLE', /handle is null/],
    [{ parameters: ce.Parameters() }, 'NULL_POINTER', /parameters is null/],
    [{ parameters: parameters('AOBasis') }, 'INVALID_TYPE', /parameters is a cuestAOBasisParameters_t/],
  ])('returns a status for %o', (change, status, reason) => {
    const keywords = { ...shellKeywords(), ...change };
    expect(statusOf(ce.cuestAOShellCreate(keywords))).toBe(status);
    expect(ce.cuestExtGetLastError()).toMatch(reason);
    expect(keywords.outShell.value).toBe(0);
  });

  test('takes booleans, bigints and typed arrays', () => {
    const keywords = { ...shellKeywords(), isPure: false, L: 2n, exponents: Float32Array.of(1), coefficients: [1n] };
    check(ce.cuestAOShellCreate(keywords));
    const attributeValue = ce.data_uint64_t();
    const attribute = ce.CuestAOShellAttributes.CUEST_AOSHELL_NUM_AO;
    check(
      ce.cuestQuery({ handle, type: ce.CuestType.CUEST_AOSHELL, object: keywords.outShell, attribute, attributeValue }),
    );
    expect(attributeValue.value).toBe(6);
  });

  describe('attributes', () => {
    const names = ce.CuestHandleParametersAttributes;
    const keywords = {
      parametersType: ce.CuestParametersType.CUEST_HANDLE_PARAMETERS,
      parameters: parameters('Handle'),
    };
    const configure = (attribute, attributeValue) =>
      ce.cuestParametersConfigure({ ...keywords, attribute, attributeValue });
    const query = (attribute, attributeValue) => {
      check(ce.cuestParametersQuery({ ...keywords, attribute, attributeValue }));
      return attributeValue;
    };

    test('64 bits make the round trip exactly', () => {
      check(configure(names.CUEST_HANDLE_PARAMETERS_MAX_RYS, ce.data_uint64_t(2n ** 64n - 3n)));
      const box = query(names.CUEST_HANDLE_PARAMETERS_MAX_RYS, ce.data_uint64_t());
      expect(box.bigint).toBe(2n ** 64n - 3n);
      expect(() => box.value).toThrow(RangeError);
    });

    test('so do strings and streams', () => {
      check(configure(names.CUEST_HANDLE_PARAMETERS_JIT_CACHE_DIR, ce.data_string('/tmp/ångström "x"')));
      expect(query(names.CUEST_HANDLE_PARAMETERS_JIT_CACHE_DIR, ce.data_string()).value).toBe('/tmp/ångström "x"');
      check(configure(names.CUEST_HANDLE_PARAMETERS_CUDASTREAM, ce.data_cudaStream_t(4096)));
      expect(query(names.CUEST_HANDLE_PARAMETERS_CUDASTREAM, ce.data_cudaStream_t()).value).toBe(4096);
      expect(() => ce.data_string('a\0b')).toThrow(RangeError);
    });

    test('a box of the wrong kind gives INVALID_TYPE and changes nothing', () => {
      for (const box of [ce.data_double(3), ce.data_int32_t(3), ce.data_bool(true), ce.data_string('3')]) {
        expect(statusOf(configure(names.CUEST_HANDLE_PARAMETERS_MAX_GAUSS_HERMITE, box))).toBe('INVALID_TYPE');
        expect(ce.cuestExtGetLastError()).toMatch(/attributeValue is a data_/);
      }
      expect(query(names.CUEST_HANDLE_PARAMETERS_MAX_GAUSS_HERMITE, ce.data_uint64_t()).value).toBe(20);
      expect(statusOf(ce.cuestGetMinorVersion({ handle, minorVersion: ce.data_double() }))).toBe('INVALID_TYPE');
      expect(statusOf(configure(99, ce.data_double()))).toBe('INVALID_PARAMETER');
    });
  });

  test('objects may be destroyed in any order, and only once', () => {
    const { basis, pairList, plan } = dimer();
    const keywords = computation('Overlap', { plan, outSMatrix: ce.Pointer.from(new Float64Array(4)) });
    check(ce.cuestAOBasisDestroy({ handle: basis }));
    expect(statusOf(ce.cuestOverlapCompute(keywords))).toBe('INVALID_PLAN');
    check(ce.cuestAOPairListDestroy({ handle: pairList }));
    check(ce.cuestOEIntPlanDestroy({ handle: plan }));
    expect(statusOf(ce.cuestOEIntPlanDestroy({ handle: plan }))).toBe('INVALID_TYPE');
    expect(statusOf(ce.cuestOverlapCompute(keywords))).toBe('INVALID_TYPE');
  });

  test('a query leaves a live output handle as it is', () => {
    const { basis, pairList, plan } = dimer();
    const before = plan.value;
    creation('OEIntPlan', 'outPlan', { basis, pairList, outPlan: plan });
    expect(plan.value).toBe(before);
    check(ce.cuestOEIntPlanDestroy({ handle: plan }));
  });
});
