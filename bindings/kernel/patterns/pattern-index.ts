import { degeneracyOf } from "../../model/dna.js";
import type { Settings } from "../../model/settings.js";
import { PATTERN_BYTES } from "../generated/patterns.js";
import type { Kernel } from "../runtime/kernel.js";
import { type Candidate, flankOf } from "./candidate.js";
import { PATTERN_WORDS, writePattern } from "./codec.js";
import type { SiteList } from "./sites.js";

/** Which primers there are, and where they bind. */
export interface PatternRule extends Pick<Settings, "degeneracy" | "mismatches" | "exactEnd"> {
  /** The kernel's sequence filters, or 0 where there are none. */
  filtersPtr: number;
}

/** Looks up the sites of primers of one length. */
export class PatternIndex {
  readonly kernel: Kernel;
  readonly k: number;
  readonly rulePtr: number;
  private readonly patternPtr: number;
  private readonly foundPtr: number;
  private readonly queryPtr: number;
  private asked: string = "";

  /** `all` is sorted. `live` is room for those of its sites that still matter. */
  constructor(
    readonly all: SiteList,
    readonly live: SiteList,
    readonly rule: PatternRule,
  ) {
    const { kernel, k, count } = all;
    this.kernel = kernel;
    this.k = k;
    this.rulePtr = kernel.struct("PatternRule", { k, ...rule });
    this.patternPtr = kernel.reserve(PATTERN_BYTES);
    this.foundPtr = kernel.reserve(4 * count);
    const { patternPtr: pattern, foundPtr } = this;
    this.queryPtr = kernel.struct("NearQuery", { pattern, foundPtr, capacity: count });
  }

  /** Whether every plain primer of a mixture passes the sequence filters. */
  accepts(sequence: string): boolean {
    writePattern(sequence, this.kernel.u32(this.patternPtr, PATTERN_WORDS));
    return this.kernel.exports.acceptsMixture(this.rulePtr, this.patternPtr);
  }

  /** The indices in `sites` of those with at most `radius` mismatches. The next call overwrites the array. */
  near(sites: SiteList, sequence: string, radius: number, exactEnd: number): Uint32Array {
    const { kernel, queryPtr } = this;
    const asked = `${sites.ptr} ${radius} ${exactEnd}`;
    if (asked !== this.asked) {
      kernel.write("NearQuery", queryPtr, { sites: sites.ptr, radius, bucketRadius: radius, exactEnd });
    }
    this.asked = asked;
    writePattern(sequence, kernel.u32(this.patternPtr, PATTERN_WORDS));
    return kernel.u32(this.foundPtr, kernel.exports.findNear(queryPtr));
  }

  candidate(sequence: string, mismatches: number = this.rule.mismatches): Candidate {
    const siteKeys = this.all.keys();
    const keys = this.near(this.all, sequence, mismatches, this.rule.exactEnd);
    for (let at = 0; at < keys.length; at++) keys[at] = siteKeys[keys[at]];
    keys.sort();
    let count = 0;
    for (const key of keys) if (count === 0 || flankOf(key) !== flankOf(keys[count - 1])) keys[count++] = key;
    return { sequence, degeneracy: degeneracyOf(sequence), keys: keys.slice(0, count) };
  }
}
