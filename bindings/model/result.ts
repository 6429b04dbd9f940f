import type { AcrossGenomes, GenomesSummary } from "./genomes.js";
import type { Alternate, Round } from "./round.js";
import type { Settings } from "./settings.js";

export const FORMAT_VERSION = 1;

export type FilterName =
  | "gc"
  | "run"
  | "dinucleotideRun"
  | "repeat"
  | "tm"
  | "gcClamp"
  | "hairpin"
  | "padding"
  | "mask"
  | "variant"
  /** Another variant of the same panel. */
  | "panelVariant"
  | "lowercase"
  | "excluded";

export interface Primer {
  name: string;
  /** The binding bases, 5' to 3', without any tail. IUPAC codes where degenerate. */
  sequence: string;
  /** How many targets' amplicons use it. */
  targets: number;
  /** Per cent. */
  gc: number;
  /** Melting temperature of the binding bases, in °C. */
  tm: number;
  /** Where it is degenerate, `tm` is that of its lowest member, and this of its highest. */
  tmHighest?: number;
  /** Free energy of its strongest hairpin, in kcal/mol; 0 where it has none. */
  hairpin: number;
  /** The melting temperature of that hairpin, in °C, where it has one. */
  hairpinTm?: number;
  /** Free energy of its strongest dimer with itself, in kcal/mol; 0 where it has none. */
  selfDimer: number;
  /** What to order, where a tail makes that differ from `sequence`. */
  oligo?: string;
  /** Where the two sides have different tails, the side whose tail it has. */
  side?: "left" | "right";
  /** The off-target products that have it at one end or both, where they were counted. */
  offTarget?: number;
  /** The places where it primes, its own included, where products were counted. */
  sites?: number;
  /** How many plain primers it stands for, where more than one. */
  degeneracy?: number;
  /** Already owned, so not on the order. */
  kept?: true;
  /** The pools that need it, numbered from 1. */
  pools?: number[];
}

export interface Amplicon {
  /** On a circular contig, a product that crosses the origin has an `end` past the contig's length. */
  start: number;
  end: number;
  /** Primer names. */
  left: string;
  right: string;
  /** Mismatched bases at each site, where mismatches are allowed. */
  mismatches?: { left: number; right: number };
  /** Under `readLength`, the primer from which read 1 starts, and which has the left tail. `left` is always the plus-strand primer. */
  readOne?: "left" | "right";
  /** The plus strand of the product, primer sites included. Very large designs lack it. */
  sequence?: string;
  /** Further oligos for either side. */
  alternates?: Alternate[];
}

export interface Product extends Amplicon {
  contig: string;
  /** Whether a target lies between its primers, where targets were given. */
  onTarget?: boolean;
  pool?: number;
  /** It is in the background, and not in the reference. */
  background?: boolean;
  /** How far each site melts below its primer's perfect duplex, in °C, where that is known and either does. */
  drop?: { left: number; right: number };
  /** With `listProducts`, where sites may mismatch: where each primer does, counted from its 3' end, whose base is 1. */
  mismatchPositions?: { left: number[]; right: number[] };
}

/** Something about a covered target that could not be made clean. */
export interface Concern {
  /** A `repeat` has no specific pair. A `copy` shares its pair with a like target elsewhere, so that their reads mix. */
  kind: "offTarget" | "dimer" | "overlap" | "variant" | "hairpin" | "repeat" | "copy";
  cause: string;
  /** What to try. */
  advice: string;
}

interface TargetPlace {
  name: string;
  /** Under `tile`, the name of the region that this is one tile of. */
  tileOf?: string;
  contig: string;
  start: number;
  end: number;
  /** The alleles, where the input gave them. Several ALT alleles are parted by commas. */
  ref?: string;
  alt?: string;
  priority?: number;
  required?: true;
}

export interface CoveredTarget extends TargetPlace {
  status: "covered";
  /** The shortest product that holds the target. */
  amplicon: Amplicon;
  /** The filters that its sites break, where it could not be covered otherwise or the pool makes a shorter product. */
  relaxed?: FilterName[];
  concerns?: Concern[];
  /** Its amplicon stands from an earlier round, or is a pair of kept primers. */
  kept?: true;
  pool?: number;
  /** How many products hold it, where they were counted. */
  products?: number;
}

export interface UncoveredTarget extends TargetPlace {
  status: "uncovered";
  reason: string;
  /** What to change so that it can be covered. */
  advice?: string;
  /** It could be covered, but `maxTargets` or `dropFlagged` left it out. */
  leftOut?: true;
}

export type TargetResult = CoveredTarget | UncoveredTarget;

