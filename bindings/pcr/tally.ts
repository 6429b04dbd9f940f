// What an in-silico PCR is given, and what it finds.
import type { Holding, Pairing } from "./products.js";
import type { TargetSpan } from "./targets.js";

export interface PcrTarget extends TargetSpan {
  /** The pool that is meant to amplify it; without one, the pool with the shortest product is reported. */
  pool?: number;
  /** Filled in by the count. */
  found?: Holding & { pool: number };
}

/**
 * `start` is the lowest position of the whole primer. Sites come contig by contig in order of their 3' edges; on a
 * circle, those near its origin come last.
 */
export type SiteVisitor = (contig: string, start: number, primer: number, minus: boolean, mismatches: number) => void;

export interface Experiment {
  primers: readonly string[];
  /** For each primer, the pools that hold it, from 0. */
  poolsOf: readonly (readonly number[])[];
  maxAmplicon: number;
  /** The longest off-target product that counts. Without it, `maxAmplicon`. */
  offTargetLength?: number;
  circular: boolean;
  /** By contig name, each list sorted by start. */
  targets: ReadonlyMap<string, PcrTarget[]>;
  list: boolean;
  /** Name no product, not even a target's. */
  countsOnly?: boolean;
  /** Gives the function that sees every site. It is called again, to start afresh, if an index proves stale. */
  watch?: () => SiteVisitor;
}

export interface ListedProduct extends Pairing {
  contig: string;
  pool: number;
  onTarget: boolean;
}

/** Off-target products are counted up to `offTargetLength`, and all others up to `maxAmplicon`. */
export interface Tally {
  /** For each primer. */
  sites: Float64Array;
  products: Float64Array;
  onTarget: Float64Array;
  offTarget: Float64Array;
  /** For each pool that has a primer. */
  poolProducts: number[];
  poolOffTarget: number[];
  allOnTarget: number;
  /** Every product that is in one of the counts, by contig and position. */
  listed: ListedProduct[];
}
