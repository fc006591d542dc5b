// What only cuest-ts/ffi has. The keyword functions are tested on both back ends in bindings/.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as ce from 'cuest-ts/bindings';
import { type Library, loadLibrary } from 'cuest-ts/ffi';
import { describe, expect, test } from 'vitest';
import { packageDir } from '../bindings/paths.js';
import { compileLibrary, ourLibrary, standInCudart } from './support/libraries.js';
import { outputOf, scratchFolder } from './support/processes.js';

const folder = scratchFolder();
const { CUEST_STATUS_SUCCESS: SUCCESS, CUEST_STATUS_INVALID_TYPE: INVALID_TYPE } = ce.CuestStatus;

function libraryOf(name: string, text: string): string {
  writeFileSync(join(folder, `${name}.c`), `#include <stdint.h>\n#include <string.h>\n${text}`);
  return compileLibrary(join(folder, `${name}.c`), join(folder, `${name}.so`));
}

function parametersOf(library: typeof ce, parametersType = ce.CuestParametersType.CUEST_HANDLE_PARAMETERS) {
  const outParameters = library.Parameters();
  expect(library.cuestParametersCreate({ parametersType, outParameters })).toBe(SUCCESS);
  return outParameters;
}

function contextOf(library: typeof ce) {
  const handle = library.cuestHandle();
  expect(library.cuestCreate({ parameters: parametersOf(library), handle })).toBe(SUCCESS);
  return handle;
}

/** Runs a module, in which `loadLibrary` and `path` are defined, in a process of its own. */
function runProgram(name: string, body: string): unknown {
  const entry = pathToFileURL(join(packageDir, 'dist/bindings/ffi/index.js'));
  const file = join(folder, `${name}.mjs`);
  writeFileSync(file, `import { loadLibrary } from '${entry}';\nconst path = ${JSON.stringify(ourLibrary)};\n${body}`);
  return JSON.parse(outputOf([process.execPath, '--expose-gc', file]));
}

test('a library has all that the bindings export, and lacks nothing', () => {
  const library = loadLibrary(ourLibrary);
  expect(Object.keys(library).sort()).toEqual([...Object.keys(ce), 'memory', 'missing', 'path', 'symbols'].sort());
  expect(library.missing).toEqual([]);
  expect(library.symbols.cuestExtGetLibxcVersion()).toBe(ce.cuestExtGetLibxcVersion());
  expect(library.cuestExtGetThreadCount()).toBe(ce.cuestExtGetThreadCount());
});

describe('raw symbols', () => {
  const { symbols } = loadLibrary(
    libraryOf(
      'echo',
      `int cuestAOPairListCreate(void* a, void* b, uint64_t n, void* c, double x, void* d, void* e, void* f, uint64_t* out) {
         out[0] = (uint64_t)a, out[1] = n, out[2] = (uint64_t)f, memcpy(out + 3, &x, 8);
         return -5;
       }
       int cuestSetComputeCapabilityTarget(uint32_t* out, uint32_t a, uint32_t b) { return out[0] = a, out[1] = b, 0; }`,
    ),
  );

  test.each([0n, 2n ** 32n + 1n, 2n ** 53n + 1n, 2n ** 63n, 2n ** 64n - 1n])('carry %d exactly', (value) => {
    const out = new BigUint64Array(6);
    expect(symbols.cuestAOPairListCreate(value, null, value, 0, 0.1, null, null, value, out.subarray(1))).toBe(-5);
    expect([...out]).toEqual([0n, value, value, value, 0x3fb999999999999an, 0n]);
  });

  test('carry the top bit of a uint32_t', () => {
    const out = new Uint32Array(2);
    symbols.cuestSetComputeCapabilityTarget(out, 2 ** 32 - 1, 2n ** 31n);
    expect([...out]).toEqual([2 ** 32 - 1, 2 ** 31]);
  });

  test.each<[unknown[], RegExp]>([
    [[0, 1], /takes 3 arguments \(handle, targetMajorVersion, targetMinorVersion\), but got 2/],
    [['text', 1, 1], /argument handle: expected an address, a typed array or null/],
    [[undefined, 1, 1], /argument handle: expected an address/],
    [[-1, 1, 1], /argument handle: -1 does not fit/],
    [[2 ** 53, 1, 1], /argument handle: .* only a bigint is exact/],
    [[0, 2 ** 32, 1], /argument targetMajorVersion: 4294967296 does not fit uint32_t/],
    [[0, 1, 0.5], /argument targetMinorVersion: 0.5 is not an integer/],
  ])('refuse %j', (args, message) => {
    expect(() => symbols.cuestSetComputeCapabilityTarget(...(args as number[]))).toThrow(message);
  });
});

describe('a library that lacks symbols', () => {
  const path = libraryOf('partial', 'int cuestParametersCreate(int type, uint64_t* out) { return *out = -2, 0; }');

  test('names them, and the rest works, even with a handle beyond 2^53', () => {
    const library = loadLibrary(path);
    expect(library.missing).toEqual(expect.arrayContaining(['cuestCreate', 'cuestExtGetLastError']));
    expect(library.missing).not.toContain('cuestParametersCreate');
    const parameters = parametersOf(library);
    expect(parameters.value).toBe(2n ** 64n - 2n);
    expect(() => library.cuestCreate({ parameters, handle: library.cuestHandle() })).toThrow(
      /lacks the symbol cuestCreate/,
    );
    expect(() => library.symbols.cuestDestroy(null)).toThrow(/lacks the symbol cuestDestroy/);
    expect(() => library.cuestExtGetLastError()).toThrow(/lacks the symbol cuestExtGetLastError/);
  });

  test('survives the collection of an object that it cannot destroy', () => {
    const body = `const library = loadLibrary(${JSON.stringify(path)});
      let isCollected = false;
      const registry = new FinalizationRegistry(() => (isCollected = true));
      (() => {
        const outParameters = library.Parameters();
        library.cuestParametersCreate({ parametersType: 0, outParameters });
        registry.register(outParameters);
      })();
      for (let round = 0; round < 5; round++) gc(), await new Promise((resolve) => setTimeout(resolve, 10));
      console.log(isCollected);`;
    expect(runProgram('collect', body)).toBe(true);
  });
});

