// What an in-silico PCR is given, and what it finds.
import type { SiteFit } from "../kernel/pcr/stretch.js";
import type { OffTargetWithin } from "../model/result.js";
import type { TargetSpan } from "./targets.js";

/** A plus-strand site and a later minus-strand site that do not overlap. Primers are known by their place in the list. */
export interface Pairing {
  start: number;
  end: number;
  left: number;
  right: number;
}

/** What a pool does for a target. */
export interface Holding {
  /** From all sites that prime. */
  products: number;
  /** From anchored sites, with the mismatches in their anchors. */
  shortest?: Pairing & { mismatches: { left: number; right: number } };
  /** Whether any anchored site faces the target from that side, near enough for a product. */
  left: boolean;
  right: boolean;
}

export interface PcrTarget extends TargetSpan {
  /** The pool that is meant to amplify it; without one, the pool with the shortest product is reported. */
  pool?: number;
  /** Filled in by the count. */
  found?: Holding & { pool: number };
}

/**
 * `start` is the lowest position of the whole primer. Sites that prime come contig by contig in order of their 3' edges; on a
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
  /** Which products to list. A sample has all of them where they are few. */
  list?: "all" | "sample";
  /** Says which products a sample leaves out. */
  intended?: (product: ListedProduct) => boolean;
  /** Fill in what is `found` for each target. */
  hold?: boolean;
  /** Also count off-target products by the strength of their sites. */
  grade?: boolean;
  /** Gives the function that sees every site. It is called again, to start afresh, if an index proves stale. */
  watch?: () => SiteVisitor;
}

export interface ListedProduct extends Pairing {
  contig: string;
  pool: number;
  onTarget: boolean;
  leftFit: SiteFit;
  rightFit: SiteFit;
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
  /** Where they were graded, which takes a primer of 15 bases or more. */
  offTargetWithin?: OffTargetWithin;
  /** Products that are in one of the counts, by contig and position. */
  listed: ListedProduct[];
}
