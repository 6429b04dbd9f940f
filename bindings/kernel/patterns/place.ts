import { baseSet } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";
import type { Placements } from "../../model/sites.js";
import type { Flanks } from "../flanks/flanks.js";
import { PATTERN_WORDS, writePattern } from "./codec.js";

export type MatchRule = Pick<Settings, "mismatches" | "exactEnd">;

/** For each run of four bases at a site's 3' end, the primers that it does not rule out. */
function shortlists(primers: readonly string[], k: number, { mismatches, exactEnd }: MatchRule): number[][] {
  const lists: number[][] = Array.from({ length: 256 }, () => []);
  for (const [index, primer] of primers.entries()) {
    if (primer.length !== k) continue;
    const visit = (position: number, end: number, missed: number): void => {
      if (missed > (position <= exactEnd ? 0 : mismatches)) return;
      if (position === 4) return void lists[end].push(index);
      const set = baseSet(primer[k - 1 - position]);
      for (let base = 0; base < 4; base++) visit(position + 1, 4 * end + base, missed + ((~set >> base) & 1));
    };
    visit(0, 0, 0);
  }
  return lists;
}

/**
 * Each flank's nearest allowed site among those of primers that may be degenerate and may mismatch.
 * Of the primers that share a site, the first with the fewest mismatches gets it.
 */
export function placePatterns(flanks: Flanks, primers: readonly string[], rule: MatchRule): Promise<Placements> {
  const { kernel, k } = flanks;
  const { mismatches, exactEnd } = rule;
  const count = 2 * flanks.targetCount;
  const patterns = new Uint32Array(PATTERN_WORDS * primers.length);
  for (const [index, primer] of primers.entries()) writePattern(primer, patterns, PATTERN_WORDS * index);
  const lists = shortlists(primers, k, rule);
  const first = new Uint32Array(lists.length + 1);
  for (const [end, list] of lists.entries()) first[end + 1] = first[end] + list.length;

  return kernel.scoped(async () => {
    const task = {
      flanks: flanks.ptr,
      rule: kernel.struct("PatternRule", { k, mismatches, exactEnd }),
      patternsPtr: kernel.put(patterns),
      firstPtr: kernel.put(first),
      listPtr: kernel.put(Uint32Array.from(lists.flat())),
      primerPtr: kernel.reserve(4 * count),
      reachPtr: kernel.reserve(2 * count),
      mismatchesPtr: kernel.reserve(count),
      needsPtr: kernel.reserve(2 * count),
      scratchPtr: kernel.reserve(8 * flanks.layout.stride * kernel.threads),
    };
    await kernel.each("placePatternSites", [kernel.struct("PatternPlacing", task)], flanks.pass(4 + first[256] / 256));
    return {
      primer: kernel.i32(task.primerPtr, count).slice(),
      reach: kernel.u16(task.reachPtr, count).slice(),
      needs: kernel.u32(task.needsPtr, count / 2).slice(),
      ...(mismatches > 0 && { mismatches: kernel.u8(task.mismatchesPtr, count).slice() }),
    };
  });
}
