import type { Flanks } from "../kernel/flanks.js";
import type { TargetsInput } from "../model/input.js";
import type { Loci, ReferenceSample } from "../model/loci.js";
import type { DesignResult, FilterName } from "../model/result.js";
import type { Settings } from "../model/settings.js";
import type { AnyFile } from "../model/source.js";
import type { Setback } from "../solvers/solver.js";

export interface CandidateInput {
  flanks: Flanks;
  loci: Loci;
  settings: Settings;
  sample?: ReferenceSample;
  kept: readonly string[];
  excluded: readonly string[];
  mask?: TargetsInput<AnyFile>;
  avoidVariants?: AnyFile;
}

export interface Candidates {
  stats?: DesignResult["filters"];
  /** Targets whose clean sites fit but whose allowed sites do not. */
  lost: Map<number, Setback>;
  /** The filters that a target's two sites break. */
  relaxed(target: number, leftReach: number, rightReach: number): FilterName[];
  /** Whether a plain primer passes the sequence filters and is not excluded. */
  accepts(plainPrimer: string): boolean;
}

/** Decides which sites solvers may use. For now that is every clean site. */
export async function chooseCandidates(_input: CandidateInput): Promise<Candidates> {
  return { lost: new Map(), relaxed: () => [], accepts: () => true };
}
