/// <reference lib="esnext.disposable" preserve="true" />
// cuestWorkspace_t and cuestWorkspaceDescriptor_t, which Python programs build with NumPy.
import { type Callable, callable } from './callable.js';
import { allocate, list, type Region } from './memory.js';
import { Pointer } from './pointer.js';
import { checkKeywords, type Integer, toSize, wrongType } from './values.js';

export interface WorkspaceSizes {
  hostBufferSizeInBytes?: Integer;
  deviceBufferSizeInBytes?: Integer;
}

const SIZES = ['hostBufferSizeInBytes', 'deviceBufferSizeInBytes'] as const;

function sizesOf(callee: string, given: WorkspaceSizes): number[] {
  checkKeywords(callee, given, SIZES);
  return SIZES.map((name) => toSize(given[name] ?? 0, name));
}

class Descriptor {
  readonly #fields = new BigUint64Array(2);
  readonly #pointer = Pointer.from(this.#fields);

  constructor(sizes: WorkspaceSizes = {}) {
    this.#fields.set(sizesOf('WorkspaceDescriptor', sizes).map(BigInt));
  }

  /** The address of the struct, valid while this object is in use. */
  get pointer(): number {
    return this.#pointer.value;
  }

  get hostBufferSizeInBytes(): number {
    return Number(this.#fields[0]);
  }

  set hostBufferSizeInBytes(size: Integer) {
    this.#fields[0] = BigInt(toSize(size, 'hostBufferSizeInBytes'));
  }

  get deviceBufferSizeInBytes(): number {
    return Number(this.#fields[1]);
  }

  set deviceBufferSizeInBytes(size: Integer) {
    this.#fields[1] = BigInt(toSize(size, 'deviceBufferSizeInBytes'));
  }
}

class Buffers {
  readonly #fields = new BigUint64Array(4);
  readonly #pointer = Pointer.from(this.#fields);
  readonly #regions: Region[] = [];

  /** Allocates both buffers. They last until `free`, or until nothing uses them. */
  constructor(descriptor: WorkspaceSizes) {
    if (descriptor === undefined) throw wrongType('Workspace', 'a WorkspaceDescriptor', descriptor);
    sizesOf('Workspace', descriptor).forEach((size, index) => {
      if (size === 0) return;
      const region = this.allocate(SIZES[index], size);
      if (!region) {
        this.free();
        throw new RangeError(`${SIZES[index]}: there is not enough memory for a workspace of ${size} bytes`);
      }
      list(region);
      this.#regions.push(region);
      this.#fields.set([BigInt(region.start), BigInt(size)], 2 * index);
    });
  }

  /** The address of the struct, valid while this object is in use. */
  get pointer(): number {
    return this.#pointer.value;
  }

  get hostBuffer(): number {
    return Number(this.#fields[0]);
  }

  get hostBufferSizeInBytes(): number {
    return Number(this.#fields[1]);
  }

  get deviceBuffer(): number {
    return Number(this.#fields[2]);
  }

  get deviceBufferSizeInBytes(): number {
    return Number(this.#fields[3]);
  }

  /** Empties the workspace. An object that lives in it keeps the memory until it is destroyed. */
  free(): void {
    for (const region of this.#regions.splice(0)) region.free();
    this.#fields.fill(0n);
  }

  [Symbol.dispose](): void {
    this.free();
  }

  /** @internal Overridden where device memory is not host memory. */
  protected allocate(_field: keyof WorkspaceSizes, byteLength: number): Region | undefined {
    return allocate('workspace', byteLength);
  }
}

export type WorkspaceDescriptor = Descriptor;
export const WorkspaceDescriptor: Callable<typeof Descriptor> = callable(Descriptor, 'WorkspaceDescriptor');

export type Workspace = Buffers;
export const Workspace: Callable<typeof Buffers> = callable(Buffers, 'Workspace');
