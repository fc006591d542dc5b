// Finds the region of a bare address. Memory from cudaMalloc and cudaMallocHost stays listed until it is freed; any other
// for as long as something refers to its region.
import { addon } from './addon.js';
import type { Region } from './memory.js';

interface Listing {
  readonly start: number;
  /** The key of its shelf. */
  readonly shelf: number;
  /** A region that is kept, or a weak reference to one. Absent once the listing is closed. */
  target?: Region | number;
  readonly release?: () => void;
}

/**
 * Structs come and go by the thousand, and stay listed until a full collection. So that no list gets long, a small
 * region goes on the shelf of the page that it starts in. A shelf is sorted by address, and its live regions never
 * overlap; only foreign ones may overlap anything.
 */
const shelves = new Map<number, Listing[]>();
const PAGE = 4096;
const [LARGE, FOREIGN] = [-1, -2];
const pageOf = (address: number): number => Math.floor(address / PAGE);

function shelfFor({ kind, start, maxByteLength }: Region): number {
  if (kind === 'foreign') return FOREIGN;
  return maxByteLength > PAGE ? LARGE : pageOf(start);
}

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

/** The number of listings that may be added before the next sweep. */
let credit = NUM_RECENT;

/** Finalizers wait for the event loop, so a script that never yields is tidied up after here. */
function sweep(): void {
  const isOpen = (listing: Listing): boolean => {
    if (!regionOf(listing)) close(listing);
    return listing.target !== undefined;
  };
  credit = NUM_RECENT;
  for (const [key, shelf] of shelves) {
    const open = shelf.filter(isOpen);
    credit += open.length;
    if (open.length > 0) shelves.set(key, open);
    else shelves.delete(key);
  }
}

/** The index of the first listing that starts after the address. */
function indexAfter(shelf: readonly Listing[], address: number): number {
  let [low, high] = [0, shelf.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (shelf[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function list(region: Region): void {
  const { kind, start, end, release } = region;
  if (region.isFreed || end === start) return;
  const isKept = kind === 'device' || kind === 'host';
  if (!isKept) keepForNow(region);
  if (listingOf.get(region)?.target !== undefined) return;
  if (--credit < 0) sweep();

  const listing = { start, shelf: shelfFor(region), target: isKept ? region : addon.makeWeak(region), release };
  listingOf.set(region, listing);
  // Other memory needs no release, and can wait for a sweep.
  if (!isKept && release) collected.register(region, listing, listing);
  const shelf = shelves.get(listing.shelf) ?? [];
  shelves.set(listing.shelf, shelf);
  const first = indexAfter(shelf, start - 1);
  // Whatever is listed within fresh memory is gone.
  const numGone = kind === 'foreign' ? 0 : indexAfter(shelf, end - 1) - first;
  shelf.splice(first, numGone, listing).forEach(close);
}

export function unlist(region: Region): void {
  const listing = listingOf.get(region);
  if (!listing) return;
  close(listing);
  const shelf = shelves.get(listing.shelf) ?? [];
  const index = indexAfter(shelf, region.start) - 1;
  if (shelf[index] === listing) shelf.splice(index, 1);
}

/** The live region that holds the address. */
export function regionAt(address: number): Region | undefined {
  const holding = (listing: Listing | undefined): Region | undefined => {
    const region = listing && regionOf(listing);
    return region && region.start <= address && address < region.end ? region : undefined;
  };
  const onShelf = (key: number): Region | undefined => {
    const shelf = shelves.get(key);
    return shelf && holding(shelf[indexAfter(shelf, address) - 1]);
  };
  const found =
    onShelf(pageOf(address)) ??
    onShelf(LARGE) ??
    onShelf(pageOf(address) - 1) ??
    shelves
      .get(FOREIGN)
      ?.flatMap((listing) => holding(listing) ?? [])
      .sort((a, b) => b.end - a.end)[0];
  if (found) keepForNow(found);
  return found;
}
