// Ends workers in the middle of their calls, before the main thread has loaded the library. Then it prints whether
// their objects are gone, and the bits that each had computed beside those that it computes itself.
import console from 'node:console';
import { once } from 'node:events';
import { join } from 'node:path';
import process from 'node:process';
import { setTimeout } from 'node:timers/promises';
import { URL } from 'node:url';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

async function throughFfi() {
  const [{ loadLibrary }, { libraryDir }] = await Promise.all([
    import('cuest-ts/ffi'),
    import('../../../dist/bindings/paths.js'),
  ]);
  return loadLibrary(join(libraryDir, 'libcuest.so'));
}

const held = [];

function contextOn(ce) {
  const [parameters, handle] = [ce.Parameters(), ce.cuestHandle()];
  ce.cuestParametersCreate({
    parametersType: ce.CuestParametersType.CUEST_HANDLE_PARAMETERS,
    outParameters: parameters,
  });
  ce.cuestCreate({ parameters, handle });
  held.push(handle);
  return handle;
}

if (isMainThread) {
  const reports = [];
  for (let round = 0; round < 6; round++) {
    const worker = new Worker(new URL(import.meta.url), { workerData: process.argv[2] });
    reports.push((await once(worker, 'message'))[0]);
    await setTimeout(3 * round + 1);
    await worker.terminate();
  }
  const { fitting, exchangeBits } = await import('./work.js');
  const { context, options } = fitting();
  const own = exchangeBits(context.createDFIntPlan(options));
  const { symbols, CuestStatus } = await throughFfi();
  for (const { handle, bits } of reports) console.log(CuestStatus[symbols.cuestDestroy(handle)], bits === own);
} else {
  const { fitting, exchangeBits } = await import('./work.js');
  const { context, options } = fitting();
  const [ffi, version] = [workerData === 'ffi' && (await throughFfi()), new Uint32Array(1)];
  const handle = (ffi ? contextOn(ffi) : context.handle).value;
  parentPort.postMessage({ handle, bits: exchangeBits(context.createDFIntPlan(options)) });
  for (;;) {
    if (workerData === 'synchronous') context.createDFIntPlan(options).dispose();
    else if (workerData === 'ffi') ffi.symbols.cuestGetMajorVersion(handle, version);
    else await Promise.all(Array.from({ length: 6 }, () => context.createDFIntPlanAsync(options)));
  }
}
