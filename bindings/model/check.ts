import type { AcrossGenomes, GenomesSummary } from "./genomes.js";
import type { FileContent, FileOptions } from "./input.js";
import type { JobControls } from "./job.js";
import type { Contig } from "./loci.js";
import type { OptionRow } from "./option-table.js";
import type { Dimer, FORMAT_VERSION, OffTargetWithin, Primer, Product, TargetResult } from "./result.js";
import type { Resources, Settings } from "./settings.js";

export type { Product };

/** The options that only `check` has, or in which it allows more. */
export const CHECK_OPTIONS: readonly OptionRow[] = [
  {
    name: "mismatches",
    type: "integer",
    value: "N",
    min: 0,
    max: 4,
    default: 0,
    help: "mismatched bases allowed at a site",
  },
  {
    name: "tmDrop",
    type: "number",
    value: "CELSIUS",
    min: 0,
    max: 20,
    help: "a primer also primes where it melts up to this far below its perfect duplex; try 10",
  },
  {
    name: "contig",
    type: "text",
    value: "NAMES",
    group: "Reading",
    help: "search only these contigs, separated by commas",
  },
  {
    name: "listProducts",
    type: "switch",
    default: false,
    group: "Output",
    help: "list every product: in the JSON, and with --out as products.bed too",
  },
];

export interface CheckSettings
  extends Pick<
    Settings,
    | "maxAmplicon"
    | "mismatches"
    | "exactEnd"
    | "anchor"
    | "tmDrop"
    | "offTargetLength"
    | "tail"
    | "leftTail"
    | "rightTail"
    | "primerColumns"
    | "feature"
    | "circular"
    | "alias"
    | "coordinates"
    | "allowRefMismatch"
    | "dimerLimit"
    | "sodium"
    | "magnesium"
    | "dntp"
    | "primerConcentration"
  > {
  /** Contig names, separated by commas: search only these, and report only the targets on them. */
  contig?: string;
}

export interface CheckOptions<File = FileContent>
  extends Partial<CheckSettings>,
    Pick<FileOptions<File>, "background">,
    Resources,
    JobControls {
  /** Put every product in the result. Counting alone is faster, and has no limit. */
  listProducts?: boolean;
}

/** What nearly worked for a primer that has no site, or that makes no product with its partner. */
export interface NearMiss {
  kind:
    | "tail"
    | "ambiguity"
    | "gap"
    | "end"
    | "mismatch"
    | "indel"
    | "spliced"
    | "backwards"
    | "absent"
    | "length"
    | "pool"
    | "strand"
    | "overlap"
    | "circle"
    | "alone";
  cause: string;
  /** What to try. */
  advice: string;
}

export interface CheckedPrimer extends Primer {
  /** Places where it binds, on either strand. */
  sites: number;
  /** Products that have it at one end or both. */
  products: number;
  /** Its products that hold no target, in the background too, where targets were given. */
  offTarget?: number;
  nearMiss?: NearMiss;
}

export interface CheckSummary extends GenomesSummary {
  primerCount: number;
  covered: number;
  uncovered: number;
  /** Those of them that their design left out by choice. */
  leftOut?: number;
  /** Pairs of a plus-strand and a minus-strand site, not overlapping, that face each other within `maxAmplicon`. */
  products: number;
  /** Those with a target between their primers, where targets were given. */
  onTarget?: number;
  /** Products of up to `offTargetLength` that hold no target, in the reference and the background, as in a design. */
  offTarget?: number;
  /** As in a design. Where no targets were given, every product counts. */
  offTargetWithin?: OffTargetWithin;
  /** Those of them that are in the background, where there is one. */
  backgroundProducts?: number;
  /** The lowest and highest melting temperature, in °C. */
  tmRange: [lowest: number, highest: number] | null;
  /** Pairs of oligos in one pool that the polymerase can extend, summed over pools; null where there are too many to count. */
  extensibleDimers: number | null;
}

export interface CheckResult extends AcrossGenomes {
  formatVersion: typeof FORMAT_VERSION;
  settings: CheckSettings;
  summary: CheckSummary;
  primers: CheckedPrimer[];
  /** Each covered target has its number of `products`. */
  targets: TargetResult[];
  /** Where the primers came in pools, each of which is a tube of its own. `name` is the input's, where that is no number. */
  pools?: { pool: number; name?: string; primers: string[]; products: number; offTarget?: number; dimers: number }[];
  /** The strongest dimers among primers that share a tube. */
  dimers: Dimer[];
  /** Up to 1,000 products: the off-target ones first, and among them those of the worst primers. */
  listed?: Product[];
  /** With `listProducts`, in the order of the reference and then of the background. */
  products?: Product[];
  /** With `listProducts`, the length of each contig of the reference that has a product. */
  contigs?: Contig[];
  warnings: string[];
  notes: string[];
}
