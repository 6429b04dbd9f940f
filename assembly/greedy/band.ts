// The band: an index of the live sites of a few primers, made in one pass on all threads.
// A target's hits lie side by side, as its row. A primer's hits form one linked list for each thread.
import { fetchAdd } from "../lib/atomics";
import { loadBases, lowBits } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { siftSites, WordSet } from "../lib/word-set";
import { ABSENT, costAfter, Goal } from "./goal";
import { liveSites } from "./profile";

export const HIT_BYTES = 16;
const SIFTED_BYTES = 16;
/** Scratch for each site of a flank: a sifted site on either side, and a list of one side's. */
export const SIFT_BYTES = 2 * SIFTED_BYTES + 4;
/** The target of the hit that ends a row, unless another row follows at once. */
const NO_TARGET = u32.MAX_VALUE;

/** One primer's nearest sites in one target. */
@unmanaged
export class Hit {
  target: u32;
  primer: u32;
  left: u16;
  right: u16;
  nextPtr: usize;
}

@unmanaged
export class Band {
  goal!: Goal;
  primers!: WordSet;
  primerCount: u32;
  /** u32 a primer: its exact gain. Zeros pad it to whole blocks of 16. */
  gainsPtr: usize;
  /** For each thread: its next free hit and the end of its block (64 bytes), then a list head and a gain a primer. */
  lanesPtr: usize;
  laneBytes: u32;
  lanes: u32;
  /** For each thread, SIFT_BYTES a site of one flank. */
  siftedPtr: usize;
  poolPtr: usize;
  /** Hits in the pool, and in a block that a thread takes from it. A block holds the longest row and one more. */
  poolSize: u32;
  blockSize: u32;
  /** Hits handed out in blocks. Past `poolSize`, the band is incomplete. */
  taken: u32;
  hits: u32;

  @inline entry(lane: u32, primer: u32): usize {
    return this.lanesPtr + lane * this.laneBytes + 64 + (primer << 3);
  }
}

/** Enters a site into the row that is being written, and returns the row's new end. */
function addSite(
  entryPtr: usize,
  rowPtr: usize,
  endPtr: usize,
  target: u32,
  primer: u32,
  right: bool,
  reach: i32,
): usize {
  const lastPtr = load<usize>(entryPtr);
  if (lastPtr >= rowPtr) {
    const hit = changetype<Hit>(lastPtr);
    if (right && hit.right === ABSENT) hit.right = u16(reach);
    return endPtr;
  }
  const hit = changetype<Hit>(endPtr);
  hit.target = target;
  hit.primer = primer;
  hit.left = u16(right ? ABSENT : reach);
  hit.right = u16(right ? reach : ABSENT);
  hit.nextPtr = lastPtr;
  store<usize>(entryPtr, endPtr);
  return endPtr + HIT_BYTES;
}

function closeRow(band: Band, lane: u32, target: u32, rowPtr: usize, endPtr: usize): void {
  const goal = band.goal;
  const state = goal.state(target);
  state.rowPtr = rowPtr;
  changetype<Hit>(endPtr).target = NO_TARGET;
  if (endPtr === rowPtr) return;
  const left = i32(state.left);
  const right = i32(state.right);
  const budget = i32(state.budget);
  const countsFlanks = goal.countsFlanks;
  const cost = goal.cost(left + right - budget, budget);
  const costPtr = goal.costPtr - (budget << 1);
  const gainsPtr = band.entry(lane, 0) + 4;
  let ptr = rowPtr;
  do {
    const hit = changetype<Hit>(ptr);
    const gain = countsFlanks
      ? goal.gain(left, right, budget, hit.left, hit.right)
      : cost - costAfter(costPtr, left, right, hit.left, hit.right);
    store<u32>(gainsPtr + (hit.primer << 3), load<u32>(gainsPtr + (hit.primer << 3)) + gain);
    ptr += HIT_BYTES;
  } while (ptr < endPtr);
}

/**
 * Lists the live sites of a flank that pass the sieve: a u64 word, a u32 that is twice the reach plus the side, and a
 * u32 guess at the primer.
 */
function siftFlank(band: Band, flanks: Flanks, flank: u32, sitesPtr: usize, startPtr: usize): usize {
  const primers = band.primers;
  const k = flanks.k;
  const basesPtr = flanks.bases(flank);
  const sites = liveSites(band.goal.state(flank >>> 1), flank, k);
  const lastPtr = siftSites(primers, basesPtr, flanks.allowed(flank), sites, sitesPtr);
  if (lastPtr === sitesPtr) return startPtr;
  const mask = lowBits(2 * k);
  let endPtr = startPtr;
  let ptr = sitesPtr;
  do {
    const site = u32(load<u16>(ptr));
    const word = inline.always(loadBases(basesPtr, site)) & mask;
    store<u64>(endPtr, word);
    store<u32>(endPtr, primers.guess(word), 12);
    store<u32>(endPtr, 2 * (site + k) + (flank & 1), 8);
    endPtr += SIFTED_BYTES;
    ptr += 2;
  } while (ptr < lastPtr);
  return endPtr;
}

