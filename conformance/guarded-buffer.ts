import type { DeviceMemory } from '../bindings/ffi/index.js';

/** As doubles these bytes are tiny and finite, so that adding to them or scaling them shows too. */
const WIDE_GUARD = Buffer.alloc(32 * 1024, 0xa5);
const NARROW_GUARD = WIDE_GUARD.subarray(0, 256);

/** As doubles these bytes are NaN, and as integers nothing that a call could mean. */
export const UNWRITTEN = 0xff;

interface Layout {
  /** Zeros follow the contents up to this size. */
  byteLength?: number;
  /** Moves the buffer off its alignment. */
  skew?: number;
  /** For memory that is written in bulk, so that even an overrun by whole matrices harms nothing else. */
  hasWideGuard?: boolean;
}

/** Memory between two guards, which a library must not write to. */
export class GuardedBuffer {
  readonly address: number;
  readonly #allocation: number;
  readonly #byteLength: number;
  readonly #endGuard: Uint8Array;

  constructor(
    private readonly memory: DeviceMemory,
    private readonly contents: Uint8Array,
    { byteLength = contents.length, skew = 0, hasWideGuard = false }: Layout,
  ) {
    this.#byteLength = byteLength;
    this.#endGuard = hasWideGuard ? WIDE_GUARD : NARROW_GUARD;
    this.#allocation = memory.allocate(skew + NARROW_GUARD.length + byteLength + this.#endGuard.length);
    this.address = this.#allocation + skew + NARROW_GUARD.length;
    memory.write(this.address - NARROW_GUARD.length, NARROW_GUARD);
    memory.write(this.address, contents);
    memory.write(this.address + byteLength, this.#endGuard);
  }

  read(): Uint8Array<ArrayBuffer> {
    return this.memory.read(this.address, new Uint8Array(this.#byteLength));
  }

  get isUnchanged(): boolean {
    return this.#holds(this.address, this.contents);
  }

  /** Where the library wrote outside the buffer, if it did. */
  get overrun(): string | undefined {
    if (!this.#holds(this.address + this.#byteLength, this.#endGuard)) return `past the ${this.#byteLength} bytes`;
    return this.#holds(this.address - NARROW_GUARD.length, NARROW_GUARD) ? undefined : 'before the start';
  }

  free(): void {
    this.memory.free(this.#allocation);
  }

  #holds(address: number, bytes: Uint8Array): boolean {
    return this.memory.read(address, Buffer.allocUnsafe(bytes.length)).equals(bytes);
  }
}
