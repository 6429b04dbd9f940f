import { ALGORITHMS } from "./settings.js";

export type Command = "design" | "check" | "cover";

type OptionValue =
  | { type: "integer" | "number"; min: number; max: number }
  | { type: "choice"; choices: readonly string[] }
  | { type: "switch" | "dna" | "text" | "names" | "words" }
  /** A file, or in the library also what `or` says. */
  | { type: "file"; or?: "list" | "sequences" };

/** One option. Validation, the command's flags and its help all come from these rows. */
export type OptionRow = OptionValue & {
  /** In camel case. The flag is the same in kebab case, with `no-` before a switch that is on by default. */
  name: string;
  short?: string;
  /** What the help calls the value. */
  value?: string;
  help: string;
  default?: number | string | boolean;
  /** The default while `filters` is on. */
  filterDefault?: number | true;
  /** Defaults to every command. */
  commands?: readonly Command[];
  /** Its heading in the help. */
  group?: string;
  /** It changes how a job runs but not its result, so it is no setting. */
  resource?: true;
};

const DESIGN = ["design"] as const;
const CHOOSING = ["design", "cover"] as const;
const PLACING = ["design", "check"] as const;
export const MOST_DEGENERATE = 4096;
const MANY = 2 ** 31 - 1;

const integer = (min: number, max: number) => ({ type: "integer", min, max, value: "N" }) as const;
const number = (min: number, max: number, value: string) => ({ type: "number", min, max, value }) as const;
const choice = (choices: readonly string[], value: string) => ({ type: "choice", choices, value }) as const;
const file = (or?: "list" | "sequences") => ({ type: "file", or, value: "FILE" }) as const;
const OFF = { type: "switch", default: false } as const;

