export const ALGORITHMS = [
  "auto",
  "g-pot",
  "g-fix",
  "g-var",
  "best-greedy",
  "exact",
  "lp-rounding",
  "pair-greedy",
  "densest-subgraph",
  "mips",
] as const;

export type Algorithm = (typeof ALGORITHMS)[number];

/** Everything that decides a result, with defaults filled in. A filter that is absent is off. */
export interface Settings {
  /** Specified bases of a primer, 4 to 32. It has no meaning where `tm` is set. */
  primerLength: number;
  /** In place of `primerLength`: primers of any length that melt from 1 °C below this to 2 °C above. */
  tm?: number;
  /** The fewest and most bases of a primer under `tm`. */
  minLength?: number;
  maxLength?: number;
  /** Longest product, primer sites included. */
  maxAmplicon: number;
  /** Shortest product. */
  minAmplicon?: number;
  /** Cover regions that are too long for one product with overlapping amplicons. */
  tile?: boolean;
  algorithm: Algorithm;
  seed: number;
  /** Seconds to search for fewer primers. Without it the effort is fixed and results repeat. */
  timeLimit?: number;
  /** Cover as many targets as this many new primers allow. */
  maxPrimers?: number;
  /** Cover the best this many targets: required ones, then those with no concern, by priority. */
  maxTargets?: number;
  /** Leave out as few targets as it takes for the rest to have no concern. */
  dropFlagged?: boolean;
  /** Each target ends within this many bases of one end of its product, whose primer has the left tail. */
  readLength?: number;
  unique?: "locus" | "genome";
  /** The most plain primers that one degenerate primer may stand for. */
  degeneracy: number;
  /** With an alignment, in place of `degeneracy`: the most plain oligos for one primer. */
  alternates?: number;
  /** The most that the degeneracies of all primers may sum to. */
  totalDegeneracy?: number;
  mismatches: number;
  /** Bases at the 3' end that may not mismatch. */
  exactEnd: number;
  /** Beam width of `mips`. */
  beam?: number;

  /** `false` turns the default filters off; any that are asked for by name still apply. */
  filters: boolean;
  /** Per cent. */
  minGc?: number;
  maxGc?: number;
  /** Longest run of one base. */
  maxRun?: number;
  /** Most repeats in a row of a two-base unit. */
  maxDinucleotideRun?: number;
  /** Most times the mean count of a word that a primer may occur in the reference or background. */
  maxRepeat?: number;
  /** °C. */
  minTm?: number;
  maxTm?: number;
  /** Bases at the 3' end that must be G or C. */
  gcClamp?: number;
  /** Drop primers with a hairpin at or below this free energy, in kcal/mol. */
  hairpinLimit?: number;
  /** Fewest bases between a primer and its target. */
  padding: number;
  /** Variants rarer than this do not count for `avoidVariants`. */
  minAlleleFrequency?: number;
  maskLowercase: boolean;
  /** Cover targets that the filters would lose with the least bad primers, and mark them. */
  relax: boolean;

  /** The most off-target products, summed over pools. No target is given up for it: a miss is a warning. */
  maxOffTarget?: number;
  /** Also make designs with fewer off-target products, and list them in `DesignResult.tradeOff`. */
  tradeOff?: boolean;
  /** Bases at the 3' end that must match for a primer to prime. Without it, all must. */
  anchor?: number;
  /** A primer also primes at near sites that melt up to this many °C below its perfect duplex. Coverage still needs a perfect site. */
  tmDrop?: number;
  /** Longest off-target product that is counted. Without it, `maxAmplicon`. */
  offTargetLength?: number;
  /** Count the finished set's products in the reference and the background. */
  countProducts?: boolean;
  avoidDimers: boolean;
  /** A dimer at or below this free energy, in kcal/mol, counts as strong. */
  dimerLimit: number;
  pools?: number;
  /** Most targets in one pool. */
  maxPoolSize?: number;
  /** Bases to put at the 5' end of each oligo. */
  tail?: string;
  /** In place of `tail`, one for each side. */
  leftTail?: string;
  rightTail?: string;
  /** Order each oligo as CTCGAG, this many N, then the primer. */
  jordan?: number;
  /** Monovalent cations, in mM. */
  sodium: number;
  /** mM. */
  magnesium: number;
  /** mM. */
  dntp: number;
  /** nM. */
  primerConcentration: number;

  /** Whether primers are called P1 and so on, or after their targets. */
  nameBy?: "number" | "target";
  /** With `from`: targets, amplicons or primers to design anew, and to leave out. */
  replace?: readonly string[];
  drop?: readonly string[];

  circular: boolean;
  /** Contig names of the targets, mapped to the reference's. */
  alias?: Record<string, string>;
  /** How the positions of a table are counted, where its columns do not settle that. */
  coordinates?: "0-based" | "1-based";
  /** The feature types of a GFF3 or GTF file that are targets, separated by commas. */
  feature?: string;
  /** The columns of a table that hold primers, by heading or number, separated by commas. */
  primerColumns?: string;
  allowRefMismatch: boolean;
}

/** What changes how a job runs but never its result. */
export interface Resources {
  /** Defaults to all cores. */
  threads?: number;
  /** Megabytes that the kernel may use. Less memory costs more passes. */
  maxMemory?: number;
}