export type OffTargetWithin = Record<"0" | "5" | "10" | "15", number>;

export interface Summary extends GenomesSummary {
  /** Primers in the set, kept ones included. */
  primerCount: number;
  /** Those of them that are to be ordered, where some are kept. */
  newPrimerCount?: number;
  covered: number;
  uncovered: number;
  /** Those of the uncovered targets that `maxTargets` or `dropFlagged` left out. */
  leftOut?: number;
  /** Proved: no set of the same candidates covers the covered targets with fewer new primers. */
  lowerBound: number | null;
  /** True only when it is proved that no set has fewer new primers. It says nothing of off-target products. */
  optimal: boolean;
  /** The lowest and highest melting temperature, in °C. The earliest designs lack this and the next two. */
  tmRange?: [lowest: number, highest: number] | null;
  /** Pairs of oligos in one pool that the polymerase can extend, summed over pools; null where not counted. */
  extensibleDimers?: number | null;
  /** Products that hold no target, in the reference and the background, summed over pools; null where not counted. */
  offTarget?: number | null;
  /** Off-target products whose weaker site melts within this many °C of a perfect duplex, for primers of 15 bases or more. */
  offTargetWithin?: OffTargetWithin;
  /** Those of them that are in the background, where there is one. */
  backgroundProducts?: number;
  /** Products that hold a target but are no target's amplicon, where off-target ones were counted and up to their length. */
  extraProducts?: number;
  /** The targets came with their own flanks, so there was no reference to count off-target products in. */
  fromFlanks?: true;
}

/** A region that was too long for one product. Its tiles stand in its place among the targets. */
export interface TiledRegion {
  name: string;
  contig: string;
  start: number;
  end: number;
  amplicons: number;
  /** Bases that lie between the primers of an amplicon. */
  coveredBases: number;
  /** The stretches that do not. */
  gaps: { start: number; end: number }[];
}

/** One design on the way from the fewest primers to the fewest off-target products. */
export interface TradeOffPoint {
  /** The value of `maxOffTarget` that gives it; null for no limit. */
  maxOffTarget: number | null;
  primerCount: number;
  covered: number;
  offTarget: number;
  extensibleDimers: number | null;
}

export interface Dimer {
  a: string;
  b: string;
  /** kcal/mol. */
  deltaG: number;
}

export interface Pool {
  /** Numbered from 1. */
  pool: number;
  primers: string[];
  targets: number;
  /** Pairs of its primers that form a strong dimer. */
  dimers: number;
  /** Its off-target products, where they were counted. */
  offTarget?: number;
}

/** What an algorithm has to say about its own run. */
export interface Method {
  /** The greedy algorithm that `best-greedy` kept. */
  winner?: string;
  /** The search was stopped early by the caller. */
  interrupted?: true;
  /** Whether each degenerate primer was the best possible next one. */
  degenerateSearch?: "exact" | "heuristic";
  /** The LP's value; a bound only where `summary.lowerBound` is not null. */
  lpValue?: number;
  /** Primers after rounding, before pruning. */
  roundedSize?: number;
}

/**
 * 16 hexadecimal digits each, of what was read and not of how it was saved. They tell whether two designs had the
 * same input; they are not cryptographic.
 */
export interface Checksums {
  /** The targets' contigs and coordinates. */
  targets: string;
  /** The reference within reach of the targets. */
  sequence: string;
  /** The sites that the filters, masks, variants, background and excluded primers left. */
  candidates: string;
}

export interface DesignResult extends AcrossGenomes {
  formatVersion: typeof FORMAT_VERSION;
  /** The release of primercover that made it. */
  version: string;
  settings: Settings;
  checksums: Checksums;
  summary: Summary;
  primers: Primer[];
  targets: TargetResult[];
  /** `coverage[n - 1]` targets are covered by the first n primers. */
  coverage: number[];
  method: Method;
  /** Sites before filtering, and how many each active filter removed. A site counts under the first it fails. */
  filters?: { sites: number; removed: Partial<Record<FilterName, number>> };
  pools?: Pool[];
  regions?: TiledRegion[];
  /** Under `from`, what changed. */
  round?: Round;
  /** Under `circular`, the length of each contig that has a target. */
  contigs?: { name: string; length: number }[];
  /** By rising number of primers. */
  tradeOff?: TradeOffPoint[];
  /** Up to 1,000 of the off-target and further products, those of the worst primers first. */
  listed?: Product[];
  /** The strongest dimers among primers that share a tube, where they were computed. */
  dimers?: Dimer[];
  warnings: string[];
  notes: string[];
}
