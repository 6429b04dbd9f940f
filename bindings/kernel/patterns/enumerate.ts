import { degeneracyOf } from "../../model/dna.js";
import { PATTERN_BYTES } from "../generated/patterns.js";
import type { Candidate } from "./candidate.js";
import { PATTERN_WORDS, readPattern } from "./codec.js";
import type { PatternRule } from "./pattern-index.js";
import type { SiteList } from "./sites.js";

/** Enumeration is cheap while it takes at most this many steps, each about 3 ns, and its list fits in these bytes. */
const MOST_STEPS = 200_000_000;
const MOST_BYTES = 12 * 2 ** 20;
/** How many of the sets of bases of each size, 1 to 4, hold a given base. */
const SETS_WITH_BASE = [1, 3, 3, 1];

/** About the steps that random sites would take while their lists are still long. It spares hopeless attempts. */
function leastSteps(count: number, k: number, { degeneracy, mismatches, exactEnd }: PatternRule): number {
  /** How many patterns so far bind one site, by four times their degeneracy plus their mismatches. */
  let patterns = new Map([[4, 1]]);
  let steps = 0;
  for (let position = 0; position < k && 4 ** position < count; position++) {
    const next = new Map<number, number>();
    const add = (kind: number, more: number): unknown => next.set(kind, (next.get(kind) ?? 0) + more);
    for (const [kind, ways] of patterns) {
      for (const [narrower, sets] of SETS_WITH_BASE.entries()) {
        const wider = (kind >> 2) * (narrower + 1);
        if (wider > degeneracy) break;
        add(4 * wider + (kind & 3), ways * sets);
        if (position >= exactEnd && (kind & 3) < mismatches)
          add(4 * wider + (kind & 3) + 1, ways * (SETS_WITH_BASE[narrower + 1] ?? 0));
      }
    }
    patterns = next;
    for (const ways of patterns.values()) steps += count * ways;
  }
  return steps;
}

/**
 * Every primer that binds two or more flanks of a list in key order and has no base that all its sites lack,
 * or undefined where that is not cheap.
 */
export async function enumeratePatterns(sites: SiteList, rule: PatternRule): Promise<Candidate[] | undefined> {
  const { kernel, k, count } = sites;
  if (leastSteps(count, k, rule) > MOST_STEPS) return undefined;
  return kernel.scoped(async () => {
    const listBytes = 4 * Math.min((k + 2) * count, 4 * count + 2 ** 22);
    const listsPtr = kernel.reserve(listBytes);
    const outPtr = kernel.reserve(MOST_BYTES);
    const taskPtr = kernel.struct("PatternEnumeration", {
      rule: kernel.struct("PatternRule", { k, ...rule }),
      sites: sites.ptr,
      pattern: kernel.alloc(PATTERN_BYTES),
      listsPtr,
      listsEnd: listsPtr + listBytes,
      outPtr,
      outEnd: outPtr + MOST_BYTES,
      work: MOST_STEPS,
    });
    for (let set = 1; set < 16; set++) {
      if (!kernel.exports.enumeratePatterns(taskPtr, set)) return undefined;
      await kernel.job.yield();
    }
    const out = kernel.u32(outPtr, (kernel.read("PatternEnumeration", taskPtr).outPtr - outPtr) / 4).slice();
    const found: Candidate[] = [];
    for (let at = 0; at < out.length; ) {
      const sequence = readPattern(out, at, k);
      const first = at + PATTERN_WORDS + 1;
      at = first + out[first - 1];
      found.push({ sequence, degeneracy: degeneracyOf(sequence), keys: out.subarray(first, at) });
      if (found.length % 4096 === 0) await kernel.job.yield();
    }
    return found;
  });
}
