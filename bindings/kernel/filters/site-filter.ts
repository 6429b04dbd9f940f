import { wordOf } from "../../model/dna.js";
import type { Loci, ReferenceSample } from "../../model/loci.js";
import type { Settings } from "../../model/settings.js";
import type { Flanks } from "../flanks/flanks.js";
import { TALLY_BYTES } from "../generated/filters.js";
import type { Kernel } from "../runtime/kernel.js";
import { findRepeats, REPEAT_LENGTH } from "./repeats.js";
import { putRules, putWordSet } from "./rules.js";

/** In the order of `Fault` in assembly/filters/rules.ts. */
const FAULTS = [
  "lowGc",
  "highGc",
  "run",
  "dinucleotideRun",
  "repeat",
  "lowTm",
  "highTm",
  "gcClamp",
  "hairpin",
  "padding",
  "mask",
  "variant",
  "panelVariant",
  "lowercase",
  "excluded",
] as const;
/** A tally has a slot for each fault, then these. */
const [CLEAN, PANEL_WORDS] = [FAULTS.length, FAULTS.length + 1];
const TALLY_SLOTS = TALLY_BYTES / 8;
const [SHORTEST, LONGEST] = [4, 32];

export type Fault = (typeof FAULTS)[number];

/** Judges primers of 4 to 32 bases. */
export interface AnyLength {
  /** The faults of the clean site of `length` bases whose 3' end lies `site` bases from its target. */
  faultsOf(flank: number, site: number, length: number): readonly Fault[];
  /** The faults of a plain primer's sequence alone. */
  faultsOfPrimer(plainPrimer: string): readonly Fault[];
}

/** The sites that there were, and how many each fault removed first. */
export interface Tally {
  sites: number;
  removed: Map<Fault, number>;
}

/** Positions of the loci's packed sequence. */
export type Range = [from: number, to: number];

export interface Masks {
  mask?: Iterable<Range>;
  variant?: Iterable<Range>;
  panelVariant?: readonly Range[];
  lowercase: boolean;
}

export interface SiteFilterInput {
  sample?: ReferenceSample;
  /** Plain primers of the settings' length. */
  kept?: readonly string[];
  excluded?: readonly string[];
}

function tallyOf(totals: Float64Array): Tally {
  return { sites: totals[CLEAN], removed: new Map(FAULTS.map((fault, at) => [fault, totals[at]])) };
}

function faultsIn(bits: number): Fault[] {
  return FAULTS.filter((_, fault) => (bits >> fault) & 1);
}

/** Allocates one bit for each of `length` bases, set within `ranges`. */
function putRanges(kernel: Kernel, length: number, ranges: Iterable<Range>): number {
  const words = Math.ceil(length / 32);
  const ptr = kernel.alloc(4 * words);
  const bits = kernel.u32(ptr, words);
  for (const [from, to] of ranges) {
    for (let at = from; at < to; at += 32 - (at % 32)) bits[at >>> 5] |= (-1 >>> Math.max(0, 32 - to + at)) << at;
  }
  return ptr;
}

/** The filters of one job, in kernel memory. */
export class SiteFilter {
  private panelVariants: number = 0;
  /** A `FilterRules` for each length, and a `Lengths` once sites have been filtered by those. */
  private rulesPtr: number = 0;
  private lengthsPtr: number = 0;
  /** The least that a target's two reaches may sum to. */
  leastOf: (target: number) => number = () => 0;

  private constructor(
    private readonly kernel: Kernel,
    /** A `FilterRules`, for `acceptsWord` in assembly/filters/rules.ts. */
    readonly ptr: number,
    /** Nanoseconds a site. */
    private readonly cost: number,
  ) {}

  static async create(kernel: Kernel, settings: Settings, input: SiteFilterInput = {}): Promise<SiteFilter> {
    const { sample, kept = [], excluded = [] } = input;
    const { primerLength: k, maxRepeat, minTm, maxTm, hairpinLimit } = settings;
    const repeatLength = Math.min(k, REPEAT_LENGTH);
    const repeatsPtr = sample && maxRepeat ? await findRepeats(kernel, sample, repeatLength, maxRepeat) : 0;
    const ptr = putRules(kernel, settings, {
      repeatsPtr,
      repeatMask: 4 ** repeatLength - 1,
      kept: putWordSet(kernel, k, kept),
      excluded: putWordSet(kernel, k, excluded),
      masksPtr: kernel.alloc(16),
    });
    const melting = minTm !== undefined || maxTm !== undefined;
    const bySite =
      (melting ? 4 : 0) + (hairpinLimit === undefined ? 0 : (k * k) / 2) + (kept[0] || excluded[0] ? 1 : 0);
    return new SiteFilter(kernel, ptr, 0.5 + (repeatsPtr ? 1 : 0) + bySite);
  }

