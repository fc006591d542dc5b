// cuest-ts/cuda. The C libraries and the Python modules run the same native code.
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { cublas, cudart, cusolver, cusolverDn } from '../../bindings/cuda/index.js';
import { regionAt } from '../../bindings/memory.js';
import { Pointer } from '../../bindings/pointer.js';

const { cudaSuccess, cudaErrorInvalidValue, cudaErrorInvalidResourceHandle } = cudart.cudaError_t;
const { cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost, cudaMemcpyDeviceToDevice } = cudart.cudaMemcpyKind;
const { N, T } = cublas.Operation;
const f64 = (...values) => Float64Array.from(values);
/** Small integers, so that every sum is exact in any order. */
const integers = (length, seed) => Float64Array.from({ length }, (_, i) => ((i * i * 7 + i * seed + seed) % 19) - 9);

describe('cudart', () => {
  test('copies and fills by keyword and by position, at offsets', () => {
    const [status, device] = cudart.cudaMalloc(48);
    const [, pinned] = cudart.cudaMallocHost({ size: 48n });
    expect([status, device % 256]).toEqual([cudaSuccess, 0]);
    const source = Pointer.from(f64(1, 2, 3, 4, 5, 6));
    const result = new Float64Array(6);
    const statuses = [
      cudart.cudaMemcpyAsync({ dst: device, src: source.value, count: 48, kind: cudaMemcpyHostToDevice, stream: 0 }),
      cudart.cudaMemsetAsync({ devPtr: device + 8, value: 0, count: 16, stream: null }),
      cudart.cudaMemcpy(device + 40, Pointer(device), 8, cudaMemcpyDeviceToDevice),
      cudart.cudaMemcpy(pinned, device, 48, cudaMemcpyDeviceToHost),
      cudart.cudaMemcpy(result, pinned, 48, cudart.cudaMemcpyKind.cudaMemcpyDefault),
      cudart.cudaFree(device),
      cudart.cudaFreeHost({ ptr: pinned }),
    ];
    expect(statuses).toEqual(Array(7).fill([cudaSuccess]));
    expect(result).toEqual(f64(1, 0, 0, 4, 5, 1));
  });

  test('frees only the start of a live block of the right kind', () => {
    const [, device] = cudart.cudaMalloc(64);
    expect(cudart.cudaFree(0)).toEqual([cudaSuccess]);
    expect(cudart.cudaFree(device + 8)).toEqual([cudaErrorInvalidValue]);
    expect(cudart.cudaFreeHost(device)).toEqual([cudaErrorInvalidValue]);
    expect(cudart.cudaFree(Pointer.from(f64(1)))).toEqual([cudaErrorInvalidValue]);
    const stale = Pointer(device);
    expect(cudart.cudaFree(stale)).toEqual([cudaSuccess]);
    const [, later] = cudart.cudaMalloc(64);
    expect(cudart.cudaFree(stale)).toEqual([cudaErrorInvalidValue]);
    expect(cudart.cudaFree(later)).toEqual([cudaSuccess]);
    expect(cudart.cudaFree(later)).toEqual([cudaErrorInvalidValue]);
    expect([cudart.cudaGetLastError(), cudart.cudaGetLastError()]).toEqual([[cudaErrorInvalidValue], [cudaSuccess]]);
  });

  test('gives statuses for sizes, devices and directions', () => {
    expect(cudart.cudaMalloc(0)).toEqual([cudaSuccess, 0]);
    for (const size of [2 ** 51, 2n ** 64n - 1n]) {
      expect(cudart.cudaMalloc(size)).toEqual([cudart.cudaError_t.cudaErrorMemoryAllocation, 0]);
    }
    expect([2, 1].map((device) => cudart.cudaSetDevice(device)[0])).toEqual([101, 0]);
    expect(cudart.cudaGetDevice()).toEqual([cudaSuccess, 1]);
    expect(cudart.cudaMemcpy(f64(0), f64(1), 8, 5)).toEqual([21]);
    expect(cudart.cudaGetErrorString(2)).toEqual([cudaSuccess, 'out of memory']);
    for (const [name, code] of Object.entries(cudart.cudaError_t).filter(([, code]) => typeof code === 'number')) {
      expect(cudart.cudaGetErrorName(code)[1]).toBe(name);
    }
  });

  test('throws for memory and arguments that C could not check', () => {
    const [, device] = cudart.cudaMalloc(16);
    const target = f64(7, 7, 7);
    expect(() => cudart.cudaMemcpy(target, device, 24, cudaMemcpyDeviceToHost)).toThrow(/^src: .* 24 bytes/);
    expect(() => cudart.cudaMemcpy(target.subarray(0, 1), device, 16, 2)).toThrow(/^dst: .* 16 bytes/);
    expect(() => cudart.cudaMemset(device + 9, 0, 8)).toThrow(/^devPtr/);
    expect(() => cudart.cudaMemset(Pointer(), 0, 8)).toThrow(/^devPtr: .* null/);
    expect(() => cudart.cudaMemcpy([0], device, 8, 2)).toThrow(TypeError);
    expect(() => cudart.cudaMalloc({ bytes: 8 })).toThrow(/unknown keyword bytes/);
    expect(() => cudart.cudaMemset({ devPtr: device, value: 0 })).toThrow(/count is missing/);
    expect(() => cudart.cudaMalloc(-8)).toThrow(RangeError);
    cudart.cudaFree(device);
    expect(() => cudart.cudaMemcpy(target, device, 8, 2)).toThrow(/^src: .* not within a live allocation/);
    expect(target).toEqual(f64(7, 7, 7));
  });

  test('does not write where a live object keeps its data', () => {
    const [, device] = cudart.cudaMalloc(64);
    const [region, span] = [regionAt(device)!, { start: device + 32, end: device + 64 }];
    region.claim(span);
    expect(cudart.cudaMemset(device, 1, 32)).toEqual([cudaSuccess]);
    expect(cudart.cudaMemcpy(new Uint8Array(64), device, 64, 2)).toEqual([cudaSuccess]);
    expect(() => cudart.cudaMemset(device, 1, 33)).toThrow(/^devPtr/);
    region.unclaim(span);
    cudart.cudaFree(device);
  });

  test('times events and knows stale streams and events', () => {
    const [[, stream], [, start], [, end]] = [
      cudart.cudaStreamCreate(),
      cudart.cudaEventCreate(),
      cudart.cudaEventCreate(),
    ];
    const before = performance.now();
    expect(cudart.cudaEventRecord(start, stream)).toEqual([cudaSuccess]);
    expect(cudart.cudaEventElapsedTime(start, end)).toEqual([cudaErrorInvalidResourceHandle, 0]);
    for (const until = performance.now() + 5; performance.now() < until;);
    cudart.cudaEventRecord({ event: end, stream: null });
    const [, milliseconds] = cudart.cudaEventElapsedTime(start, end);
    expect(milliseconds).toBeGreaterThan(4.99);
    expect(milliseconds).toBeLessThan(performance.now() - before + 0.01);

    expect(cudart.cudaStreamSynchronize(start)).toEqual([cudaErrorInvalidResourceHandle]);
    expect([cudart.cudaStreamDestroy(stream), cudart.cudaEventDestroy(start)]).toEqual([[0], [0]]);
    expect(cudart.cudaEventRecord(end, stream)).toEqual([cudaErrorInvalidResourceHandle]);
    expect(cudart.cudaEventSynchronize(start)).toEqual([cudaErrorInvalidResourceHandle]);
  });
});