/** Writes a target's row, and returns its end. */
function writeRow(band: Band, flanks: Flanks, lane: u32, target: u32, rowPtr: usize): usize {
  const primers = band.primers;
  const firstPtr = band.siftedPtr + lane * flanks.stride * SIFT_BYTES;
  const sitesPtr = firstPtr + flanks.stride * 2 * SIFTED_BYTES;
  const middlePtr = siftFlank(band, flanks, 2 * target, sitesPtr, firstPtr);
  const lastPtr = siftFlank(band, flanks, 2 * target + 1, sitesPtr, middlePtr);
  if (lastPtr === firstPtr) return rowPtr;
  // Each look-up misses the cache three times. In loops without branches those misses overlap.
  const entriesPtr = band.entry(lane, 0);
  let ptr = firstPtr;
  let seen: u32 = 0;
  do {
    const guess = max(load<i32>(ptr, 12), 0);
    seen ^= u32(primers.word(guess)) ^ load<u32>(entriesPtr + (guess << 3));
    ptr += SIFTED_BYTES;
  } while (ptr < lastPtr);
  store<u32>(sitesPtr, seen);
  let endPtr = rowPtr;
  ptr = firstPtr;
  do {
    let primer = load<i32>(ptr, 12);
    if (primer >= 0 && primers.word(primer) !== load<u64>(ptr)) primer = primers.find(load<u64>(ptr));
    const place = load<i32>(ptr, 8);
    if (primer >= 0) {
      endPtr = inline.always(
        addSite(entriesPtr + (primer << 3), rowPtr, endPtr, target, primer, (place & 1) !== 0, place >> 1),
      );
    }
    ptr += SIFTED_BYTES;
  } while (ptr < lastPtr);
  return endPtr;
}

/** Writes the rows of the targets at places `from` to `to` of a list. */
export function indexBand(band: Band, flanks: Flanks, targetsPtr: usize, from: u32, to: u32, thread: u32): void {
  const lanePtr = band.lanesPtr + thread * band.laneBytes;
  const longestRow = usize(min<u32>(2 * flanks.stride, band.primerCount) + 1) * HIT_BYTES;
  let rowPtr = load<usize>(lanePtr);
  let bytes: u32 = 0;
  for (let at = from; at < to; at++) {
    if (load<usize>(lanePtr, 4) - rowPtr < longestRow) {
      if (band.taken > band.poolSize) break;
      const first = fetchAdd(changetype<usize>(band) + offsetof<Band>("taken"), band.blockSize);
      if (first + band.blockSize > band.poolSize) break;
      rowPtr = band.poolPtr + first * HIT_BYTES;
      store<usize>(lanePtr, rowPtr + band.blockSize * HIT_BYTES, 4);
    }
    const target = load<u32>(targetsPtr + (at << 2));
    const endPtr = writeRow(band, flanks, thread, target, rowPtr);
    closeRow(band, thread, target, rowPtr, endPtr);
    bytes += u32(endPtr - rowPtr);
    rowPtr = endPtr;
  }
  store<usize>(lanePtr, rowPtr);
  fetchAdd(changetype<usize>(band) + offsetof<Band>("hits"), bytes / HIT_BYTES);
}

/** Writes a row for each target of a site table (bindings/model/sites.ts), into a pool with room for every site. */
export function indexSiteTable(band: Band, targets: u32, firstPtr: usize, candidatePtr: usize, reachPtr: usize): void {
  let rowPtr = band.poolPtr;
  for (let target: u32 = 0; target < targets; target++) {
    let endPtr = rowPtr;
    const middle = load<u32>(firstPtr + (target << 3), 4);
    for (let site = load<u32>(firstPtr + (target << 3)); site < load<u32>(firstPtr + (target << 3), 8); site++) {
      const primer = load<u32>(candidatePtr + (site << 2));
      const reach = i32(load<u16>(reachPtr + (site << 1)));
      endPtr = addSite(band.entry(0, primer), rowPtr, endPtr, target, primer, site >= middle, reach);
    }
    closeRow(band, 0, target, rowPtr, endPtr);
    rowPtr = endPtr;
  }
  band.hits = u32(rowPtr - band.poolPtr) / HIT_BYTES;
}

/** Sums the threads' shares of each primer's gain. */
export function sumBandGains(band: Band): void {
  for (let primer: u32 = 0; primer < band.primerCount; primer++) {
    let gain: u32 = 0;
    for (let lane: u32 = 0; lane < band.lanes; lane++) gain += load<u32>(band.entry(lane, primer), 4);
    store<u32>(band.gainsPtr + (primer << 2), gain);
  }
}
