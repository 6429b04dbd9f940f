// The files that many genomes add to a result.
import type { AcrossGenomes, GenomeResult, SiteChange } from "../../model/genomes.js";
import { contigField, lineChunks, row } from "./fields.js";

export const GENOME_FILES: readonly string[] = ["genomes.tsv", "dropouts.tsv", "consensus.fasta"];
/** A check's have other names, as it may write into the folder of a design. */
export const SURVEY_FILES: readonly string[] = ["check-genomes.tsv", "check-dropouts.tsv"];
const LINE_BASES = 60;

function* genomeTable(genomes: readonly GenomeResult[]): Iterable<string> {
  yield "genome\tpercent_read\tlost\tmismatched\tno_data";
  for (const { name, recovered, lost, mismatched, noData } of genomes)
    yield row([name, recovered, lost.length, mismatched.length, noData.length], "\t");
}

/** A row for each primer that differs from a genome, and for each amplicon that has no data in one. */
function* dropoutTable(genomes: readonly GenomeResult[], changes: readonly SiteChange[]): Iterable<string> {
  yield "genome\tamplicon\toutcome\tprimer\tmismatches\tfrom_3_prime_end\tchange";
  for (const genome of genomes) {
    for (const { amplicon, lost, primer, mismatches, fromEnd, change } of genome.changes.map((at) => changes[at])) {
      yield row(
        [genome.name, amplicon, lost ? "lost" : "mismatched", primer, mismatches ?? "", fromEnd ?? "", change],
        "\t",
      );
    }
    for (const amplicon of genome.noData) yield row([genome.name, amplicon, "no_data", "", "", "", ""], "\t");
  }
}

function* fasta(name: string, sequence: string): Iterable<string> {
  yield `>${contigField(name)}`;
  for (let at = 0; at < sequence.length; at += LINE_BASES) yield sequence.slice(at, at + LINE_BASES);
}

export function genomeFiles(
  { genomes, variation, consensus }: AcrossGenomes,
  names: readonly string[] = GENOME_FILES,
): { name: string; chunks(): Iterable<string> }[] {
  if (!genomes || !variation) return [];
  const writers = [
    () => genomeTable(genomes),
    () => dropoutTable(genomes, variation.changes),
    ...(consensus ? [() => fasta(consensus.name, consensus.sequence)] : []),
  ];
  return writers.map((lines, at) => ({ name: names[at], chunks: () => lineChunks(lines()) }));
}
