import type { Command } from "commander";
import { contigField, lineChunks, word } from "../formats/write/fields.js";
import { jsonChunks } from "../formats/write/json.js";
import type { OutputFile } from "../formats/write/outputs.js";
import { runCheck } from "../jobs/check/index.js";
import { CHECK_OPTIONS, type CheckedPrimer, type CheckResult, type Product } from "../model/check.js";
import { formatCount, plural } from "../model/text.js";
import { addJobCommand } from "./job-command.js";

const SHOWN = 5;

/** BED6, then the pool where there are pools. The score is 1000 for a product that holds a target, and otherwise 0. */
function* productLines(products: readonly Product[]): Iterable<string> {
  for (const { contig, start, end, left, right, onTarget, pool } of products) {
    const last = pool === undefined ? "" : `\t${pool}`;
    yield `${contigField(contig)}\t${start}\t${end}\t${word(left)}/${word(right)}\t${onTarget ? 1000 : 0}\t+${last}`;
  }
}

function files({ products, ...rest }: CheckResult): OutputFile[] {
  const json = { name: "check.json", chunks: () => jsonChunks(rest) };
  return products ? [json, { name: "products.bed", chunks: () => lineChunks(productLines(products)) }] : [json];
}

function strays({ offTarget, products }: CheckedPrimer): number {
  return offTarget ?? products;
}

function worstFirst({ primers }: CheckResult): CheckedPrimer[] {
  return primers.slice().sort((a, b) => strays(b) - strays(a));
}

function table(result: CheckResult): (string | number)[][] {
  const targeted = result.summary.offTarget !== undefined;
  const rows = worstFirst(result).map(({ name, sequence, tm, sites, products, offTarget = 0, targets }) => [
    ...[name, sequence, tm.toFixed(1), sites, products],
    ...(targeted ? [offTarget, targets] : []),
  ]);
  return [["name", "sequence", "tm", "sites", "products", ...(targeted ? ["off_target", "targets"] : [])], ...rows];
}

function firstFew<Item>(items: readonly Item[], show: (item: Item) => string): string {
  const more = items.length > SHOWN ? `, and ${formatCount(items.length - SHOWN)} more` : "";
  return items.slice(0, SHOWN).map(show).join(", ") + more;
}

function summary(result: CheckResult): string[] {
  const { primerCount, products, covered, uncovered, onTarget = 0, offTarget } = result.summary;
  const { pools, dimers, settings } = result;
  const split = offTarget === undefined ? "" : `: ${formatCount(onTarget)} on target, ${formatCount(offTarget)} off`;
  const tubes = pools ? ` in ${plural(pools.length, "pool")}` : "";
  const size = `of at most ${formatCount(settings.maxAmplicon)} bases`;
  const lines = [`${plural(primerCount, "primer")}${tubes}, ${plural(products, "product")} ${size}${split}.`];
  if (offTarget !== undefined) {
    const single = result.targets.filter((target) => target.status === "covered" && target.products === 1).length;
    const all = plural(covered + uncovered, "target");
    lines.push(`${formatCount(covered)} of ${all} covered, ${formatCount(single)} by exactly one product.`);
  }
  const missed = result.targets.filter((target) => target.status === "uncovered");
  for (const { name, reason } of missed.slice(0, SHOWN)) lines.push(`  ${name}: ${reason}`);
  if (missed.length > SHOWN) lines.push(`  and ${formatCount(missed.length - SHOWN)} more; --json lists them all`);
  const worst = worstFirst(result).filter(strays).slice(0, SHOWN);
  if (worst.length > 0) {
    const counts = firstFew(worst, (primer) => `${primer.name} (${formatCount(strays(primer))})`);
    lines.push(`Most ${offTarget === undefined ? "" : "off-target "}products: ${counts}.`);
  }
  const pairs = firstFew(dimers, ({ a, b, deltaG }) => `${a} with ${b} (${deltaG.toFixed(1)})`);
  lines.push(`Dimers at or below ${settings.dimerLimit} kcal/mol: ${pairs || "none"}.`);
  return lines;
}

export function addCheck(program: Command): Command {
  const command = addJobCommand(program, {
    name: "check",
    description: "find what a set of primers amplifies in a whole reference",
    examples: [
      "primercover check --reference ref.fa --primers results/design.json",
      "primercover check --reference ref.fa --primers primers.fa --targets snps.vcf --mismatches 1",
      "primercover check --reference ref.fa --primers primers.csv --contig chr20 --list-products --out checked",
    ],
    inputs: {
      reference: { help: "FASTA (plain, gzip or bgzip) or .2bit", required: true },
      primers: { help: "FASTA, a table, a design.json, or the sequences themselves", required: true },
      targets: { help: "targets to look for; a design.json brings its own" },
    },
    extra: CHECK_OPTIONS,
    run: runCheck,
    outputs: { names: ["check.json", "products.bed"], files },
    table,
    summary,
    uncovered: (result) => result.summary.uncovered,
  });
  const contig = command.options.find(({ long }) => long === "--contig");
  contig?.argParser<string>((names, earlier) => (earlier ? `${earlier},${names}` : names));
  return command;
}
