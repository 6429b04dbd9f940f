// Finds each flank's nearest site among those of a list of patterns, by trying its sites outward.
import { hasBit, reverseBases } from "../lib/bits";
import { Flanks } from "../lib/flanks";
import { endLanes, PatternRule, patternAt } from "./pattern";

@unmanaged
export class PatternPlacing {
  flanks: Flanks;
  rule: PatternRule;
  patternsPtr: usize;
  /** u32 for each value of a word's top byte, and one more: where the patterns that may bind it start in the list. */
  firstPtr: usize;
  listPtr: usize;
  /** For each flank: an i32 pattern or -1, a u16 reach and a u8 count of mismatches. */
  primerPtr: usize;
  reachPtr: usize;
  mismatchesPtr: usize;
  /** u32 a target: the fewest leading patterns that cover it, or 0. */
  needsPtr: usize;
  /** For each thread, a u32 for each site of two flanks. */
  scratchPtr: usize;
}

const NONE = u32.MAX_VALUE;

/** Also writes, for each site, the first pattern that binds it or a nearer one. */
function placeFlank(task: PatternPlacing, flank: u32, earliestPtr: usize): void {
  const flanks = task.flanks;
  const budget = flanks.budget(flank >>> 1);
  const end = endLanes(task.rule.exactEnd);
  let earliest = NONE;
  let primer = -1;
  let reach = budget;
  let fewest = 0;
  for (let site = 0; site + 2 * flanks.k <= budget; site++) {
    if (hasBit(flanks.allowed(flank), site)) {
      const word = reverseBases(flanks.word(flank, site));
      const firstPtr = task.firstPtr + (u32(word >>> 56) << 2);
      const before = earliest;
      for (let at = load<u32>(firstPtr); at < load<u32>(firstPtr, 4); at++) {
        const index = load<u32>(task.listPtr + (at << 2));
        if (index >= before) break;
        const missed = patternAt(task.patternsPtr, index).misses(word);
        const count = i32(popcnt(missed));
        if (count > task.rule.mismatches || (missed & end) !== 0) continue;
        earliest = min(earliest, index);
        if (before !== NONE || (primer >= 0 && count >= fewest)) continue;
        primer = index;
        reach = site + flanks.k;
        fewest = count;
      }
    }
    store<u32>(earliestPtr + (site << 2), earliest);
  }
  store<i32>(task.primerPtr + (flank << 2), primer);
  store<u16>(task.reachPtr + (flank << 1), reach);
  store<u8>(task.mismatchesPtr + flank, fewest);
}

export function placePatternSites(task: PatternPlacing, from: u32, to: u32, thread: u32): void {
  const flanks = task.flanks;
  const leftPtr = task.scratchPtr + thread * (flanks.stride << 3);
  const rightPtr = leftPtr + (flanks.stride << 2);
  for (let target = from; target < to; target++) {
    placeFlank(task, target << 1, leftPtr);
    placeFlank(task, (target << 1) + 1, rightPtr);
    const last = flanks.budget(target) - 2 * flanks.k;
    let needed = NONE;
    for (let site = 0; site <= last; site++) {
      needed = min(needed, max(load<u32>(leftPtr + (site << 2)), load<u32>(rightPtr + ((last - site) << 2))));
    }
    store<u32>(task.needsPtr + (target << 2), needed + 1);
  }
}
