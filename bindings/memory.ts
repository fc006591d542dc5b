// Knows which addresses are safe to hand to native code, and keeps the memory behind them alive.
import { addon } from './addon.js';
import { regionAt, unlist } from './address-book.js';

export { list, regionAt } from './address-book.js';

/** A stretch of addresses, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const overlaps = (a: Span, b: Span): boolean => Math.max(a.start, b.start) < Math.min(a.end, b.end);

/**
 * `device`: from cudaMalloc. `host`: from cudaMallocHost. `workspace`: a Workspace's buffer. `array`: an ArrayBuffer.
 * `foreign`: vouched for through Pointer.unsafe.
 */
export type RegionKind = 'device' | 'host' | 'workspace' | 'array' | 'foreign';

/** One allocation. */
export class Region {
  readonly #claims = new Set<Span>();
  readonly #byteLength: number;
  #freed = false;

  constructor(
    readonly kind: RegionKind,
    readonly start: number,
    byteLength: number,
    /** Gives the memory back. It must not refer to the region. */
    readonly release?: () => void,
  ) {
    this.#byteLength = byteLength;
  }

  /** Where the memory ends now, for objects that still use it after `free` too. */
  get end(): number {
    return this.start + this.#byteLength;
  }

  get maxByteLength(): number {
    return this.#byteLength;
  }

  get isFreed(): boolean {
    return this.#freed;
  }

  /** Ends all new use at once. The memory itself goes when the last claim does. */
  free(): void {
    if (this.#freed) return;
    this.#freed = true;
    unlist(this);
    this.#releaseIfUnused();
  }

  /** Reserves a span for a live object: it stays allocated, and nothing else may write there. */
  claim(span: Span): void {
    this.#claims.add(span);
  }

  unclaim(span: Span): void {
    if (this.#claims.delete(span)) this.#releaseIfUnused();
  }

  isClaimed(span: Span): boolean {
    for (const claim of this.#claims) if (overlaps(claim, span)) return true;
    return false;
  }

  #releaseIfUnused(): void {
    if (this.#freed && this.#claims.size === 0) this.release?.();
  }
}

/** An ArrayBuffer, which can shrink or be detached at any time. */
class BufferRegion extends Region {
  constructor(readonly buffer: ArrayBufferLike) {
    super('array', buffer.byteLength === 0 ? 0 : addon.addressOf(new Uint8Array(buffer)), 0);
  }

  override get end(): number {
    return this.start + this.buffer.byteLength;
  }

  override get maxByteLength(): number {
    return (this.buffer as { maxByteLength?: number }).maxByteLength ?? this.buffer.byteLength;
  }
}

const bufferRegions = new WeakMap<ArrayBufferLike, Region>();

/** Linux grants more than a container may have, and ends the process once it is used. */
const MAX_BYTES = process.constrainedMemory() || Infinity;

/** Zeroed native memory, not yet listed, or undefined if there is not enough. */
export function allocate(kind: 'device' | 'host' | 'workspace', byteLength: number): Region | undefined {
  const block = byteLength <= MAX_BYTES ? addon.allocate(byteLength) : undefined;
  return block && new Region(kind, block.address, byteLength, () => addon.runDeferred(block.ticket));
}

/** The region of an array's whole buffer, not yet listed. It lives as long as the buffer does. */
export function regionOfBuffer(buffer: ArrayBufferLike): Region {
  let region = bufferRegions.get(buffer);
  // An empty buffer has no address, but gets one if it grows.
  if (!region || region.start === 0) bufferRegions.set(buffer, (region = new BufferRegion(buffer)));
  return region;
}

/** A checked span, which keeps its region alive. */
export interface Access extends Span {
  readonly region: Region;
}

/** What a call is about to do with memory. `keyword` names the argument in errors. */
export interface Use {
  keyword: string;
  byteLength: number;
  writes: boolean;
  /** In bytes; 1 by default. */
  alignment?: number;
}

/** Throws a RangeError unless the use is safe. A Pointer passes the region that it knows, and where its array ends. */
export function access(address: number, use: Use, region = regionAt(address), limit = Infinity): Access {
  const { keyword, byteLength, writes, alignment = 1 } = use;
  if (!region || region.isFreed) {
    throw new RangeError(`${keyword}: the address 0x${address.toString(16)} is not within a live allocation`);
  }
  const available = Math.max(0, Math.min(region.end, limit) - address);
  if (!(byteLength <= available)) {
    throw new RangeError(`${keyword}: the call needs ${byteLength} bytes there, but only ${available} are allocated`);
  }
  if (address % alignment !== 0) throw new RangeError(`${keyword}: the address is not a multiple of ${alignment}`);
  const span = { start: address, end: address + byteLength, region };
  if (writes && region.isClaimed(span)) {
    throw new RangeError(`${keyword}: this memory is the persistent workspace of an object that is not yet destroyed`);
  }
  return span;
}
