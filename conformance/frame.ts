// The memory of one call on a raw symbol: lays the arguments out between guards, and inspects what the library did.
import { deviceMemory, hostDevice } from '../bindings/ffi/device-memory.js';
import type { DeviceMemory, RawArgument } from '../bindings/ffi/index.js';
import { elementCount, type Scope } from '../spec/evaluate.js';
import type { ApiFunction, HandleType, Parameter, WorkspaceParameter } from '../spec/model.js';
import { Fault } from './case.js';
import { GuardedBuffer, UNWRITTEN } from './guarded-buffer.js';

/** A handle that the library has made. */
export interface Made {
  type: HandleType;
  address: bigint;
  dimensions: Record<string, number>;
  /** The buffers of its persistent workspace. */
  workspace: GuardedBuffer[];
  isDestroyed: boolean;
}

/** Attributes by their short names, which stand for parameters made for one call. */
export class Settings {
  constructor(readonly values: Readonly<Record<string, number | string>> = {}) {}
}

/** Sizes in bytes. `skew` moves a workspace's buffers off their alignment. */
export interface Sizes {
  host: number;
  device: number;
  skew?: number;
}

/** An output needs no value. Any pointer may be null. An attribute goes in as its bytes. */
export type Value = number | readonly number[] | Uint8Array | Made | readonly (Made | null)[] | Settings | Sizes | null;

/** By the parameters' C names. */
export type Arguments = Readonly<Record<string, Value | undefined>>;

export const hostMemory = deviceMemory(hostDevice);

/** More than the cases need of any workspace, and quick to fill. */
const MOST_POISONED = 4 * 2 ** 20;

const bytesOf = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** Any other type than these two is an integer or an enum of 32 bits. */
export function encode(type: string, values: readonly (number | bigint)[]): Uint8Array {
  if (type === 'double') return bytesOf(Float64Array.from(values, Number));
  if (type === 'uint64_t') return bytesOf(BigUint64Array.from(values, BigInt));
  return bytesOf(Int32Array.from(values, Number));
}

export function decode(type: string, { buffer }: Uint8Array<ArrayBuffer>): number[] {
  if (type === 'double') return Array.from(new Float64Array(buffer));
  if (type === 'uint64_t') return Array.from(new BigUint64Array(buffer), Number);
  return Array.from(type === 'uint32_t' ? new Uint32Array(buffer) : new Int32Array(buffer));
}

export function scopeOf(args: Arguments): Scope {
  const at = (name: string, index?: number): unknown =>
    index === undefined ? args[name] : (args[name] as unknown[])[index];
  return {
    argument: (name, index) => Number(at(name, index)),
    dimension: (of, name, index) => (at(of, index) as Made).dimensions[name],
    length: (name) => (args[name] as unknown[] | null)?.length ?? 0,
  };
}

interface Slot {
  parameter: Parameter;
  label: string;
  buffer: GuardedBuffer;
  /** `scratch` is a workspace's buffer. */
  role: 'input' | 'output' | 'scratch';
  /** The C type of its elements, or `bytes` for one value of any size. */
  type: string;
}

export class Frame {
  readonly raw: RawArgument[];
  #slots: Slot[] = [];

