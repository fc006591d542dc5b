// Finds the region of a bare address. Memory from cudaMalloc and cudaMallocHost stays listed until it is freed; any other
// for as long as something refers to its region.
import { addon } from './addon.js';
import type { Region } from './memory.js';

interface Listing {
  readonly start: number;
  /** A region that is kept, or a weak reference to one. Absent once the listing is closed. */
  target?: Region | number;
  readonly release?: () => void;
}

/** Sorted by address. Live ones never overlap. */
let listings: Listing[] = [];
/** May overlap each other and anything else. */
let foreignListings: Listing[] = [];
const listingOf = new WeakMap<Region, Listing>();

/**
 * The regions whose addresses the running script used last stay alive until it yields, so that a temporary such as
 * `Workspace(descriptor).pointer` lasts through its call. Their number is bounded, so that a long loop needs no more.
 */
const NUM_RECENT = 1024;
let [recent, older] = [new Set<Region>(), new Set<Region>()];

function keepForNow(region: Region): void {
  if (recent.size + older.size === 0) queueMicrotask(() => ([recent, older] = [new Set(), new Set()]));
  if (recent.size === NUM_RECENT) [recent, older] = [new Set(), recent];
  recent.add(region);
}

const regionOf = ({ target }: Listing): Region | undefined =>
  typeof target === 'number' ? (addon.derefWeak(target) as Region | undefined) : target;

function close(listing: Listing): void {
  const { target } = listing;
  const isCollected = target !== undefined && !regionOf(listing);
  listing.target = undefined;
  if (typeof target !== 'number') return;
  addon.deleteWeak(target);
  collected.unregister(listing);
  if (isCollected) listing.release?.();
}

const collected = new FinalizationRegistry(close);

/** Finalizers wait for the event loop, so a script that never yields is tidied up after here. */
let sweepAt = NUM_RECENT;
function sweep(): void {
  const isOpen = (listing: Listing): boolean => {
    if (!regionOf(listing)) close(listing);
    return listing.target !== undefined;
  };
  [listings, foreignListings] = [listings.filter(isOpen), foreignListings.filter(isOpen)];
  sweepAt = 2 * (listings.length + foreignListings.length) + NUM_RECENT;
}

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

export function list(region: Region): void {
  if (region.isFreed || region.end === region.start) return;
  const isKept = region.kind === 'device' || region.kind === 'host';
  if (!isKept) keepForNow(region);
  if (listingOf.get(region)?.target !== undefined) return;
  if (listings.length + foreignListings.length >= sweepAt) sweep();

  const listing = { start: region.start, target: isKept ? region : addon.makeWeak(region), release: region.release };
  listingOf.set(region, listing);
  if (!isKept) collected.register(region, listing, listing);
  if (region.kind === 'foreign') {
    foreignListings.push(listing);
    return;
  }
  // Whatever is listed within fresh memory is gone.
  const first = indexAfter(region.start - 1);
  listings.splice(first, indexAfter(region.end - 1) - first, listing).forEach(close);
}

export function unlist(region: Region): void {
  const listing = listingOf.get(region);
  if (!listing) return;
  close(listing);
  const index = indexAfter(region.start) - 1;
  if (listings[index] === listing) listings.splice(index, 1);
}

/** The live region that holds the address. */
export function regionAt(address: number): Region | undefined {
  const holding = (listing: Listing | undefined): Region | undefined => {
    const region = listing && regionOf(listing);
    return region && region.start <= address && address < region.end ? region : undefined;
  };
  const found =
    holding(listings[indexAfter(address) - 1]) ??
    foreignListings.flatMap((listing) => holding(listing) ?? []).sort((a, b) => b.end - a.end)[0];
  if (found) keepForNow(found);
  return found;
}