// biome-ignore format: a table reads best with one row to a line
const GROUPS: Record<string, OptionRow[]> = {
  Design: [
    { name: "primerLength", short: "k", ...integer(4, 32), default: 12, commands: CHOOSING, help: "specified bases of a primer" },
    { name: "tm", ...number(20, 80, "CELSIUS"), commands: DESIGN, help: "in place of -k: primers of any length that melt from 1 below this to 2 above" },
    { name: "minLength", ...integer(4, 32), commands: DESIGN, help: "fewest bases of a --tm primer; 18 from --tm 55 up" },
    { name: "maxLength", ...integer(4, 32), commands: DESIGN, help: "most bases of a --tm primer; 32 unless given" },
    { name: "maxAmplicon", short: "L", ...integer(8, 20_000), default: 1000, commands: PLACING, help: "longest product, primer sites included" },
    { name: "minAmplicon", ...integer(1, 20_000), commands: DESIGN, help: "shortest product" },
    { name: "tile", ...OFF, commands: DESIGN, help: "cover regions that are too long for one product with overlapping amplicons" },
    { name: "algorithm", ...choice(ALGORITHMS, "NAME"), default: "auto", commands: CHOOSING, help: "how to choose the primers" },
    { name: "seed", ...integer(0, 2 ** 32 - 1), default: 1, commands: CHOOSING, help: "seed of the randomised algorithms" },
    { name: "timeLimit", ...number(0, 1e6, "SECONDS"), commands: CHOOSING, help: "search this long for fewer primers; results may then vary" },
    { name: "maxPrimers", ...integer(1, MANY), commands: DESIGN, help: "cover as many targets as N new primers allow" },
    { name: "maxTargets", ...integer(1, MANY), commands: DESIGN, help: "cover the best N targets: required ones, then clean ones by priority" },
    { name: "dropFlagged", type: "switch", commands: DESIGN, help: "leave out flagged targets until the rest have no concern" },
    { name: "readLength", ...integer(1, 20_000), commands: DESIGN, help: "keep each target within the first N bases of read 1" },
    { name: "keep", ...file("list"), commands: DESIGN, help: "primers already owned, which are free" },
    { name: "unique", ...choice(["locus", "genome"], "WHERE"), commands: DESIGN, help: "allow each target only one product" },
    { name: "degeneracy", ...integer(1, MOST_DEGENERATE), default: 1, commands: CHOOSING, help: "most plain primers that one primer may stand for" },
    { name: "alternates", ...integer(1, 16), commands: DESIGN, help: "with --alignment, in place of --degeneracy: most plain oligos for one primer" },
    { name: "totalDegeneracy", ...integer(1, MANY), commands: DESIGN, help: "most that the degeneracies of all primers may sum to" },
    { name: "mismatches", ...integer(0, 2), default: 0, help: "mismatched bases allowed at a site" },
    { name: "exactEnd", ...integer(0, 32), default: 3, help: "bases at the 3' end that may not mismatch" },
    { name: "beam", ...integer(1, 10_000), commands: DESIGN, help: "beam width of mips, 100 unless given" },
  ],
  "Second round": [
    { name: "from", ...file("list"), commands: DESIGN, help: "start from a design.json or primer.bed, whose targets, settings, primers, names and pools stand" },
    { name: "replace", type: "words", value: "NAME...", commands: DESIGN, help: "with --from: targets, amplicons or primers to design anew" },
    { name: "drop", type: "words", value: "NAME...", commands: DESIGN, help: "with --from: targets, amplicons or primers to leave out" },
  ],
  Filters: [
    { name: "filters", type: "switch", default: true, commands: CHOOSING, help: "drop the default filters; any that you name still apply" },
    { name: "minGc", ...number(0, 100, "PERCENT"), filterDefault: 25, commands: CHOOSING, help: "lowest GC content" },
    { name: "maxGc", ...number(0, 100, "PERCENT"), filterDefault: 75, commands: CHOOSING, help: "highest GC content" },
    { name: "maxRun", ...integer(1, 32), filterDefault: 4, commands: CHOOSING, help: "longest run of one base" },
    { name: "maxDinucleotideRun", ...integer(1, 16), filterDefault: 4, commands: CHOOSING, help: "most repeats in a row of a two-base unit" },
    { name: "maxRepeat", ...number(1, 1e9, "TIMES"), filterDefault: 10, commands: DESIGN, help: "most times a word's mean count that a primer may occur" },
    { name: "background", ...file("sequences"), commands: PLACING, help: "other DNA in the tube, whose products are off target; repeats are counted in it" },
    { name: "minTm", ...number(-100, 150, "CELSIUS"), commands: CHOOSING, help: "lowest melting temperature" },
    { name: "maxTm", ...number(-100, 150, "CELSIUS"), commands: CHOOSING, help: "highest melting temperature" },
    { name: "gcClamp", ...integer(0, 32), commands: CHOOSING, help: "bases at the 3' end that must be G or C" },
    { name: "hairpinLimit", ...number(-100, 0, "KCAL"), commands: CHOOSING, help: "drop primers with a hairpin at or below this free energy" },
    { name: "padding", ...integer(0, 10_000), default: 0, commands: DESIGN, help: "fewest bases between a primer and its target" },
    { name: "mask", ...file("list"), commands: DESIGN, help: "regions that no site may touch" },
    { name: "avoidVariants", ...file(), commands: DESIGN, help: "a VCF of variants that no site may touch" },
    { name: "minAlleleFrequency", ...number(0, 1, "AF"), commands: DESIGN, help: "avoid only variants at least this common" },
    { name: "maskLowercase", ...OFF, commands: DESIGN, help: "keep sites off lower-case bases" },
    { name: "exclude", ...file("list"), commands: CHOOSING, help: "primers never to use" },
    { name: "relax", ...OFF, commands: DESIGN, help: "cover targets that filters would lose, and mark them" },
  ],
  Lab: [
    { name: "maxOffTarget", ...integer(0, MANY), commands: DESIGN, help: "most off-target products, summed over pools" },
    { name: "tradeOff", ...OFF, commands: DESIGN, help: "also show what fewer off-target products would cost in primers" },
    { name: "anchor", ...integer(4, 32), commands: PLACING, help: "bases at the 3' end that must match for a primer to prime; all, or 15 with --tm" },
    { name: "tmDrop", ...number(0, 20, "CELSIUS"), commands: PLACING, help: "a primer also primes where it melts up to this far below its perfect duplex; 10 with --tm" },
    { name: "offTargetLength", ...integer(8, 20_000), commands: PLACING, help: "longest off-target product counted; -L, or at least 1000 with --tm" },
    { name: "countProducts", type: "switch", filterDefault: true, commands: DESIGN, help: "count the set's off-target products; on unless --no-filters" },
    { name: "avoidDimers", ...OFF, commands: DESIGN, help: "keep primers that form strong dimers out of the set" },
    { name: "dimerLimit", ...number(-100, 0, "KCAL"), default: -6, commands: PLACING, help: "a dimer at or below this free energy is strong" },
    { name: "pools", ...integer(1, 10_000), commands: DESIGN, help: "split the targets into N tubes" },
    { name: "maxPoolSize", ...integer(1, MANY), commands: DESIGN, help: "split the targets into tubes of at most N" },
    { name: "tail", type: "dna", value: "SEQ", help: "bases at the 5' end of each oligo" },
    { name: "leftTail", type: "dna", value: "SEQ", commands: PLACING, help: "in place of --tail: the tail of left primers" },
    { name: "rightTail", type: "dna", value: "SEQ", commands: PLACING, help: "in place of --tail: the tail of right primers" },
    { name: "jordan", ...integer(0, 6), commands: CHOOSING, help: "order each oligo as CTCGAG, this many N, then the primer" },
    { name: "nameBy", ...choice(["number", "target"], "KIND"), default: "number", commands: DESIGN, help: "call primers P1, or rs123_F" },
    { name: "sodium", ...number(0, 5000, "mM"), default: 50, help: "monovalent cations" },
    { name: "magnesium", ...number(0, 1000, "mM"), default: 1.5, help: "magnesium" },
    { name: "dntp", ...number(0, 1000, "mM"), default: 0.6, help: "dNTPs" },
    { name: "primerConcentration", ...number(0.001, 1e6, "nM"), default: 50, help: "each primer" },
  ],
  Reading: [
    { name: "circular", ...OFF, commands: PLACING, help: "let products cross the origin of each contig" },
    { name: "alias", type: "names", value: "A=B", commands: PLACING, help: "contig A of the targets is B in the reference; may be repeated" },
    { name: "coordinates", ...choice(["0-based", "1-based"], "KIND"), commands: PLACING, help: "how the targets' positions are counted" },
    { name: "feature", type: "text", value: "TYPES", commands: PLACING, help: "the feature types of a GFF3 or GTF file that are targets, such as exon" },
    { name: "primerColumns", type: "text", value: "NAMES", help: "the columns of a table that hold primers, by heading or number" },
    { name: "allowRefMismatch", ...OFF, commands: PLACING, help: "go on although many REF alleles disagree with the reference" },
  ],
  Resources: [
    { name: "threads", ...integer(1, 256), resource: true, help: "threads to use, all cores unless given" },
    { name: "maxMemory", ...number(1, 2 ** 20, "MB"), resource: true, help: "memory for the kernel; less costs more passes" },
  ],
};

/** Every option, with `extra` rows added or put in the place of those of the same name. */
export function optionRows(extra: readonly OptionRow[] = []): OptionRow[] {
  const rows = Object.entries(GROUPS).flatMap(([group, members]) => members.map((row) => ({ group, ...row })));
  const byName = new Map<string, OptionRow>(rows.map((row) => [row.name, row]));
  for (const row of extra) byName.set(row.name, { group: byName.get(row.name)?.group, ...row });
  return [...byName.values()];
}

export function appliesTo(row: OptionRow, command: Command): boolean {
  return row.commands?.includes(command) ?? true;
}

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** How a message names an option, for users of the command and of the library alike. */
export function labelOf(name: string): string {
  return /[A-Z]/.test(name) ? `${flagOf(name)} (${name})` : flagOf(name);
}
