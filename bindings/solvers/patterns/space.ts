// The problem as the pattern searches see it: targets as in a SiteTable, and sites indexed by primer length.
import type { Flanks } from "../../kernel/flanks/flanks.js";
import { type Candidate, compareCandidates, flankOf, reachOf } from "../../kernel/patterns/candidate.js";
import { enumeratePatterns } from "../../kernel/patterns/enumerate.js";
import { PatternIndex, type PatternRule } from "../../kernel/patterns/pattern-index.js";
import { SiteList, type Stretch } from "../../kernel/patterns/sites.js";
import type { Kernel } from "../../kernel/runtime/kernel.js";
import type { SiteTable } from "../../model/sites.js";
import { PatternCover } from "./pattern-cover.js";

/** Where the sites of one primer length come from. */
export interface Layer {
  flanks: Flanks;
  stretches: readonly Stretch[];
  rule: PatternRule;
}

export interface SpaceShape extends Pick<SiteTable, "budget" | "start"> {
  /** False where any site covers its target. */
  withReach: boolean;
  /** Whether to try listing all candidates. */
  enumerate: boolean;
}

/** Keeps the first in tie order of the candidates that have the same sites, and puts them in that order. */
export function distinct(candidates: Candidate[]): Candidate[] {
  const seen = new Map<number, Uint32Array>();
  return candidates.sort(compareCandidates).filter(({ keys }) => {
    let hash = 0;
    for (const key of keys) hash = Math.imul(hash ^ key ^ (hash >>> 15), 0x9e3779b1);
    const other = seen.get(hash >> 1);
    if (other?.length === keys.length && other.every((key, at) => key === keys[at])) return false;
    seen.set(hash >> 1, keys);
    return true;
  });
}

export class Space {
  readonly indexes: PatternIndex[] = [];
  /** By flank, the plain primer of its nearest site. */
  readonly nearest: Map<number, string> = new Map();
  /** Where enumeration was cheap: candidates in tie order, among which is one as good as any other primer. */
  complete?: Candidate[];

  private constructor(
    readonly kernel: Kernel,
    readonly shape: SpaceShape,
  ) {}

  /** Takes kernel memory, which the caller frees. */
  static async open(layers: readonly Layer[], shape: SpaceShape): Promise<Space> {
    const space = new Space(layers[0].flanks.kernel, shape);
    let shared: Candidate[] | undefined = shape.enumerate ? [] : undefined;
    const leading = new Set<string>();
    for (const { flanks, stretches, rule } of layers) {
      const { list, nearest } = await SiteList.collect(flanks, stretches, shape.withReach);
      for (const [flank, primer] of nearest) if (!space.nearest.has(flank)) space.nearest.set(flank, primer);
      const more: Candidate[] | undefined = shared && (await enumeratePatterns(list, rule));
      shared = more && shared?.concat(more);
      if (shared) for (const primer of await list.leadingPrimers()) leading.add(primer);
      space.indexes.push(new PatternIndex(...(await list.sort()), rule));
    }
    if (!shared) return space;
    for (const primer of leading) {
      shared.push(space.candidate(primer));
      await space.kernel.job.yield();
    }
    space.complete = distinct(shared);
    return space;
  }

  get siteCount(): number {
    return this.indexes.reduce((sum, { all }) => sum + all.count, 0);
  }

  indexOf(sequence: string): PatternIndex {
    return this.indexes[sequence.length - this.indexes[0].k];
  }

  candidate(sequence: string): Candidate {
    return this.indexOf(sequence).candidate(sequence);
  }

  coverState(primers: readonly Candidate[] = []): PatternCover {
    const state = new PatternCover(this.shape);
    for (const primer of primers) state.add(primer);
    return state;
  }

  table(candidates: readonly Candidate[]): SiteTable {
    const { budget, start } = this.shape;
    const first = new Uint32Array(start.length + 1);
    for (const { keys } of candidates) for (const key of keys) first[flankOf(key) + 1]++;
    for (let flank = 0; flank < start.length; flank++) first[flank + 1] += first[flank];
    const next = first.slice();
    const entries = new Float64Array(first[start.length]);
    for (const [index, { keys }] of candidates.entries()) {
      for (const key of keys) entries[next[flankOf(key)]++] = reachOf(key) * 2 ** 32 + index;
    }
    for (let flank = 0; flank < start.length; flank++) entries.subarray(first[flank], first[flank + 1]).sort();
    const candidate = new Uint32Array(entries.length);
    const reach = new Uint16Array(entries.length);
    for (let at = 0; at < entries.length; at++) {
      candidate[at] = entries[at] >>> 0;
      reach[at] = entries[at] / 2 ** 32;
    }
    return { candidateCount: candidates.length, budget, start, first, candidate, reach };
  }
}
