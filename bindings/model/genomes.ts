// How a scheme of amplicons fares across many genomes: the part of a result that `genomes` and `alignment` add.

export interface GenomeResult {
  name: string;
  /** The share of its bases that lie between the primers of an amplicon that works in it, in per cent. */
  recovered: number;
  /** The amplicons that do not work in it, by name. */
  lost: string[];
  /** Those that work only because mismatches are allowed. */
  mismatched: string[];
  /** Those that cannot be judged, as a primer's site is unknown bases or lies past an end of the record. */
  noData: string[];
  /** What differs under its primers, as places in `variation.changes`. */
  changes: number[];
}

/** One way in which genomes differ from a primer. Where a side has alternates, it is the primer that fits best. */
export interface SiteChange {
  amplicon: string;
  primer: string;
  /** In words, such as "C21846T, base 3 from the 3' end". */
  change: string;
  /** Bases that are changed, inserted or deleted; null where no site was found, or the fault is the product's length. */
  mismatches: number | null;
  /** The nearest of them to the 3' end, whose base is 1. */
  fromEnd: number | null;
  /** Whether it stops the primer from working, under the mismatches allowed. */
  lost: boolean;
  /** How many genomes have it. */
  genomes: number;
}

/** An amplicon, and how many genomes there are of each outcome. */
export interface AmpliconOutcomes {
  name: string;
  pool?: number;
  /** Primer names: more than one where a side has alternates. */
  left: string[];
  right: string[];
  /** The product and what lies between its primers: where the scheme says, or else in the genome that it fits best. */
  place?: { contig: string; start: number; end: number; innerStart: number; innerEnd: number };
  matches: number;
  mismatched: number;
  lost: number;
  noData: number;
}

export interface Variation {
  amplicons: AmpliconOutcomes[];
  /** The most common first. */
  changes: SiteChange[];
}

export interface GenomesSummary {
  /** The mean share of a genome that is read, in per cent. */
  recovered?: number;
  /** The mean share that is not counted as read only because a primer's site has no data, in per cent. */
  noData?: number;
}

export interface AcrossGenomes {
  /** In the order of the input. */
  genomes?: GenomeResult[];
  variation?: Variation;
  /** Of an alignment: the sequence that a design's coordinates refer to, where that is no input of its own. */
  consensus?: { name: string; sequence: string };
}
