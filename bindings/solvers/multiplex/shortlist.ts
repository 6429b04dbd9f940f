// A multiplex problem lists every site of each of its candidates, and with off-target costs every product of each two. So
// it can hold only a shortlist: the words that look best for their flanks. Targets that stay in trouble get a wider one.
import type { Problem } from "../../problem/problem.js";
import type { Plan } from "./search.js";

export interface Word {
  sequence: string;
  /** In the reference and the background, where they were counted beforehand. */
  sites?: number;
  /** Past this many sites its products are not worked out, and it is taken to lie in a repeat. */
  mostSites?: number;
  /** As in `MultiplexCandidate` of assembly/multiplex/problem.ts. */
  price?: number;
  penalty?: number;
  /** Whether its hairpin melts too high, where that is known. */
  folds?: boolean;
}

export interface Shortlist {
  /** These are candidates whatever they cost. */
  required: Word[];
  /** These are, best first, as far as their products can be tabulated. */
  spares: Word[];
  /** Whether every allowed word is here. */
  complete?: boolean;
  /** The products of these words are not to be worked out. The next shortlist will be of those that were chosen. */
  draft?: boolean;
}

export interface Shortlister {
  first(): Promise<Shortlist>;
  /** `troubled` are rows of the plan. Returns nothing where no wider list would help. */
  wider(plan: Plan, troubled: readonly number[]): Promise<Shortlist | undefined>;
}

/** The bases of the reference and the background together. */
export async function basesOf({ flanks, reference, background }: Problem): Promise<number> {
  let bases = 0;
  for (const sample of background ? [reference, background] : [reference]) {
    for (const { length } of await sample.contigs(flanks.kernel)) bases += length;
  }
  return bases;
}

/** The sites that make about this many products: S sites in G bases make about L S² / 4G. */
export function sitesFor(products: number, bases: number, { settings }: Problem): number {
  return Math.sqrt((4 * bases * products) / (settings.offTargetLength ?? settings.maxAmplicon));
}