describe('cublas', () => {
  const handle = cublas.create();
  afterAll(() => cublas.destroy(handle));
  const [alpha, beta, zero] = [f64(2), f64(-3), f64(0)];
  const element = (matrix, ld, operation, i, j) => (operation === N ? matrix[i + j * ld] : matrix[j + i * ld]);
  const operations = [N, T].flatMap((transa) => [N, T].map((transb) => ({ transa, transb })));
  const [m, n, k, lda, ldb, ldc] = [67, 53, 41, 70, 71, 69];
  const [a, b] = [integers(lda * m, 1), integers(ldb * m, 2)];
  /** The m x n matrix of the formula within a copy of c, whose gaps must survive. */
  const within = (c, formula) =>
    c.map((old, at) => (at % ldc < m ? formula(at % ldc, Math.floor(at / ldc), old) : old));
  const withoutSignedZeros = (array) => array.map((value) => value + 0);

  test.each(operations)('dgemm with $transa and $transb is its definition', ({ transa, transb }) => {
    const c = integers(ldc * n, 3);
    const expected = within(c, (i, j, old) => {
      let sum = 0;
      for (let p = 0; p < k; p++) sum += element(a, lda, transa, i, p) * element(b, ldb, transb, p, j);
      return 2 * sum - 3 * old;
    });
    cublas.dgemm({ handle, transa, transb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc });
    expect(withoutSignedZeros(c)).toEqual(withoutSignedZeros(expected));
  });

  test.each(operations)('dgeam with $transa and $transb is its definition', ({ transa, transb }) => {
    const c = integers(ldc * n, 3);
    const expected = within(c, (i, j) => 2 * element(a, lda, transa, i, j) - 3 * element(b, ldb, transb, i, j));
    cublas.dgeam({ handle, transa, transb, m, n, alpha, a, lda, beta, b, ldb, c, ldc });
    expect(c).toEqual(expected);
  });

  test('does not read a matrix whose factor is zero', () => {
    const c = f64(NaN, NaN);
    cublas.dgemm(handle, N, N, 2, 1, 1, alpha, f64(1, 2), 2, f64(5), 1, zero, c, 2);
    expect(c).toEqual(f64(10, 20));
    cublas.dgemm(handle, N, N, 2, 1, 1, zero, null, 2, null, 1, beta, c, 2);
    expect(c).toEqual(f64(-30, -60));
    cublas.dgemm(handle, N, N, 2, 1, 0, alpha, null, 2, null, 1, alpha, c, 2);
    cublas.dgeam(handle, N, N, 2, 1, alpha, c, 2, zero, null, 2, c, 2);
    expect(c).toEqual(f64(-120, -240));
  });

  test('vector routines follow increments, negative and zero ones too', () => {
    const [x, y, result] = [f64(1, 9, 2, 9, 3), f64(10, 20, 30), f64(NaN)];
    cublas.ddot({ handle, n: 3, x, incx: 2, y, incy: -1, result });
    expect(result[0]).toBe(100);
    cublas.daxpy({ handle, n: 3, alpha, x, incx: -2, y, incy: 1 });
    expect(y).toEqual(f64(16, 24, 32));
    cublas.dscal({ handle, n: 2, alpha: beta, x: y, incx: 2 });
    cublas.dcopy({ handle, n: 3, x: y, incx: 0, y: x, incy: 2 });
    expect([x, y]).toEqual([f64(-48, 9, -48, 9, -48), f64(-48, 24, -96)]);
    const ramp = Float64Array.from({ length: 3000 }, (_, i) => i + 1);
    cublas.ddot(handle, 3000, ramp, 1, ramp, 1, result);
    expect(result[0]).toBe((3000 * 3001 * 6001) / 6);
    cublas.ddot(handle, 0, null, 1, null, 1, result);
    expect(result[0]).toBe(0);
  });

  test.each([
    [{ lda: 1 }, /lda is 1 and must be at least 2/, cublas.Status.INVALID_VALUE],
    [{ k: -1 }, /k is -1/, cublas.Status.INVALID_VALUE],
    [{ transb: 7 }, /transb/, cublas.Status.INVALID_VALUE],
    [{ handle: cusolverDn.create() }, /handle/, cublas.Status.NOT_INITIALIZED],
    [{ b: f64(1, 2, 3) }, /^b: .* 32 bytes/],
    [{ a: new Float32Array(8) }, /^a: expected a Float64Array/],
    [{ a: Pointer.from(new Uint8Array(40).subarray(1)) }, /^a: .* multiple of 8/],
    [{ alpha: 1 }, /^alpha: .*Float64Array\.of/],
    [{ m: 2 ** 31 - 1, lda: 2 ** 31 - 1, n: 2 ** 31 - 1, ldc: 2 ** 31 - 1 }, /^c: /],
  ])('dgemm refuses %o and writes nothing', (change, message, status = undefined) => {
    const [a, c] = [f64(1, 2, 3, 4), f64(5, 6, 7, 8)];
    const sound = { handle, transa: N, transb: N, m: 2, n: 2, k: 2, alpha, a, lda: 2, b: a, ldb: 2, beta, c, ldc: 2 };
    const call = () => cublas.dgemm({ ...sound, ...change });
    expect(call).toThrow(message);
    if (status) expect(call).toThrow(expect.objectContaining({ name: 'cuBLASError', status }));
    expect(c).toEqual(f64(5, 6, 7, 8));
  });

  test('dgemm tells blocks of one array that interleave from blocks that overlap', () => {
    const rows = f64(1, 0, 2, 0);
    cublas.dgemm(handle, N, N, 1, 2, 1, alpha, f64(3), 1, rows, 2, zero, rows.subarray(1), 2);
    expect(rows).toEqual(f64(1, 6, 2, 12));
    const overlapping = () =>
      cublas.dgemm(handle, N, T, 1, 2, 1, alpha, f64(3), 1, rows.subarray(2), 2, zero, rows.subarray(1), 2);
    expect(overlapping).toThrow(/c must not overlap/);
  });

  test('dgeam refuses to transpose in place', () => {
    const c = f64(1, 2, 3, 4);
    expect(() => cublas.dgeam(handle, T, N, 2, 2, alpha, c, 2, zero, null, 2, c, 2)).toThrow(cublas.cuBLASError);
  });

  test('no sizes make a call write outside its array', () => {
    const size = fc.oneof({ weight: 9, arbitrary: fc.integer({ min: -1, max: 7 }) }, fc.integer());
    const property = fc.property(
      fc.array(size, { minLength: 6, maxLength: 6 }),
      fc.nat(1),
      fc.nat(1),
      (sizes, p, q) => {
        const whole = new Float64Array(60).fill(1);
        const [x, c] = [integers(20, 1), whole.subarray(20, 40)];
        const [m, n, k, lda, ldb, ldc] = sizes;
        const calls = [
          () => cublas.dgemm(handle, p, q, m, n, k, alpha, x, lda, x, ldb, beta, c, ldc),
          () => cublas.dgeam(handle, p, q, m, n, alpha, x, lda, beta, x, ldb, c, ldc),
          () => cublas.daxpy(handle, n, alpha, x, lda || 1, c, ldc),
          () => cublas.dscal(handle, n, alpha, c, ldc),
        ];
        for (const call of calls) {
          try {
            call();
          } catch (error) {
            expect(error).toBeInstanceOf(RangeError);
          }
        }
        expect([...whole.subarray(0, 20), ...whole.subarray(40)]).toEqual(Array(40).fill(1));
      },
    );
    fc.assert(property, { seed: 6, numRuns: 1000 });
  });
});

