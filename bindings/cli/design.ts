import type { Command } from "commander";
import { GENOME_FILES } from "../formats/write/genome-files.js";
import { runDesign } from "../jobs/design/index.js";
import { PrimercoverError } from "../model/errors.js";
import { gapCount, missesOffTargetLimit } from "../report/verdict.js";
import { addJobCommand } from "./job-command.js";
import { designSummary, primerRows } from "./summary.js";

/** Every file that a design may write. */
export const DESIGN_FILES: readonly string[] = [
  "design.json",
  "primers.fasta",
  "primers.tsv",
  "amplicons.bed",
  "order.csv",
  "plates.csv",
  "primer.bed",
  "amplicons.tsv",
  "pooling.csv",
  "gtseq-loci.csv",
  ...GENOME_FILES,
  "report.html",
];

function checkInputs({ reference, targets, flanks, from, alignment }: Record<string, unknown>): void {
  if (alignment !== undefined) return;
  const refuse = (problem: string) => {
    throw new PrimercoverError("INVALID_OPTION", problem);
  };
  if (flanks === undefined) {
    if (from !== undefined && reference === undefined) refuse("--from needs --reference, or the earlier --flanks");
    if (reference === undefined || (targets ?? from) === undefined)
      refuse("design needs --reference and --targets, or --flanks");
  } else if (reference !== undefined || targets !== undefined) {
    refuse("--flanks brings its own sequence, so it cannot be combined with --reference or --targets");
  }
}

export function addDesign(program: Command): void {
  addJobCommand(program, {
    name: "design",
    description: "choose the fewest primers that amplify every target",
    examples: [
      "primercover design --reference ref.fa --targets snps.vcf --out results",
      "primercover design -r ref.fa -t snps.vcf --tm 60 --min-amplicon 100 -L 300 -o results",
      "primercover design --reference ref.fa --targets chr20:1,234,567 chr20:2,000,100-2,000,200",
      "primercover design --flanks markers.csv -k 10 -L 100 --out results",
      "primercover design --reference ref.fa --targets snps.bed --algorithm g-pot --no-filters --json",
      "primercover design --reference ref.fa --targets more.vcf --keep results/design.json --time-limit 60",
      "primercover design -r ref.fa --from results/design.json --replace rs123 rs456 -t more.vcf -o round2",
      "primercover design --alignment strains.fa --tile --tm 60 -L 1500 --degeneracy 16 -o results",
    ],
    inputs: {
      reference: { help: "FASTA (plain, gzip or bgzip) or .2bit" },
      targets: { help: "VCF, BED, .bim, CSV, TSV or .xlsx; or regions such as chr20:1,234,567" },
      flanks: { help: "bracket sequences such as ACGT[A/G]ACGT, in place of the two above" },
      alignment: { help: "aligned genomes as FASTA, in place of --reference; targets are on their consensus" },
    },
    checkInputs,
    run: runDesign,
    outputs: {
      names: DESIGN_FILES,
      files: async (result, given) => (await import("../report/files.js")).designFiles(result, given),
    },
    table: ({ primers }) => primerRows(primers),
    summary: designSummary,
    uncovered: (result) => result.summary.uncovered - (result.summary.leftOut ?? 0) + gapCount(result),
    alsoStrict: { help: ", or --max-off-target is missed", fails: (result) => missesOffTargetLimit(result) },
  });
}
