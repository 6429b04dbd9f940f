import type { Command } from "commander";
import { CHECK_FILES, checkFiles } from "../formats/write/check-outputs.js";
import { runCheck } from "../jobs/check/index.js";
import { CHECK_OPTIONS, type CheckedPrimer, type CheckResult, type Product } from "../model/check.js";
import { PrimercoverError } from "../model/errors.js";
import { formatCount, plural } from "../model/text.js";
import { productWords } from "../report/check-verdict.js";
import { genomeLines, outcomeRows } from "../report/genomes.js";
import { primingRule } from "../report/rule.js";
import { allOf } from "../report/words.js";
import { addJobCommand } from "./job-command.js";

const SHOWN = 5;
const LISTED = 10;

function unwanted({ offTarget, products }: CheckedPrimer): number {
  return offTarget ?? products;
}

function worstFirst({ primers }: CheckResult): CheckedPrimer[] {
  return primers.slice().sort((a, b) => unwanted(b) - unwanted(a));
}

function table(result: CheckResult): (string | number)[][] {
  if (result.variation) return outcomeRows(result.variation);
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

function productLines({ summary, settings, pools }: CheckResult): string[] {
  const { primerCount, products, onTarget = 0, offTarget, backgroundProducts } = summary;
  const { maxAmplicon, offTargetLength = maxAmplicon } = settings;
  const split =
    offTarget === undefined ? "" : `: ${formatCount(onTarget)} on target, ${formatCount(products - onTarget)} off`;
  const tubes = pools ? ` in ${plural(pools.length, "pool")}` : "";
  const lines = [
    `${plural(primerCount, "primer")}${tubes}, ${plural(products, "product")} of at most ${formatCount(maxAmplicon)} bases${split}.`,
  ];
  const size = `of at most ${formatCount(offTargetLength)} bases`;
  if (offTarget !== undefined && (offTargetLength !== maxAmplicon || backgroundProducts !== undefined)) {
    const share =
      backgroundProducts === undefined ? "" : `, ${formatCount(backgroundProducts)} of them in the background`;
    lines.push(`${plural(offTarget, "off-target product")} ${size}${share}.`);
  } else if (backgroundProducts !== undefined)
    lines.push(`${plural(backgroundProducts, "product")} ${size} in the background.`);
  return lines;
}

function productLine(product: Product): string {
  const { left, right, mismatches, onTarget, pool, background } = product;
  const facts = [
    `${left} and ${right}`,
    mismatches && `${mismatches.left} and ${mismatches.right} mismatches`,
    pool && `pool ${pool}`,
    onTarget !== undefined && !background && (onTarget ? "on target" : "off target"),
  ];
  return `  ${productWords(product)}: ${facts.filter(Boolean).join(", ")}`;
}

/** All products where they are few, and otherwise the first that are not known to be on target. */
function listedLines({ listed = [], products }: CheckResult): string[] {
  const shown = listed.length <= LISTED ? listed : listed.filter(({ onTarget }) => !onTarget).slice(0, LISTED);
  const more = products ? "--json and --out have them all" : "--json lists up to 1,000, and with --list-products all";
  return [
    ...shown.map(productLine),
    ...(shown.length > 0 && shown.length < listed.length
      ? [
          `  and ${listed.some((product) => !product.onTarget && !shown.includes(product)) ? "more" : "those on target"}; ${more}`,
        ]
      : []),
  ];
}

function strengthLines({ summary, settings }: CheckResult): string[] {
  const { offTargetWithin, offTarget, products, backgroundProducts = 0 } = summary;
  const lines = [`Counted from ${primingRule(settings)}.`];
  if (!offTargetWithin) return lines;
  const [drops, counts] = [Object.keys(offTargetWithin), Object.values(offTargetWithin).map(formatCount)];
  const missed = offTargetWithin["10"] > (offTarget ?? products + backgroundProducts);
  const kind = offTarget === undefined ? "Products" : "Off-target products";
  const advice = missed ? " Such sites do prime: --tm-drop 10 counts and lists their products." : "";
  return [
    ...lines,
    `${kind} whose sites melt within ${allOf(drops)} °C of a perfect match: ${allOf(counts)}.${advice}`,
  ];
}

function summary(result: CheckResult): string[] {
  const { covered, uncovered, offTarget, tmRange, extensibleDimers } = result.summary;
  const { dimers, settings } = result;
  const lines = result.variation
    ? genomeLines(result)
    : [...productLines(result), ...listedLines(result), ...strengthLines(result)];
  if (covered + uncovered > 0) {
    const single = result.targets.filter((target) => target.status === "covered" && target.products === 1).length;
    const all = plural(covered + uncovered, "target");
    lines.push(`${formatCount(covered)} of ${all} covered, ${formatCount(single)} by exactly one product.`);
  }
  const missed = result.targets.filter((target) => target.status === "uncovered").filter(({ leftOut }) => !leftOut);
  for (const { name, reason, advice } of missed.slice(0, SHOWN))
    lines.push(`  ${name}: ${reason}${advice ? `. ${advice}` : ""}`);
  if (missed.length > SHOWN) lines.push(`  and ${formatCount(missed.length - SHOWN)} more; --json lists them all`);
  const worst = worstFirst(result).filter(unwanted).slice(0, SHOWN);
  if (worst.length > 0 && !result.variation) {
    const counts = firstFew(worst, (primer) => `${primer.name} (${formatCount(unwanted(primer))})`);
    lines.push(`Most ${offTarget === undefined ? "" : "off-target "}products: ${counts}.`);
  }
  const pairs = firstFew(dimers, ({ a, b, deltaG }) => `${a} with ${b} (${deltaG.toFixed(1)})`);
  if (tmRange) lines.push(`The primers melt from ${tmRange[0].toFixed(1)} to ${tmRange[1].toFixed(1)} °C.`);
  lines.push(
    `${extensibleDimers === null ? "Too many dimers to count" : plural(extensibleDimers, "extensible dimer")} at or below ${settings.dimerLimit} kcal/mol${pairs && `: ${pairs}`}.`,
  );
  return lines;
}

export function addCheck(program: Command): Command {
  const command = addJobCommand(program, {
    name: "check",
    description: "find what a set of primers amplifies in a whole reference",
    examples: [
      "primercover check --reference ref.fa --primers results/design.json",
      "primercover check --reference ref.fa --primers primers.fa --targets snps.vcf --tm-drop 10",
      "primercover check --reference ref.fa --primers primers.csv --contig chr20 --list-products --out checked",
      "primercover check --genomes strains.fa --primers primer.bed --out checked",
    ],
    inputs: {
      reference: { help: "FASTA (plain, gzip or bgzip) or .2bit" },
      genomes: { help: "in place of --reference: each record is a genome of its own, aligned or not" },
      primers: { help: "FASTA, a table, a primer.bed, a design.json, or the sequences themselves", required: true },
      targets: { help: "targets to look for; a design.json brings its own" },
    },
    extra: CHECK_OPTIONS,
    checkInputs({ reference, genomes }) {
      if ((reference ?? genomes) === undefined)
        throw new PrimercoverError("INVALID_OPTION", "check needs --reference or --genomes");
    },
    run: runCheck,
    outputs: {
      names: [...CHECK_FILES, "check.html"],
      async files(result) {
        if (!result.variation) return checkFiles(result);
        const { surveyHtml } = await import("../report/html.js");
        return [...checkFiles(result), { name: "check.html", chunks: () => surveyHtml(result) }];
      },
    },
    table,
    summary,
    uncovered: (result) =>
      result.summary.uncovered -
      (result.summary.leftOut ?? 0) +
      (result.genomes?.filter(({ lost }) => lost.length > 0).length ?? 0),
  });
  const contig = command.options.find(({ long }) => long === "--contig");
  contig?.argParser<string>((names, earlier) => (earlier ? `${earlier},${names}` : names));
  return command;
}
