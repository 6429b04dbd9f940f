// Scores listed words and draws the best for each flank (assembly/multiplex/shortlist.ts).
import type { PackedSequence } from "../../model/loci.js";
import type { SiteTable } from "../../model/sites.js";
import type { Conditions } from "../../thermo/nearest-neighbour.js";
import { putFoldings } from "../dimers/hairpins.js";
import { NONE, RISK_BASES } from "../generated/multiplex.js";
import type { Fields } from "../runtime/arena.js";
import type { Kernel } from "../runtime/kernel.js";
import { putStructs } from "./problem.js";

/** The bases of a counted stretch, which make a table of 2 MB, and of the sample that are counted, a block at a time. */
const STRETCH = 11;
const COUNTED = { bases: 2 ** 23, block: 2 ** 16 };
const LONGEST_WORD = 32;

export type Group = Omit<Fields<"DrawGroup">, "outPtr">;

export interface Words {
  table: SiteTable;
  words: BigUint64Array;
  lengths: Uint8Array | number;
}

/** The risk of a dimer by stretch of RISK_BASES, where a word ends in it and where it holds it anywhere. */
export interface Risks {
  ends: Float32Array;
  bodies: Float32Array;
}

export class WordDrawer {
  private readonly ptr: number;
  private readonly risksPtr: number;

  /** The kernel memory that it takes must stay for as long as it is used. */
  constructor(
    private readonly kernel: Kernel,
    sample: PackedSequence,
    weights: Pick<Fields<"Scoring">, "dimerWeight" | "preferred" | "longScore">,
  ) {
    const counted = Math.min(sample.length, COUNTED.bases);
    this.risksPtr = kernel.alloc(8 * 4 ** RISK_BASES);
    this.ptr = kernel.struct("Scoring", {
      countsPtr: kernel.alloc(4 ** STRETCH / 2),
      stretch: STRETCH,
      floor: 1 + (2 * counted) / 4 ** STRETCH,
      endRisksPtr: this.risksPtr,
      bodyRisksPtr: this.risksPtr + 4 * 4 ** RISK_BASES,
      ...weights,
    });
    for (let done = 0; done < counted; done += COUNTED.block) {
      const from = Math.floor((done * sample.length) / counted);
      kernel.exports.countSample(
        this.ptr,
        sample.basesPtr,
        sample.unknownPtr,
        from,
        Math.min(sample.length, from + COUNTED.block),
      );
    }
  }

  set risks({ ends, bodies }: Risks) {
    this.kernel.f32(this.risksPtr, 2 * ends.length).set([...ends, ...bodies]);
  }

  /**
   * Each group's words, best first, with FOLDS set where a hairpin melts above `hairpins.tm`. `scores` has each word's
   * penalty, and gets its whole score.
   */
  draw(
    { table, words, lengths }: Words,
    scores: Float32Array,
    groups: readonly Group[],
    hairpins?: { tm: number; conditions: Conditions },
  ): Promise<Uint32Array[]> {
    const { kernel } = this;
    return kernel.scoped(async () => {
      const scoresPtr = kernel.put(scores);
      const lengthsPtr = kernel.put(typeof lengths === "number" ? new Uint8Array(words.length).fill(lengths) : lengths);
      kernel.write("Scoring", this.ptr, { wordsPtr: kernel.put(words), lengthsPtr, scoresPtr });
      await kernel.each("scoreWords", [this.ptr], { count: words.length, cost: 50 });
      const sitesOf = (flank: number): number => table.first[flank + 1] - table.first[flank];
      const mostSites = groups.reduce((most, { left, right }) => Math.max(most, sitesOf(left) + sitesOf(right)), 0);
      const scratchBytes = 128 * Math.ceil(mostSites / 16);
      const drawPtr = kernel.struct("Draw", {
        scoring: this.ptr,
        firstPtr: kernel.put(table.first),
        candidatePtr: kernel.put(table.candidate),
        reachPtr: kernel.put(table.reach),
        foldingsPtr: hairpins && putFoldings(kernel, hairpins.conditions, LONGEST_WORD, LONGEST_WORD),
        hairpinTm: hairpins?.tm,
        foldedPtr: kernel.alloc(words.length),
        scratchPtr: kernel.reserve(scratchBytes * kernel.threads),
        scratchBytes,
      });
      const most = groups.reduce((largest, { count }) => Math.max(largest, count), 0);
      const room = 4 * most + 1;
      const outPtr = kernel.reserve(4 * room * groups.length);
      const groupsPtr = putStructs(kernel, "DrawGroup", groups.length, {
        left: (at) => groups[at].left,
        right: (at) => groups[at].right,
        budget: (at) => groups[at].budget,
        least: (at) => groups[at].least,
        readReach: (at) => groups[at].readReach,
        count: (at) => groups[at].count,
        outPtr: (at) => outPtr + 4 * room * at,
      });
      const onShare = (share: number): void => kernel.job.report("filtering", share);
      const size = { count: groups.length, cost: most * (mostSites + (hairpins ? 12_000 : 0)), onShare };
      await kernel.each("shortlistGroups", [drawPtr, groupsPtr], size);
      scores.set(kernel.f32(scoresPtr, scores.length));
      const drawn = kernel.u32(outPtr, room * groups.length).slice();
      return groups.map((_, at) => drawn.subarray(room * at, drawn.indexOf(NONE, room * at)));
    });
  }
}
