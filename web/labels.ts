// What the page calls its inputs and settings. Messages that name a flag are shown with these words.
import { flagOf } from "../bindings/model/option-table.js";
import { capitalised } from "../bindings/report/words.js";

/** A hint stands in for the command's help, which is used where there is none. */
const WORDS: Record<string, [label: string, hint?: string]> = {
  reference: ["Reference"],
  targets: ["Targets"],
  flanks: ["Bracket sequences"],
  alignment: ["Alignment"],
  genomes: ["Genomes"],
  primers: ["Primers"],

  primerLength: ["Primer length", "Shorter primers are shared more, but also bind elsewhere more"],
  tm: ["Melting temperature", "In °C. Primers melt from 1 below this to 2 above"],
  minLength: ["Shortest primer", "In bases. Empty is 18, from a melting temperature of 55 °C up"],
  maxLength: ["Longest primer", "In bases. Empty is 32"],
  minAmplicon: ["Shortest product", "In bases, primers included"],
  maxAmplicon: ["Longest product", "In bases, primers included"],
  tile: ["Tile long regions", "Overlapping amplicons, in two pools or more"],
  timeLimit: ["Time to search"],
  maxPrimers: ["Most primers"],
  maxTargets: ["Keep the best N targets", "Required ones, then clean ones by priority. Empty keeps all"],
  dropFlagged: ["Leave out flagged targets", "As few as it takes for the rest to be clean"],
  readLength: ["Read length", "Keeps each target within this many bases of the read 1 adapter"],
  keep: ["Primers that I own", "They are free, and stay off the order"],
  unique: ["One product a target"],
  alternates: ["Alternates", "In place of a degenerate primer, up to this many plain oligos"],
  totalDegeneracy: ["Total degeneracy"],
  mismatches: ["Mismatches", "Wrong bases that a site may have"],
  exactEnd: ["Exact 3′ bases"],
  beam: ["Beam width"],

  from: ["Earlier round", "A design.json or primer.bed. Its primers, names, pools and settings stand"],
  replace: ["Replace", "Names of targets, amplicons or primers to design anew"],
  drop: ["Drop", "Names of targets, amplicons or primers to leave out"],

  filters: ["Filter out poor primers", "Skip repeats, long runs of a base and extreme GC content"],
  minGc: ["Lowest GC", "In per cent"],
  maxGc: ["Highest GC", "In per cent"],
  maxRun: ["Longest run", "Of one base"],
  maxDinucleotideRun: ["Longest two-base run"],
  maxRepeat: ["Repeat limit"],
  background: ["Other DNA in the tube", "Such as a host's genome. Its products are off target"],
  minTm: ["Lowest Tm", "In °C"],
  maxTm: ["Highest Tm", "In °C"],
  gcClamp: ["GC clamp"],
  mask: ["Regions to avoid"],
  avoidVariants: ["Variants to avoid"],
  minAlleleFrequency: ["Lowest allele frequency"],
  maskLowercase: ["Avoid lower-case bases"],
  exclude: ["Primers never to use", "A file of sequences"],
  relax: ["Bend the filters"],

  maxOffTarget: ["Most off-target products", "Fewer take more primers. Empty is no limit, or 0 for ordinary PCR"],
  tradeOff: ["Show the trade-off"],
  anchor: ["Bases that must match", "At the 3′ end. Fewer finds more places where a primer may prime"],
  tmDrop: ["Near sites", "Also count sites that melt up to this many °C below a perfect match. Ordinary PCR uses 10"],
  offTargetLength: ["Longest off-target product", "Empty is the longest product, and at least 1,000 for ordinary PCR"],
  countProducts: ["Count off-target products", "Automatic is on while the filters are"],
  pools: ["Number of pools", "Each pool is a tube. Empty is one"],
  maxPoolSize: ["Most targets in a pool", "In place of a number of pools"],
  tail: ["One adapter for all primers"],
  leftTail: ["Left adapter", "5′ to 3′. For left primers, or those of read 1"],
  rightTail: ["Right adapter", "5′ to 3′. For the other primer of each pair"],
  jordan: ["Jordan's N bases"],
  nameBy: ["Name primers by"],
  dntp: ["dNTPs", "In mM"],
  magnesium: ["Magnesium", "In mM"],

  circular: ["Circular contigs"],
  alias: ["Contig names"],
  coordinates: ["Positions count"],
  feature: ["Feature types"],
  allowRefMismatch: ["Allow REF mismatches"],
  contig: ["Only these contigs"],
  listProducts: ["List every product", "On the page and in check.json, however many they are"],
  maxMemory: ["Memory"],
};

/** An option without words of its own goes by its name: "Dimer limit". */
export function labelFor(name: string): string {
  return WORDS[name]?.[0] ?? capitalised(flagOf(name).slice(2).replaceAll("-", " "));
}

export function hintFor(name: string): string | undefined {
  return WORDS[name]?.[1];
}
