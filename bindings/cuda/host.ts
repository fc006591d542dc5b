// The native side of the stand-ins, as native/host/ declares it.
import { types } from 'node:util';
import { addon } from '../addon.js';

/** An array argument: checks what the call is about to do with it, and gives its address. */
export type Reach = (byteLength: number, alignment: number, writes: boolean) => number;

type Handle = number;
type Strided = [array: Reach, stride: number];
type Eigenproblem = [handle: Handle, jobz: number, uplo: number, n: number];
type Operations = [handle: Handle, transa: number, transb: number, m: number, n: number];

interface Host {
  runtimeVersion(): number;
  errorName(status: number): string;
  errorString(status: number): string;
  deviceCount(): number;
  setDevice(device: number): void;
  currentDevice(): number;
  copy(dst: Reach, src: Reach, count: number, kind: number, stream: Handle): void;
  fill(devPtr: Reach, value: number, count: number, stream: Handle): void;
  createStream(): Handle;
  checkStream(stream: Handle): void;
  destroyStream(stream: Handle): void;
  createEvent(): Handle;
  recordEvent(event: Handle, stream: Handle): void;
  checkEvent(event: Handle): void;
  elapsedMilliseconds(start: Handle, end: Handle): number;
  destroyEvent(event: Handle): void;

  createBlas(): Handle;
  destroyBlas(handle: Handle): void;
  setBlasStream(handle: Handle, stream: Handle): void;
  setPointerMode(handle: Handle, mode: number): void;
  ddot(...values: [Handle, number, ...Strided, ...Strided, Reach]): void;
  daxpy(...values: [Handle, number, Reach, ...Strided, ...Strided]): void;
  dcopy(...values: [Handle, number, ...Strided, ...Strided]): void;
  dscal(...values: [Handle, number, Reach, ...Strided]): void;
  dgemm(...values: [...Operations, number, Reach, ...Strided, ...Strided, Reach, ...Strided]): void;
  dgeam(...values: [...Operations, Reach, ...Strided, Reach, ...Strided, ...Strided]): void;

  createSolver(): Handle;
  destroySolver(handle: Handle): void;
  setSolverStream(handle: Handle, stream: Handle): void;
  dsyevdBufferSize(...values: [...Eigenproblem, lda: number]): number;
  dsyevd(...values: [...Eigenproblem, ...Strided, Reach, Reach, number, Reach]): void;
}

export const host: Host = (addon as unknown as { host: Host }).host;

/** What a stand-in throws for an argument that the C library would refuse with a status. */
export interface Refusal extends Error {
  statuses: { runtime: number; blas: number; solver: number };
}

export const isRefusal = (error: unknown): error is Refusal => types.isNativeError(error) && 'statuses' in error;
