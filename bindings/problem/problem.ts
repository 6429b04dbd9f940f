import type { Reference } from "../genome/reference.js";
import type { Flanks } from "../kernel/flanks/flanks.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import type { Method } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { Candidates } from "./candidates.js";

/** What every solver is given. Filters and masks have already decided which sites are allowed. */
export interface Problem {
  settings: Settings;
  flanks: Flanks;
  loci: Loci;
  reference: Reference;
  background?: Reference;
  /** Present where repeats are filtered, and for `auto`. */
  sample?: ReferenceSample;
  candidates: Candidates;
  /** The targets to cover, ascending. Each has a pair of allowed sites that fits. */
  targets: Uint32Array;
  /** Primers that are in the tube already and cost nothing. */
  kept: readonly string[];
}

export interface UncoveredReason {
  reason: string;
  advice?: string;
}

export interface Solution {
  /** The new primers, most useful first. */
  primers: string[];
  /** Proved, for the covered targets and the same candidates. */
  lowerBound?: number;
  /** Why the solver left targets uncovered. */
  uncovered?: Map<number, UncoveredReason>;
  method?: Method;
}

/** A solver frees the kernel memory that it takes, and reaches its job through `problem.flanks.kernel.job`. */
export type Solver = (problem: Problem) => Promise<Solution>;