  get hasLengths(): boolean {
    return this.lengthsPtr !== 0;
  }

  useMasks({ targets, offset, sequence }: Loci, { mask, variant, panelVariant, lowercase }: Masks): void {
    if (!(mask || variant || panelVariant || lowercase)) return;
    const { kernel } = this;
    const edgesPtr = kernel.reserve(8 * targets.count);
    const edges = kernel.u32(edgesPtr, 2 * targets.count);
    for (let target = 0; target < targets.count; target++) {
      edges[2 * target] = offset[target];
      edges[2 * target + 1] = offset[target] + targets.end[target] - targets.start[target];
    }
    const painted = [mask, variant, panelVariant].map((ranges) =>
      ranges ? putRanges(kernel, sequence.length, ranges) : 0,
    );
    const masksPtr = kernel.put(Uint32Array.of(...painted, lowercase ? (sequence.lowercasePtr ?? 0) : 0));
    kernel.write("FilterRules", this.ptr, { edgesPtr, masksPtr });
    this.panelVariants = panelVariant?.length ?? 0;
  }

  /**
   * Gives the allowed sites a mask of their own.
   *
   * A primer that is chosen for a good site binds at its other sites too, and one of those may lie on a variant of
   * the panel and be some target's nearest. So such words are dropped everywhere, if that leaves most sites.
   */
  async sift(flanks: Flanks): Promise<Tally> {
    const { kernel } = this;
    flanks.layout.allowedPtr = kernel.reserve((flanks.targetCount * flanks.layout.stride) / 4);
    kernel.write("Flanks", flanks.ptr, flanks.layout);
    const words = 4 ** Math.min(flanks.k, REPEAT_LENGTH);
    // A variant lies under k words of each strand. With more of those than there are words, most would be dropped.
    if (this.panelVariants > 0 && 2 * flanks.k * this.panelVariants <= words) {
      const { repeatsPtr } = kernel.read("FilterRules", this.ptr);
      const panelWordsPtr = kernel.alloc(words / 8);
      if (repeatsPtr) kernel.u8(panelWordsPtr, words / 8).set(kernel.u8(repeatsPtr, words / 8));
      kernel.write("FilterRules", this.ptr, { panelWordsPtr });
      await kernel.each("markPanelWords", [this.ptr, flanks.ptr], flanks.pass(0.5));
    }
    const filter = (talliesPtr: number): Promise<void> => {
      const onShare = (share: number): void => kernel.job.report("filtering", share);
      return kernel.each("filterFlanks", [this.ptr, flanks.ptr, talliesPtr], { ...flanks.pass(this.cost), onShare });
    };
    let totals = await this.tally(filter);
    const left = FAULTS.reduce((sites, _, fault) => sites - totals[fault], totals[CLEAN] - totals[PANEL_WORDS]);
    if (totals[PANEL_WORDS] > left) {
      kernel.write("FilterRules", this.ptr, { panelWordsPtr: 0 });
      totals = await this.tally(filter);
    }
    totals[FAULTS.indexOf("panelVariant")] += totals[PANEL_WORDS];
    return tallyOf(totals);
  }

  /**
   * As `sift`, for the candidates of a `Lengths`, after `anyLength`. `nearest` has two reaches for each flank: that of
   * its nearest candidate and that of its nearest allowed one.
   */
  async siftLengths(flanks: Flanks, lengthsPtr: number): Promise<Tally & { nearest: Uint16Array }> {
    const { kernel } = this;
    this.lengthsPtr = lengthsPtr;
    kernel.write("Lengths", lengthsPtr, { rulesPtr: this.rulesPtr });
    flanks.layout.allowedPtr = kernel.alloc((flanks.targetCount * flanks.layout.stride) / 4);
    kernel.write("Flanks", flanks.ptr, flanks.layout);
    return kernel.scoped(async () => {
      const reachPtr = kernel.reserve(8 * flanks.targetCount);
      const onShare = (share: number): void => kernel.job.report("filtering", 0.5 + share / 2);
      const size = { ...flanks.pass(20 + this.cost), onShare };
      const totals = await this.tally((talliesPtr) =>
        kernel.each("filterLengths", [lengthsPtr, flanks.ptr, talliesPtr, reachPtr], size),
      );
      return { ...tallyOf(totals), nearest: kernel.u16(reachPtr, 4 * flanks.targetCount).slice() };
    });
  }

