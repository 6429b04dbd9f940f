// Finds where a list of primers binds each target: one pass over its sites, with no index.
import { Flanks } from "../lib/flanks";
import { siftSites, WordSet } from "../lib/word-set";

export const PLACING_BYTES = 20;

@unmanaged
export class Placing {
  flanks!: Flanks;
  primers!: WordSet;
  /** The flanks' clean or allowed mask. */
  maskPtr: usize;
  /** i32 a flank: the primer of its nearest site, or -1. */
  primerPtr: usize;
  /** u16 a flank. */
  reachPtr: usize;
  /** u32 a target: the fewest leading primers that cover it, or 0. */
  needsPtr: usize;
  /** PLACING_BYTES a site of one flank, for each thread. */
  scratchPtr: usize;
}

/** Lists, as (reach, primer) pairs, each site whose primer comes earlier than those of all nearer sites. */
function listSteps(placing: Placing, flank: u32, stepsPtr: usize): usize {
  const flanks = placing.flanks;
  const primers = placing.primers;
  const maskPtr = placing.maskPtr + flank * (flanks.stride >>> 3);
  const sites = flanks.budget(flank >>> 1) - 2 * flanks.k + 1;
  const listPtr = stepsPtr + 8 * flanks.stride;
  const lastPtr = siftSites(primers, flanks.bases(flank), maskPtr, sites, listPtr);
  let endPtr = stepsPtr;
  let earliest = u32.MAX_VALUE;
  for (let ptr = listPtr; ptr < lastPtr; ptr += 2) {
    const site = i32(load<u16>(ptr));
    const primer = u32(primers.find(flanks.word(flank, site)));
    if (primer >= earliest) continue;
    earliest = primer;
    store<i32>(endPtr, site + flanks.k);
    store<u32>(endPtr, primer, 4);
    endPtr += 8;
  }
  const bound = endPtr !== stepsPtr;
  store<u16>(placing.reachPtr + (flank << 1), bound ? load<i32>(stepsPtr) : flanks.budget(flank >>> 1));
  store<i32>(placing.primerPtr + (flank << 2), bound ? load<i32>(stepsPtr, 4) : -1);
  return endPtr;
}

export function placeWords(placing: Placing, from: u32, to: u32, thread: u32): void {
  const leftPtr = placing.scratchPtr + thread * placing.flanks.stride * PLACING_BYTES;
  for (let target = from; target < to; target++) {
    const rightPtr = listSteps(placing, 2 * target, leftPtr);
    let right = listSteps(placing, 2 * target + 1, rightPtr) - 8;
    const budget = placing.flanks.budget(target);
    let last = u32.MAX_VALUE;
    for (let left = leftPtr; left < rightPtr; left += 8) {
      while (right >= rightPtr && load<i32>(left) + load<i32>(right) > budget) right -= 8;
      if (right >= rightPtr) last = min(last, max(load<u32>(left, 4), load<u32>(right, 4)));
    }
    store<u32>(placing.needsPtr + (target << 2), last + 1);
  }
}
