// Swaps a primer of a cover for another that does its work and has fewer sites in the reference, or as few and gives
// shorter products. The table lists the cover's own sites. A new primer takes over the old one's entries, so its sites
// in other flanks are ignored, which can only understate what the set covers.
import { ABSENT } from "../greedy/goal";
import { hasBit, hashWord, loadBases } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { Sites } from "./sites";

/** Flanks that need a primer and are searched for its rivals; the swap itself checks them all. */
const MOST_PROBES = 8;
const MARK_BITS = 16;
export const MARKS_BYTES = 1 << (MARK_BITS - 3);
/** The low bit of each of 32 bases. */
const LOW_BITS: u64 = 0x5555555555555555;

@unmanaged
export class Polish {
  flanks!: Flanks;
  sites!: Sites;
  /** u32 a row of the table: its target. */
  targetsPtr: usize;
  /** u64 a candidate: its word. */
  wordsPtr: usize;
  /** u64 a rival, `mostRivals` for each candidate, and a u32 a candidate that counts them. */
  rivalsPtr: usize;
  rivalCountsPtr: usize;
  mostRivals: u32;
  /** For each thread, a bitmap of MARKS_BYTES and then a u64 a site of one flank. */
  scratchPtr: usize;

  @inline flank(row: u32): u32 {
    return 2 * load<u32>(this.targetsPtr + ((row >>> 1) << 2)) + (row & 1);
  }

  @inline rivals(primer: u32): usize {
    return this.rivalsPtr + ((primer * this.mostRivals) << 3);
  }
}

/** The least reach on a flank, not counting the site `ignored`. */
function reachWithout(sites: Sites, flank: u32, ignored: u32): i32 {
  let reach = sites.start(flank);
  for (let site = sites.first(flank); site < sites.first(flank + 1); site++) {
    if (site !== ignored) reach = min(reach, sites.reach(site));
  }
  return reach;
}

/** How many of a flank's nearest sites could stand in for the one at a column entry, or 0 if none has to. */
function roomAt(polish: Polish, entryPtr: usize): i32 {
  const sites = polish.sites;
  const flank = load<u32>(entryPtr);
  const room = sites.budget(flank >>> 1) - reachWithout(sites, flank ^ 1, u32.MAX_VALUE);
  return reachWithout(sites, flank, load<u32>(entryPtr, 4)) > room ? room - polish.flanks.k + 1 : 0;
}

function markOf(word: u64): u32 {
  return hashWord(word) >>> (32 - MARK_BITS);
}

/** Lists words that seem to bind, near enough, each flank that needs the primer. */
function listRivalsOf(polish: Polish, primer: u32, marksPtr: usize): u32 {
  const flanks = polish.flanks;
  const listPtr = marksPtr + MARKS_BYTES;
  const own = load<u64>(polish.wordsPtr + (primer << 3));
  let endPtr = listPtr;
  let probes = 0;
  for (let ptr = polish.sites.column(primer); ptr < polish.sites.column(primer + 1) && probes < MOST_PROBES; ptr += 8) {
    const room = roomAt(polish, ptr);
    if (room <= 0) continue;
    const flank = polish.flank(load<u32>(ptr));
    const first = probes++ === 0;
    memory.fill(marksPtr, 0, MARKS_BYTES);
    for (let site = 0; site < room; site++) {
      const word = flanks.word(flank, site);
      const mark = markOf(word);
      if (word === own || !hasBit(flanks.allowed(flank), site) || hasBit(marksPtr, mark)) continue;
      store<u8>(marksPtr + (mark >>> 3), u32(load<u8>(marksPtr + (mark >>> 3))) | (1 << (mark & 7)));
      if (!first) continue;
      store<u64>(endPtr, word);
      endPtr += 8;
    }
    let keptPtr = listPtr;
    for (let at = listPtr; at < endPtr; at += 8) {
      store<u64>(keptPtr, load<u64>(at));
      if (hasBit(marksPtr, markOf(load<u64>(at)))) keptPtr += 8;
    }
    endPtr = keptPtr;
    if (endPtr === listPtr) break;
  }
  const count = min(u32(endPtr - listPtr) >>> 3, polish.mostRivals);
  memory.copy(polish.rivals(primer), listPtr, count << 3);
  return count;
}

export function listRivals(polish: Polish, from: u32, to: u32, thread: u32): void {
  const marksPtr = polish.scratchPtr + thread * (MARKS_BYTES + 8 * polish.flanks.stride);
  for (let primer = from; primer < to; primer++) {
    store<u32>(polish.rivalCountsPtr + (primer << 2), listRivalsOf(polish, primer, marksPtr));
  }
}

function nearestSite(flanks: Flanks, flank: u32, word: u64): i32 {
  const basesPtr = flanks.bases(flank);
  const sites = flanks.budget(flank >>> 1) - 2 * flanks.k + 1;
  for (let at = 0; at < sites; at += 32) {
    // Of 32 sites at once, two bits each, those that begin as the word does.
    let differ: u64 = 0;
    for (let base = 0; base < min(flanks.k, 4); base++) {
      differ |= inline.always(loadBases(basesPtr, at + base)) ^ (((word >>> u64(2 * base)) & 3) * LOW_BITS);
    }
    for (let bits = ~(differ | (differ >>> 1)) & LOW_BITS; bits !== 0; bits &= bits - 1) {
      const site = at + (i32(ctz(bits)) >>> 1);
      if (site < sites && flanks.word(flank, site) === word && hasBit(flanks.allowed(flank), site))
        return site + flanks.k;
    }
  }
  return ABSENT;
}

/** Puts `word` in a primer's place. Returns the summed reaches of the targets concerned, or -1 if one is uncovered. */
export function substitute(polish: Polish, primer: u32, word: u64): f64 {
  const sites = polish.sites;
  const endPtr = sites.column(primer + 1);
  for (let ptr = sites.column(primer); ptr < endPtr; ptr += 8) {
    const reach = nearestSite(polish.flanks, polish.flank(load<u32>(ptr)), word);
    store<u16>(sites.reachPtr + (load<u32>(ptr, 4) << 1), reach);
  }
  let span: f64 = 0;
  for (let ptr = sites.column(primer); ptr < endPtr; ptr += 8) {
    const flank = load<u32>(ptr);
    const own = reachWithout(sites, flank, u32.MAX_VALUE);
    if (own + reachWithout(sites, flank ^ 1, u32.MAX_VALUE) > sites.budget(flank >>> 1)) return -1;
    span += own;
  }
  return span;
}
