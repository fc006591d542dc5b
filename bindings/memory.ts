// Knows which addresses are safe to hand to native code, and keeps the memory behind them alive.
import { addon } from './addon.js';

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
  readonly #release: (() => void) | undefined;
  #freed = false;

  constructor(
    readonly kind: RegionKind,
    readonly start: number,
    byteLength: number,
    release?: () => void,
  ) {
    this.#byteLength = byteLength;
    this.#release = release;
  }

  /** Where the memory ends now, for objects that still use it after `free` too. */
  get end(): number {
    return this.start + this.#byteLength;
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
    if (this.#freed && this.#claims.size === 0) this.#release?.();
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
}

interface Listing {
  start: number;
  region: { deref(): Region | undefined };
}

/** Sorted by address. Live ones never overlap. */
const listings: Listing[] = [];
/** May overlap each other and anything else. */
const foreignListings = new Set<Listing>();
const bufferRegions = new WeakMap<ArrayBufferLike, Region>();
const listed = new WeakSet<Region>();

const collected = new FinalizationRegistry<Listing>((listing) => {
  if (foreignListings.delete(listing)) return;
  const index = indexAfter(listing.start) - 1;
  if (listings[index] === listing) listings.splice(index, 1);
});

/** The index of the first listing that starts after the address. */
function indexAfter(address: number): number {
  let [low, high] = [0, listings.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (listings[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

function unlist(region: Region): void {
  const index = indexAfter(region.start) - 1;
  if (listings[index]?.region.deref() === region) listings.splice(index, 1);
}

/**
 * Lets a bare address find the region. Memory from cudaMalloc and cudaMallocHost then lives until it is freed; any other
 * for as long as something refers to its region.
 */
export function list(region: Region): void {
  if (listed.has(region) || region.isFreed || region.end === region.start) return;
  listed.add(region);
  const isKept = region.kind === 'device' || region.kind === 'host';
  const listing = { start: region.start, region: isKept ? { deref: () => region } : new WeakRef(region) };
  if (!isKept) collected.register(region, listing);
  if (region.kind === 'foreign') {
    foreignListings.add(listing);
    return;
  }
  // Whatever is listed within fresh memory is gone.
  const first = indexAfter(region.start - 1);
  listings.splice(first, indexAfter(region.end - 1) - first, listing);
}

/** The live region that holds the address. */
export function regionAt(address: number): Region | undefined {
  const holds = (region: Region | undefined): region is Region =>
    region !== undefined && region.start <= address && address < region.end;
  const nearest = listings[indexAfter(address) - 1]?.region.deref();
  if (holds(nearest)) return nearest;
  let widest: Region | undefined;
  for (const listing of foreignListings) {
    const region = listing.region.deref();
    if (holds(region) && region.end > (widest?.end ?? 0)) widest = region;
  }
  return widest;
}

/** Zeroed native memory, not yet listed, or undefined if there is not enough. */
export function allocate(kind: 'device' | 'host' | 'workspace', byteLength: number): Region | undefined {
  const block = addon.allocate(byteLength);
  return block && new Region(kind, block.address, byteLength, () => addon.release(block.owner));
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
