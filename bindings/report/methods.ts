// A paragraph for the methods of a paper. Every clause is read from the result, so that it is true of this run.
import type { DesignResult } from "../model/result.js";
import { formatCount, plural } from "../model/text.js";
import type { Origin } from "./origin.js";
import { primingRule } from "./rule.js";
import { allOf } from "./words.js";

type Described = Omit<DesignResult, "targets" | "contigs"> & {
  origin: Origin;
  noun: string;
  /** The length of each covered target's amplicon. */
  amplicons: { length: readonly number[] };
};

/** "18 to 27", or one figure where all are the same. */
function extent(values: readonly number[], shown: (value: number) => string = formatCount): string {
  const ends = [Math.min, Math.max].map((pick) => shown(values.reduce((best, each) => pick(best, each), values[0])));
  return [...new Set(ends)].join(" to ");
}

function design({ version, settings, summary, round, origin }: Described): string {
  const [{ role, words }] = origin.inputs;
  const sequence = { flanks: "the targets' own flanks", alignment: "an alignment of genomes" }[role as string];
  const file = words[0]?.split(/[\\/]/).at(-1);
  const how = settings.algorithm === "auto" ? "" : `, algorithm ${settings.algorithm}`;
  const stood = round
    ? `, as round ${round.number} of a panel in which ${plural(round.unchanged, "target")} kept the earlier primers`
    : "";
  const bought = summary.newPrimerCount ?? summary.primerCount;
  const owned =
    !round && bought < summary.primerCount ? `, around ${plural(summary.primerCount - bought, "given primer")}` : "";
  return `Primers were designed with primercover ${version}${how} on ${sequence ?? "a reference"}${file ? ` (${file})` : ""}${stood}${owned}.`;
}

function set({ summary, primers, pools, noun, amplicons }: Described): string {
  const used = primers.filter(({ targets }) => targets > 0);
  if (used.length === 0) return "";
  const lengths = extent(used.map(({ sequence }) => sequence.length));
  const degenerate = used.filter(({ degeneracy }) => degeneracy).length;
  return (
    `The set has ${plural(used.length, "primer")} of ${lengths} bases${degenerate ? `, ${formatCount(degenerate)} of them degenerate,` : ""} ` +
    `in ${pools ? plural(pools.length, "pool") : "one tube"}, and covers ${formatCount(summary.covered)} of ` +
    `${plural(summary.covered + summary.uncovered, noun)} with products of ${extent(amplicons.length)} bases.`
  );
}

function melting({ settings, summary: { tmRange } }: Described): string {
  if (!tmRange) return "";
  const { sodium, magnesium, dntp, primerConcentration } = settings;
  return (
    `Melting temperatures, by the nearest-neighbour parameters of SantaLucia (1998) at ${sodium} mM monovalent cations, ${magnesium} mM Mg²⁺, ` +
    `${dntp} mM dNTPs and ${primerConcentration} nM of each primer, are ${extent(tmRange, (tm) => tm.toFixed(1))} °C.`
  );
}

function sequencing({ primers, settings: { readLength } }: Described): string {
  const tails = new Set(primers.map(({ sequence, oligo = sequence }) => oligo.slice(0, -sequence.length)));
  const some = tails.delete("") ? "Some oligos" : "Oligos";
  const listed = tails.size > 2 ? "5′ tails" : `the 5′ ${tails.size > 1 ? "tails" : "tail"} ${allOf([...tails])}`;
  return [
    tails.size > 0 ? `${some} carry ${listed}, which the lengths and temperatures above leave out.` : "",
    readLength
      ? `New amplicons were placed to hold their targets within the first ${plural(readLength, "base")} of read 1.`
      : "",
  ].join(" ");
}

function reading({ summary: { recovered }, genomes }: Described): string {
  if (recovered === undefined || !genomes) return "";
  return `Over the ${plural(genomes.length, "aligned genome")}, the amplicons are predicted to read a mean of ${recovered.toFixed(1)}% of each.`;
}

function offTarget({ settings, summary, genomes }: Described): string {
  if (typeof summary.offTarget !== "number") return "Off-target products were not counted.";
  const own = summary.fromFlanks ? "the flanks" : genomes ? "their consensus" : "the reference";
  const searched = summary.backgroundProducts === undefined ? `${own} alone` : `${own} and a background`;
  const longest = plural(settings.offTargetLength ?? settings.maxAmplicon, "base");
  return `A search of ${searched}, for ${primingRule(settings)}, predicts ${plural(summary.offTarget, "off-target product")} of up to ${longest}.`;
}

function dimers({ settings, summary: { extensibleDimers } }: Described): string {
  if (typeof extensibleDimers !== "number") return "Dimers were not counted.";
  return `Among oligos that share a tube, the model predicts ${plural(extensibleDimers, "extensible dimer")} at or below ${settings.dimerLimit} kcal/mol at 37 °C.`;
}

export function methodsParagraph(result: Described): string {
  const sentences = [design, set, melting, sequencing, reading, offTarget, dimers].map((sentence) =>
    sentence(result).trim(),
  );
  return sentences.filter(Boolean).join(" ");
}
