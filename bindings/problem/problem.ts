import type { CandidateSource, UncoveredReason } from "../candidates/source.js";
import type { NamedPrimer } from "../formats/read/primers.js";
import type { Reference } from "../genome/reference.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import type { Method, Primer, TradeOffPoint } from "../model/result.js";
import type { Settings } from "../model/settings.js";

export type { UncoveredReason };

/** What an earlier round has settled. Its kept primers stay in the pools that they name. */
export interface Standing {
  /** For each target, its pool from 0, or -1 where that is to be chosen. */
  poolOf: Int32Array;
  /** Two for each target: its left and right primer as places among the kept ones, or -1 where one is to be chosen. */
  pairOf: Int32Array;
  /** Two for each target: the reach of each of those primers, which need not match there. */
  reachOf: Int32Array;
}

/** The 3' base of a primer that failed, from 0. New primers end well away from it where they can. */
export interface Shunned {
  contig: string;
  position: number;
  side: "left" | "right";
}

/** What every solver is given. Filters and masks have already decided which sites are allowed. */
export interface Problem {
  settings: Settings;
  flanks: Flanks;
  loci: Loci;
  reference: Reference;
  background?: Reference;
  /** Of the background, or else the reference. Present where repeats are filtered, and for `auto`. */
  sample?: ReferenceSample;
  candidates: CandidateSource;
  /** The targets to cover, ascending. Each has a pair of allowed sites that fits. */
  targets: Uint32Array;
  /** Primers that the user has already, which cost nothing, as they were given. */
  keptPrimers: readonly NamedPrimer[];
  /** Those of them that have the length of the flanks' words, as plain primers. */
  kept: readonly string[];
  standing?: Standing;
  shunned?: readonly Shunned[];
}

export interface Solution {
  /** The new primers, most useful first. */
  primers: string[];
  /** Proved, for the covered targets and the same candidates. */
  lowerBound?: number;
  /** Why the solver left targets uncovered. */
  uncovered?: Map<number, UncoveredReason>;
  method?: Method;
  /** For each new primer, where the sides have different tails. */
  sides?: Primer["side"][];
  /** Numbered from 0: each target's, or -1, and those of each kept and then each new primer. */
  pools?: { count: number; poolOf: Int32Array; ofPrimer: number[][] };
  /** Degenerate primers that the search came across, best first, for one that has more constraints. */
  alternatives?: string[];
  tradeOff?: TradeOffPoint[];
  /** The targets that lie in a repeat, with about how many copies it has. */
  repeats?: Map<number, number>;
  /** The targets whose pair also amplifies another target. */
  mixed?: Set<number>;
  /** Every target that it was given was tried for a place, so further ones might make a cleaner set. */
  wantsTargets?: boolean;
}

/** A solver frees the kernel memory that it takes, and reaches its job through `problem.flanks.kernel.job`. */
export type Solver = (problem: Problem) => Promise<Solution>;