  private tally(filter: (talliesPtr: number) => Promise<void>): Promise<Float64Array> {
    const { kernel } = this;
    return kernel.scoped(async () => {
      const talliesPtr = kernel.alloc(8 * TALLY_SLOTS * kernel.threads);
      await filter(talliesPtr);
      const totals = new Float64Array(TALLY_SLOTS);
      kernel.u64(talliesPtr, TALLY_SLOTS * kernel.threads).forEach((count, at) => {
        totals[at % TALLY_SLOTS] += Number(count);
      });
      return totals;
    });
  }

  /**
   * For each of `targets`, the faults of its least bad pair of clean sites; equal lists are the same object.
   * With `relax`, such sites become allowed unless the faults include "excluded".
   */
  async rescue(flanks: Flanks, targets: readonly number[], relax: boolean): Promise<Fault[][]> {
    const lists: Fault[][] = [];
    return Array.from(await this.bestPairs(flanks, targets, 0, relax), (bits) => (lists[bits] ??= faultsIn(bits)));
  }

  /** Allows the least bad sites of those `targets` that only the panel's variants cost. Returns the others. */
  async waivePanelVariants(flanks: Flanks, targets: readonly number[]): Promise<readonly number[]> {
    if (this.panelVariants === 0) return targets;
    const barred = 2 ** FAULTS.length - 1 - 2 ** FAULTS.indexOf("panelVariant");
    const faults = await this.bestPairs(flanks, targets, barred, true);
    return targets.filter((_, at) => faults[at] & barred);
  }

  private bestPairs(flanks: Flanks, targets: readonly number[], barred: number, relax: boolean): Promise<Uint32Array> {
    const { kernel } = this;
    return kernel.scoped(async () => {
      const listPtr = kernel.put(Uint32Array.from(targets));
      const rescuePtr = kernel.struct("Rescue", {
        flanks: flanks.ptr,
        rules: this.hasLengths ? 0 : this.ptr,
        lengths: this.lengthsPtr,
        listPtr,
        leastPtr: kernel.put(Uint16Array.from(targets, this.leastOf)),
        scratchPtr: kernel.reserve(8 * flanks.layout.stride * kernel.threads),
        barred,
        relax: Number(relax),
      });
      await kernel.each("rescueTargets", [rescuePtr], flanks.pass(20 + this.cost, targets.length));
      return kernel.u32(listPtr, targets.length).slice();
    });
  }

  /**
   * Returns a judge of sites of any length, which takes no more kernel memory. Call it after `useMasks`.
   * Where `sift` has run, its own rules judge the flanks' length. A site shorter than the counted words is never a repeat. `excluded` are plain primers of any lengths.
   */
  anyLength(flanks: Flanks, settings: Settings, excluded: readonly string[] = []): AnyLength {
    const { kernel } = this;
    const { k, repeatsPtr, repeatMask, masksPtr, edgesPtr } = kernel.read("FilterRules", this.ptr);
    const rulesPtrs = new Uint32Array(LONGEST + 1);
    for (let length = SHORTEST; length <= LONGEST; length++) {
      const tables = {
        repeatsPtr: length < Math.min(k, REPEAT_LENGTH) ? 0 : repeatsPtr,
        repeatMask,
        masksPtr,
        edgesPtr,
        excluded: putWordSet(
          kernel,
          length,
          excluded.filter((primer) => primer.length === length),
        ),
      };
      const isOwn = length === flanks.k && flanks.layout.allowedPtr !== flanks.layout.cleanPtr;
      rulesPtrs[length] = isOwn ? this.ptr : putRules(kernel, { ...settings, primerLength: length }, tables);
    }
    this.rulesPtr = kernel.put(rulesPtrs);
    const { siteFaults, wordFaults } = kernel.exports;
    const lists: Fault[][] = [];
    const listOf = (bits: number): Fault[] => (lists[bits] ??= faultsIn(bits));
    return {
      faultsOf: (flank, site, length) => listOf(siteFaults(rulesPtrs[length], flanks.ptr, flank, site)),
      faultsOfPrimer: (primer) => listOf(wordFaults(rulesPtrs[primer.length], wordOf(primer))),
    };
  }
}