describe('several libraries', () => {
  const versionOn = (library: typeof ce, handle: ce.cuestHandle) =>
    library.cuestGetMinorVersion({ handle, minorVersion: library.data_uint32_t() });

  test('one file loaded twice shares its handles, with the addon too', () => {
    const handle = contextOf(loadLibrary(ourLibrary));
    expect([versionOn(loadLibrary(ourLibrary), handle), versionOn(ce, handle)]).toEqual([SUCCESS, SUCCESS]);
  });

  test('a copy with the same soname is a library of its own', () => {
    copyFileSync(ourLibrary, join(folder, 'libcuest.so.0'));
    const [ours, copy] = [loadLibrary(ourLibrary), loadLibrary(join(folder, 'libcuest.so.0'))];
    const handle = contextOf(copy);
    expect([versionOn(copy, handle), versionOn(ours, handle)]).toEqual([SUCCESS, INVALID_TYPE]);
    ours.symbols.cuestDestroy(null);
    expect(copy.symbols.cuestExtGetLastError()).toBe('');
  });

  test('workers load and call at once, and one may be ended in the middle', () => {
    const body = `import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
      import { once } from 'node:events';
      if (isMainThread) {
        const start = (calls) => new Worker(new URL(import.meta.url), { workerData: calls });
        const endless = start(Infinity);
        await once(endless, 'message');
        const counts = await Promise.all(Array.from({ length: 6 }, () => once(start(3000), 'message')));
        await endless.terminate();
        console.log(JSON.stringify([counts.flat(), loadLibrary(path).symbols.cuestDestroy(null)]));
      } else {
        const { symbols } = loadLibrary(path);
        if (workerData === Infinity) parentPort.postMessage('started');
        let count = 0;
        for (let call = 0; call < workerData; call++) count += symbols.cuestDestroy(null) === 2;
        parentPort.postMessage(count);
      }`;
    expect(runProgram('workers', body)).toEqual([Array(6).fill(3000), 2]);
  });
});

test('100,000 calls leak nothing', () => {
  const body = `const { symbols } = loadLibrary(path);
    const out = new BigUint64Array(1);
    async function residentAfter(calls) {
      for (let call = 0; call < calls; call += 4) {
        symbols.cuestParametersCreate(5, out);
        symbols.cuestParametersQuery(5, out[0], 0, new Float64Array(1), 8);
        symbols.cuestParametersDestroy(5, out[0]);
        symbols.cuestExtGetLibxcVersion();
        if (call % 5000 === 0) gc(), await new Promise(setImmediate);
      }
      return process.memoryUsage().rss;
    }
    const sizes = [];
    for (let round = 0; round < 4; round++) sizes.push(await residentAfter(100000));
    console.log(Math.min(sizes[2] - sizes[1], sizes[3] - sizes[2]));`;
  // The smallest leak, one chunk of malloc in every fourth call, would be 800 kB.
  expect(runProgram('leak', body)).toBeLessThan(500_000);
});

describe.each<[string, Library]>([
  ['the host', loadLibrary(ourLibrary)],
  ['a libcudart', loadLibrary(ourLibrary, { cudart: standInCudart })],
])('device memory from %s', (_, library) => {
  const { memory } = library;

  test('starts zeroed, and takes and gives any part', () => {
    const address = memory.allocate(32);
    memory.write(address + 8, Float64Array.of(7, 1.5, -2).subarray(1));
    expect([...memory.read(address, new Float64Array(4))]).toEqual([0, 1.5, -2, 0]);
    memory.free(address);
  });

  test('refuses what lies outside a live allocation', () => {
    const address = memory.allocate(16);
    expect(() => memory.write(address + 8, new Float64Array(2))).toThrow(/needs 16 bytes there, but only 8/);
    expect(() => memory.read(address, [0] as never)).toThrow(TypeError);
    expect(() => memory.free(address + 8)).toThrow(/not the start of a live device allocation/);
    memory.free(address);
    expect(() => memory.free(address)).toThrow(RangeError);
    expect(() => memory.read(address, new Float64Array(1))).toThrow(/not within a live allocation/);
    expect(() => memory.allocate(2 ** 52)).toThrow(/not enough device memory/);
  });

  test('serves a workspace', () => {
    const workspace = library.Workspace({ hostBufferSizeInBytes: 8, deviceBufferSizeInBytes: 16 });
    const { deviceBuffer } = workspace;
    // The stand-in copies only to and from its own allocations.
    memory.write(deviceBuffer, Float64Array.of(3, 4));
    expect([...memory.read(deviceBuffer, new Float64Array(2))]).toEqual([3, 4]);
    workspace.free();
    expect(() => memory.read(deviceBuffer, new Float64Array(2))).toThrow(RangeError);
  });
});

test.each<[unknown[], RegExp]>([
  [[7], /path: expected a string/],
  [['libcuest.so.0'], /cannot load libcuest.so.0: there is no such file/],
  [[folder], /cannot load /],
  [[ourLibrary, { cuda: standInCudart }], /unknown keyword cuda/],
])('loadLibrary refuses %j', (args, message) => {
  expect(() => loadLibrary(...(args as [string]))).toThrow(message);
});
