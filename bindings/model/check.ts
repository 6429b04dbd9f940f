import type { Region } from "./input.js";
import type { JobControls } from "./job.js";
import type { OptionRow } from "./option-table.js";
import type { Amplicon, Dimer, FORMAT_VERSION, Primer, TargetResult } from "./result.js";
import type { Resources, Settings } from "./settings.js";

/** The options that only `check` has. */
export const CHECK_OPTIONS: readonly OptionRow[] = [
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
    help: "list every product: in the JSON, and with --out as products.bed",
  },
];

export interface CheckSettings
  extends Pick<
    Settings,
    | "maxAmplicon"
    | "mismatches"
    | "exactEnd"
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

export interface CheckOptions extends Partial<CheckSettings>, Resources, JobControls {
  /** Put every product in the result. Counting alone is faster, and has no limit. */
  listProducts?: boolean;
}

export interface CheckedPrimer extends Primer {
  /** Places where it binds, on either strand. */
  sites: number;
  /** Products that have it at one end or both. */
  products: number;
  /** Those of them that hold no target, where targets were given. */
  offTarget?: number;
}

export interface Product extends Region, Amplicon {
  /** Whether a target lies between its primers, where targets were given. */
  onTarget?: boolean;
  pool?: number;
}

export interface CheckSummary {
  primerCount: number;
  covered: number;
  uncovered: number;
  /** Pairs of a plus-strand and a minus-strand site, not overlapping, that face each other within `maxAmplicon`. */
  products: number;
  /** Products with a target between their primers, and the rest, where targets were given. */
  onTarget?: number;
  offTarget?: number;
}

export interface CheckResult {
  formatVersion: typeof FORMAT_VERSION;
  settings: CheckSettings;
  summary: CheckSummary;
  primers: CheckedPrimer[];
  /** Each covered target has its number of `products`. */
  targets: TargetResult[];
  /** Where the primers came in pools, each of which is a tube of its own. */
  pools?: { pool: number; primers: string[]; products: number }[];
  /** The strongest dimers among primers that share a tube. */
  dimers: Dimer[];
  /** With `listProducts`, in the order of the reference. */
  products?: Product[];
  warnings: string[];
  notes: string[];
}
