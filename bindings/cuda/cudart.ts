// cuda.bindings.runtime on host memory. Every call returns a tuple that starts with a status.
import { allocate, list, type Region, regionAt } from '../memory.js';
import { DevicePointer, type Pointer } from '../pointer.js';
import { type Integer, toInteger, toSize } from '../values.js';
import {
  type Call,
  type Converted,
  defineCall,
  handle,
  int,
  kind,
  memory,
  type Signature,
  size,
  stream,
} from './calls.js';
import { host } from './host.js';

export enum cudaError_t {
  cudaSuccess = 0,
  cudaErrorInvalidValue = 1,
  cudaErrorMemoryAllocation = 2,
  cudaErrorInvalidMemcpyDirection = 21,
  cudaErrorInvalidDevice = 101,
  cudaErrorInvalidResourceHandle = 400,
  cudaErrorUnknown = 999,
}

export enum cudaMemcpyKind {
  cudaMemcpyHostToHost = 0,
  cudaMemcpyHostToDevice = 1,
  cudaMemcpyDeviceToHost = 2,
  cudaMemcpyDeviceToDevice = 3,
  cudaMemcpyDefault = 4,
}

type Status = [status: cudaError_t];
/** The value is 0 unless the call succeeded. */
type StatusAnd<Value> = [status: cudaError_t, value: Value];

const { cudaSuccess } = cudaError_t;
let lastStatus = cudaSuccess;
const failure = (status: cudaError_t): cudaError_t => (lastStatus = status);

function action<const S extends Signature>(
  name: string,
  signature: S,
  body: (...values: Converted<S>) => void,
): Call<S, Status> {
  const run = (...values: Converted<S>): Status => {
    body(...values);
    return [cudaSuccess];
  };
  return defineCall(name, signature, run, ({ statuses }) => [failure(statuses.runtime)]);
}

function query<const S extends Signature, Value>(
  name: string,
  signature: S,
  body: (...values: Converted<S>) => Value,
): Call<S, StatusAnd<Value>> {
  const run = (...values: Converted<S>): StatusAnd<Value> => [cudaSuccess, body(...values)];
  return defineCall(name, signature, run, ({ statuses }) => [failure(statuses.runtime), 0 as Value]);
}

/** Allocations are recorded here and not natively, so their refusals start here too. */
const refusal = (runtime: cudaError_t): Error => Object.assign(new Error(), { statuses: { runtime } });

/** Any size_t: one that no machine has is a status, as in C. */
const requestedSize = kind((value: Integer, keyword) => Number(toInteger(value, 'uint64_t', keyword)));

function allocateListed(regionKind: 'device' | 'host', byteLength: number): number {
  if (byteLength === 0) return 0;
  const region = Number.isSafeInteger(byteLength) ? allocate(regionKind, byteLength) : undefined;
  if (!region) throw refusal(cudaError_t.cudaErrorMemoryAllocation);
  list(region);
  return region.start;
}

/** An address and the live allocation that it lies in, if any. */
const allocation = kind((value: Integer | Pointer | null, keyword): [number, Region | undefined] => {
  if (!DevicePointer.is(value)) {
    const address = toSize(value ?? 0, keyword);
    return [address, regionAt(address)];
  }
  const address = DevicePointer.addressOf(value);
  try {
    return [address, DevicePointer.access(value, { keyword, byteLength: 0, writes: false })?.region];
  } catch {
    // Its memory is gone, even if a later allocation has the same address.
    return [address, undefined];
  }
});

function free(regionKind: 'device' | 'host', [address, region]: [number, Region | undefined]): void {
  if (address === 0) return;
  if (region?.kind !== regionKind || region.start !== address) throw refusal(cudaError_t.cudaErrorInvalidValue);
  region.free();
}

export const cudaRuntimeGetVersion = query('cudaRuntimeGetVersion', [], host.runtimeVersion);
export const cudaGetErrorName = query('cudaGetErrorName', [int('error')], host.errorName);
export const cudaGetErrorString = query('cudaGetErrorString', [int('error')], host.errorString);

/** The status of the last call that failed, which is then forgotten. */
export function cudaGetLastError(): Status {
  const status = lastStatus;
  lastStatus = cudaSuccess;
  return [status];
}

/** There are two devices, 0 and 1, and both are the host. */
export const cudaGetDeviceCount = query('cudaGetDeviceCount', [], host.deviceCount);
export const cudaSetDevice = action('cudaSetDevice', [int('device')], host.setDevice);
export const cudaGetDevice = query('cudaGetDevice', [], host.currentDevice);
export const cudaDeviceSynchronize = action('cudaDeviceSynchronize', [], () => host.checkStream(0));

/** Native memory, which lives until cudaFree. */
export const cudaMalloc = query('cudaMalloc', [requestedSize('size')], (bytes) => allocateListed('device', bytes));
/** The address is refused from now on. Memory that a live cuEST object uses is released with that object. */
export const cudaFree = action('cudaFree', [allocation('devPtr')], (block) => free('device', block));
export const cudaMallocHost = query('cudaMallocHost', [requestedSize('size')], (bytes) =>
  allocateListed('host', bytes),
);
export const cudaFreeHost = action('cudaFreeHost', [allocation('ptr')], (block) => free('host', block));

const copy = [memory('dst'), memory('src'), size('count'), int('kind')] as const;
export const cudaMemcpy = action('cudaMemcpy', copy, (...values) => host.copy(...values, 0));
export const cudaMemcpyAsync = action('cudaMemcpyAsync', [...copy, stream('stream')], host.copy);

const fill = [memory('devPtr'), int('value'), size('count')] as const;
export const cudaMemset = action('cudaMemset', fill, (...values) => host.fill(...values, 0));
export const cudaMemsetAsync = action('cudaMemsetAsync', [...fill, stream('stream')], host.fill);

export const cudaStreamCreate = query('cudaStreamCreate', [], host.createStream);
export const cudaStreamSynchronize = action('cudaStreamSynchronize', [stream('stream')], host.checkStream);
export const cudaStreamDestroy = action('cudaStreamDestroy', [stream('stream')], host.destroyStream);

const event = handle('event');
export const cudaEventCreate = query('cudaEventCreate', [], host.createEvent);
export const cudaEventRecord = action('cudaEventRecord', [event, stream('stream')], host.recordEvent);
export const cudaEventSynchronize = action('cudaEventSynchronize', [event], host.checkEvent);
/** Milliseconds between two recorded events. */
export const cudaEventElapsedTime = query(
  'cudaEventElapsedTime',
  [handle('start'), handle('end')],
  host.elapsedMilliseconds,
);
export const cudaEventDestroy = action('cudaEventDestroy', [event], host.destroyEvent);
