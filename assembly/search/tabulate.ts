// Turns a band into a site table. Candidates are numbered in the order they first appear, so that the table does not
// depend on how threads shared the indexing.
import { Band, HIT_BYTES, Hit } from "../greedy/band";
import { ABSENT } from "../greedy/goal";
import { Sites } from "./sites";

@unmanaged
export class Tabulation {
  band!: Band;
  sites!: Sites;
  /** u32 a row of the table: its target. */
  targetsPtr: usize;
  /** u32 a primer of the band: how many flanks it binds, or once it is a candidate, the complement of its number. */
  marksPtr: usize;
  /** u64 a candidate. */
  wordsPtr: usize;
  /** A primer that binds fewer flanks than this is listed only as a flank's nearest site. */
  fewestFlanks: u32;
}

/** The first hit of a target's row, or 0 for a covered target, which has none. */
function rowOf(band: Band, target: u32): usize {
  const state = band.goal.state(target);
  return state.left | state.right ? state.rowPtr : 0;
}

export function countBoundFlanks(work: Tabulation, from: u32, to: u32, _thread: u32): void {
  for (let row = from; row < to; row++) {
    const target = load<u32>(work.targetsPtr + (row << 2));
    for (let ptr = rowOf(work.band, target); ptr && changetype<Hit>(ptr).target === target; ptr += HIT_BYTES) {
      const hit = changetype<Hit>(ptr);
      const markPtr = work.marksPtr + (hit.primer << 2);
      store<u32>(markPtr, load<u32>(markPtr) + u32(hit.left !== ABSENT) + u32(hit.right !== ABSENT));
    }
  }
}

/** Has a word listed however few flanks it binds. */
export function requireWord(work: Tabulation, word: u64): void {
  const primer = work.band.primers.find(word);
  if (primer >= 0) store<u32>(work.marksPtr + (primer << 2), work.fewestFlanks);
}

/** Lists one flank's sites from place `first` on, nearest first, and returns the place after them. */
function listFlank(work: Tabulation, target: u32, side: u32, first: u32): u32 {
  const sites = work.sites;
  let end = first;
  for (let ptr = rowOf(work.band, target); ptr && changetype<Hit>(ptr).target === target; ptr += HIT_BYTES) {
    const hit = changetype<Hit>(ptr);
    const reach = i32(side ? hit.right : hit.left);
    if (reach === ABSENT) continue;
    // Only a primer that binds the left flank too is out of order.
    let at = end++;
    for (; at > first && sites.reach(at - 1) > reach; at--) {
      store<u16>(sites.reachPtr + (at << 1), sites.reach(at - 1));
      store<u32>(sites.candidatePtr + (at << 2), sites.candidate(at - 1));
    }
    store<u16>(sites.reachPtr + (at << 1), reach);
    store<u32>(sites.candidatePtr + (at << 2), hit.primer);
  }
  let kept = first;
  for (let at = first; at < end; at++) {
    const primer = sites.candidate(at);
    const markPtr = work.marksPtr + (primer << 2);
    if (load<u32>(markPtr) < work.fewestFlanks && at > first) continue;
    if (load<i32>(markPtr) >= 0) {
      store<u64>(work.wordsPtr + (sites.candidates << 3), work.band.primers.word(primer));
      store<u32>(markPtr, ~sites.candidates++);
    }
    store<u16>(sites.reachPtr + (kept << 1), sites.reach(at));
    store<u32>(sites.candidatePtr + (kept++ << 2), ~load<u32>(markPtr));
  }
  return kept;
}

/** Must be run on the rows in order. */
export function tabulateRows(work: Tabulation, from: u32, to: u32, _thread: u32): void {
  const sites = work.sites;
  for (let flank = 2 * from; flank < 2 * to; flank++) {
    const target = load<u32>(work.targetsPtr + ((flank >>> 1) << 2));
    store<u32>(sites.firstPtr + (flank << 2), listFlank(work, target, flank & 1, sites.first(flank)), 4);
  }
}