describe('cusolverDn', () => {
  const handle = cusolverDn.create();
  afterAll(() => cusolverDn.destroy(handle));
  const { LOWER, UPPER } = cublas.FillMode;

  function solve(uplo, n, a, lda, change = {}) {
    const problem = { handle, jobz: cusolver.EigMode.VECTOR, uplo, n, a, lda, w: new Float64Array(n) };
    const lwork = cusolverDn.dsyevd_buffer_size(problem);
    const info = Int32Array.of(-1);
    cusolverDn.dsyevd({ ...problem, work: new Float64Array(lwork), lwork, info, ...change });
    return { values: problem.w, info: info[0] };
  }

  test.each([LOWER, UPPER])('finds the modes of a chain from triangle %i alone', (uplo) => {
    const [n, lda] = [40, 43];
    const a = Float64Array.from({ length: lda * n }, (_, at) => {
      const [i, j] = [at % lda, Math.floor(at / lda)];
      const offset = uplo === LOWER ? i - j : j - i;
      return i >= n || offset < 0 ? NaN : ([2, -1][offset] ?? 0);
    });
    const { values, info } = solve(uplo, n, a, lda);
    expect(info).toBe(0);
    values.forEach((value, mode) => {
      const angle = ((mode + 1) * Math.PI) / (n + 1);
      expect(value).toBeCloseTo(2 - 2 * Math.cos(angle), 13);
      const norm = Math.sign(a[mode * lda]) * Math.sqrt(2 / (n + 1));
      for (let i = 0; i < n; i++) expect(a[i + mode * lda]).toBeCloseTo(norm * Math.sin((i + 1) * angle), 11);
      expect(a[n + mode * lda]).toBeNaN();
    });
  });

  test('reports a matrix that is not finite through info', () => {
    expect(solve(LOWER, 2, f64(1, Infinity, 0, 1), 2)).toEqual({ values: f64(NaN, NaN), info: 1 });
    expect(solve(LOWER, 0, null, 1).info).toBe(0);
  });

  test('refuses short and overlapping arrays, and leaves the matrix', () => {
    const a = f64(2, 1, 0, 2);
    const invalid = expect.objectContaining({ name: 'cuSOLVERError', status: cusolver.Status.INVALID_VALUE });
    expect(() => solve(LOWER, 2, a, 2, { lwork: 3 })).toThrow(invalid);
    expect(() => solve(LOWER, 2, a, 2, { w: a })).toThrow(/overlap/);
    expect(() => solve(LOWER, 2, a, 2, { work: f64(0) })).toThrow(/^work: /);
    expect(() => solve(LOWER, 40_000, a, 40_000)).toThrow(invalid);
    expect(a).toEqual(f64(2, 1, 0, 2));
  });
});
