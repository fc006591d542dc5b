import { types } from 'node:util';
import { addon } from '../addon.js';
import { access, allocate, list, Region, regionAt } from '../memory.js';
import type { TypedArray } from '../typed-array.js';
import { type Integer, toSize, wrongType } from '../values.js';
import { type CType, type RawArgument, SharedObject } from './shared-object.js';

/** The memory that a library takes for device memory. Its addresses suit raw symbols, and `Pointer(address)`. */
export interface DeviceMemory {
  /** Zeroed memory, which lives until it is freed. Throws a RangeError if there is not enough. */
  allocate(byteLength: Integer): number;
  free(address: Integer): void;
  /** Copies the whole of `source` to the device. The range must lie within one allocation. */
  write(address: Integer, source: TypedArray): void;
  /** Fills `destination` from the device, once all work there has ended, and returns it. */
  read<Destination extends TypedArray>(address: Integer, destination: Destination): Destination;
}

/** What differs between kinds of device. It checks nothing. */
export interface Device {
  allocate(kind: 'device' | 'workspace', byteLength: number): Region | undefined;
  write(address: number, source: TypedArray): void;
  read(address: number, destination: TypedArray): void;
}

export const hostDevice: Device = {
  allocate,
  write: (address, source) => addon.copy(address, source, source.byteLength),
  read: (address, destination) => addon.copy(destination, address, destination.byteLength),
};

const OUT_OF_MEMORY = 2;
const HOST_TO_DEVICE = 1;
const DEVICE_TO_HOST = 2;

export function cudartDevice(path: string): Device {
  const runtime = new SharedObject(path);
  const declare = (name: string, parameters: CType[], returns: 'int32_t' | 'pointer' = 'int32_t') => {
    if (!runtime.has(name)) throw new Error(`${path} is no CUDA runtime: it lacks ${name}`);
    return runtime.declare({ name, parameters: parameters.map((type) => ({ name: type, type })), returns });
  };
  const malloc = declare('cudaMalloc', ['pointer', 'uint64_t']);
  const free = declare('cudaFree', ['pointer']);
  const memset = declare('cudaMemset', ['pointer', 'int32_t', 'uint64_t']);
  const memcpy = declare('cudaMemcpy', ['pointer', 'pointer', 'uint64_t', 'int32_t']);
  const synchronize = declare('cudaDeviceSynchronize', []);
  const errorString = declare('cudaGetErrorString', ['int32_t'], 'pointer');

  function check(name: string, status: number): void {
    if (status !== 0) throw new Error(`${name} failed: ${addon.readString(errorString(status))}`);
  }

  // The library may work on a stream of its own, which copies do not wait for and which does not wait for them.
  function copy(destination: RawArgument, source: RawArgument, byteLength: number, kind: number): void {
    check('cudaDeviceSynchronize', synchronize());
    check('cudaMemcpy', memcpy(destination, source, byteLength, kind));
    check('cudaDeviceSynchronize', synchronize());
  }

  return {
    allocate(kind, byteLength) {
      const pointer = new BigUint64Array(1);
      const status = malloc(pointer, byteLength);
      if (status === OUT_OF_MEMORY) return undefined;
      check('cudaMalloc', status);
      check('cudaMemset', memset(pointer[0], 0, byteLength));
      check('cudaDeviceSynchronize', synchronize());
      return new Region(kind, Number(pointer[0]), byteLength, () => free(pointer[0]));
    },
    write: (address, source) => copy(address, source, source.byteLength, HOST_TO_DEVICE),
    read: (address, destination) => copy(destination, address, destination.byteLength, DEVICE_TO_HOST),
  };
}

function checkedStart(address: Integer, array: TypedArray, keyword: string, writes: boolean): number {
  if (!types.isTypedArray(array)) throw wrongType(keyword, 'a typed array', array);
  return access(toSize(address, 'address'), { keyword: 'address', byteLength: array.byteLength, writes }).start;
}

export function deviceMemory(device: Device): DeviceMemory {
  return {
    allocate(byteLength) {
      // An empty array still needs an address of its own.
      const region = device.allocate('device', Math.max(toSize(byteLength, 'byteLength'), 1));
      if (!region) throw new RangeError(`byteLength: there is not enough device memory for ${byteLength} bytes`);
      list(region);
      return region.start;
    },
    free(address) {
      const region = regionAt(toSize(address, 'address'));
      if (region?.kind !== 'device' || region.start !== Number(address)) {
        throw new RangeError(`address: 0x${address.toString(16)} is not the start of a live device allocation`);
      }
      region.free();
    },
    write: (address, source) => device.write(checkedStart(address, source, 'source', true), source),
    read(address, destination) {
      device.read(checkedStart(address, destination, 'destination', false), destination);
      return destination;
    },
  };
}