  /** Outputs take their sizes from `shaping`, which is `args` unless those are meant to be refused. */
  constructor(
    private readonly callable: ApiFunction,
    private readonly device: DeviceMemory,
    private readonly args: Arguments,
    private readonly shaping: Arguments,
  ) {
    this.raw = callable.parameters.map((parameter) => this.#place(parameter));
  }

  /** Throws a Fault if the library wrote where no call may. */
  checkBounds(): void {
    const { name, query, parameters } = this.callable;
    for (const { label, buffer, role } of this.#slots) {
      const { overrun } = buffer;
      if (overrun)
        throw new Fault(role === 'scratch' && query ? [name, query] : [name], `wrote ${overrun} of ${label}`);
      if (role === 'input' && !buffer.isUnchanged) throw new Fault([name], `changed its input ${label}`);
    }
    for (const each of parameters.filter(({ kind }) => kind === 'handle')) {
      for (const { overrun } of (this.args[each.name] as Made | null)?.workspace ?? []) {
        if (overrun) throw new Fault([name], `wrote ${overrun} of the persistent workspace of ${each.name}`);
      }
    }
  }

  /** The parameters of the outputs that the library has written to. */
  touched(): Parameter[] {
    return this.#slots.filter(({ role, buffer }) => role === 'output' && !buffer.isUnchanged).map((s) => s.parameter);
  }

  /** Throws a Fault unless every element of every output has been overwritten. */
  checkOutputs(): void {
    for (const { parameter, label, buffer, role, type } of this.#slots) {
      if (role !== 'output' || parameter.ignored) continue;
      const bytes = buffer.read();
      const values = type === 'bytes' ? [0] : decode(type, bytes);
      const width = bytes.length / values.length;
      values.forEach((value, index) => {
        const isUnwritten = bytes.subarray(index * width, (index + 1) * width).every((byte) => byte === UNWRITTEN);
        if (!isUnwritten && Number.isFinite(value)) return;
        const element = values.length > 1 ? `${label}[${index}]` : label;
        throw new Fault([this.callable.name], isUnwritten ? `did not overwrite ${element}` : `${element} is ${value}`);
      });
    }
  }

  outputs(): Record<string, Uint8Array<ArrayBuffer>> {
    const outputs = this.#slots.filter(({ role }) => role === 'output');
    return Object.fromEntries(outputs.map(({ parameter, buffer }) => [parameter.name, buffer.read()]));
  }

  /** Hands over the buffers of the persistent workspace, which `free` then leaves alone. */
  takePersistent(): GuardedBuffer[] {
    const isKept = ({ parameter, role }: Slot): boolean =>
      role === 'scratch' && (parameter as WorkspaceParameter).persistent;
    const kept = this.#slots.filter(isKept);
    this.#slots = this.#slots.filter((slot) => !isKept(slot));
    return kept.map(({ buffer }) => buffer);
  }

  free(): void {
    for (const { buffer } of this.#slots) buffer.free();
  }

  #place(parameter: Parameter): RawArgument {
    const value = this.args[parameter.name];
    if (value === null) return null;
    const isOutput = parameter.direction === 'out';
    switch (parameter.kind) {
      case 'scalar':
      case 'enum':
      case 'attributeSize':
        return value as number;
      case 'handle':
        return (value as Made).address;
      case 'newHandle':
        return this.#output(parameter, 'uint64_t', 8);
      case 'handleArray': {
        const addresses = (value as (Made | null)[]).map((made) => made?.address ?? 0n);
        return this.#input(parameter, encode('uint64_t', addresses));
      }
      case 'array':
        return isOutput
          ? this.#output(parameter, parameter.type, 8 * elementCount(parameter.shape, scopeOf(this.shaping)))
          : this.#input(parameter, encode(parameter.type, value as number[]));
      case 'box':
        return this.#output(parameter, parameter.type, encode(parameter.type, [0]).length);
      case 'descriptor':
        if (isOutput) return this.#output(parameter, 'uint64_t', 16);
        return this.#input(parameter, encode('uint64_t', [(value as Sizes).host, (value as Sizes).device]));
      case 'workspace':
        return this.#workspace(parameter, value as Sizes);
      case 'attributeValue':
        return isOutput
          ? this.#output(parameter, 'bytes', this.shaping[`${parameter.name}Size`] as number)
          : this.#input(parameter, value as Uint8Array);
    }
  }

  #add(parameter: Parameter, role: Slot['role'], type: string, contents: Uint8Array): number {
    const memory = parameter.kind === 'array' && parameter.memory === 'device' ? this.device : hostMemory;
    const buffer = new GuardedBuffer(memory, contents, {
      hasWideGuard: role === 'output' && parameter.kind === 'array',
    });
    this.#slots.push({ parameter, label: parameter.name, buffer, role, type });
    return buffer.address;
  }

  #input(parameter: Parameter, contents: Uint8Array): number {
    return this.#add(parameter, 'input', 'bytes', contents);
  }

  #output(parameter: Parameter, type: string, byteLength: number): number {
    return this.#add(parameter, 'output', type, Buffer.alloc(byteLength, UNWRITTEN));
  }

  /** A valid call gets it filled with NaN, since a caller's buffer may hold anything. */
  #workspace(parameter: WorkspaceParameter, sizes: Sizes): number {
    const fields = (['host', 'device'] as const).flatMap((side) => {
      if (sizes[side] === 0) return [0, 0];
      const poison = Buffer.alloc(this.args === this.shaping ? Math.min(sizes[side], MOST_POISONED) : 0, UNWRITTEN);
      const layout = { byteLength: sizes[side], skew: sizes.skew, hasWideGuard: true };
      const buffer = new GuardedBuffer(side === 'host' ? hostMemory : this.device, poison, layout);
      const label = `the ${side} buffer of ${parameter.name}`;
      this.#slots.push({ parameter, label, buffer, role: 'scratch', type: 'bytes' });
      return [buffer.address, sizes[side]];
    });
    return this.#input(parameter, encode('uint64_t', fields));
  }
}
