import { listNames, matchContigs } from "../../model/contig-names.js";
import { PrimercoverError } from "../../model/errors.js";
import type { Target, TargetsInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import type { Contig } from "../../model/loci.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { TargetTable } from "../../model/targets.js";
import { eachItem, requireList } from "../io/list.js";
import { quote, TextFile } from "../io/text-file.js";
import { readBed } from "./bed.js";
import { readBim } from "./bim.js";
import { isSamHeader, readIntervalList } from "./interval-list.js";
import { LAST_POSITION } from "./position.js";
import { rankGiven } from "./ranks.js";
import { type Format, type Sniffed, sniff, splitRegionLine } from "./sniff.js";
import { type Coordinates, detached, TargetBuilder } from "./target-builder.js";
import { Totals } from "./totals.js";
import { readVcf } from "./vcf.js";

const SHORT_RECORD_BYTES = 12;

function addTarget(rows: TargetBuilder, item: unknown): void {
  if (typeof item !== "object" || item === null) rows.fail("expected { contig, start, end } or a typed region");
  const { contig, start, end, name } = item as Target;
  if (typeof contig !== "string") rows.fail("contig must be a string");
  if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || end < start || end > LAST_POSITION) {
    rows.fail("start and end must be whole numbers with 0 ≤ start ≤ end");
  }
  if (name !== undefined && typeof name !== "string") rows.fail("name must be a string");
  rows.add(rows.contigIndex(contig), start, end);
  rows.name(name ?? "");
  rankGiven(rows, item);
  const { ref, alt } = item as { ref?: unknown; alt?: unknown };
  if (ref !== undefined && (typeof ref !== "string" || !/^(?:[A-Z]+|-)$/i.test(ref))) rows.fail("ref must be bases");
  const alts = [alt ?? []].flat();
  if (!alts.every((one) => typeof one === "string" && /^\S+$/.test(one))) rows.fail("alt must be alleles, as in VCF");
  if (ref !== undefined) rows.ref(ref.toUpperCase());
  if (alts.length > 0) rows.alt(alts.join().toUpperCase());
}

/** The formats that always count from 1. */
const FROM_ONE: Partial<Record<Format, string>> = {
  vcf: "a VCF",
  bim: "a PLINK",
  gff: "a GFF3 or GTF",
  intervals: "an interval_list",
};
const NO_FEATURES = "--feature applies only to targets in GFF3 or GTF";

type Choices = Pick<Settings, "coordinates" | "feature" | "alias">;

function readRegions(file: TextFile, rows: TargetBuilder, chosen?: Coordinates): Promise<void> {
  if (!chosen) file.note("typed regions were taken as 1-based, with the end included");
  const totals = new Totals(file);
  return file.eachLine((text, line) => {
    if (text.startsWith("#") || text === "\x1a" || isSamHeader(text) || totals.skips(text, line)) return;
    const [region, name] = splitRegionLine(text);
    rows.line = line;
    rows.addRegion(detached(region), chosen ?? "1-based");
    rows.name(detached(name));
  });
}

async function readDesignTargets(file: TextFile, rows: TargetBuilder, chosen?: Coordinates): Promise<void> {
  if (!file.opening.includes('"formatVersion"')) file.fail("this is JSON, but no design.json or list of positions");
  if (chosen === "1-based") file.fail("a design.json counts from 0, so --coordinates 1-based cannot apply");
  for (const target of (await (await import("./design.js")).parseDesign(file)).targets) {
    addTarget(rows, target);
    if (target.end === 0 && target.status === "uncovered") rows.setAside(target.reason);
  }
}

async function readFile(
  file: TextFile,
  sniffed: Sniffed,
  rows: TargetBuilder,
  isMask: boolean,
  choices: Choices,
  contigs?: () => Promise<readonly Contig[]>,
): Promise<void> {
  const { coordinates: chosen, feature } = choices;
  const { format, record, gvcf, ranks } = sniffed;
  const bracketed = (text: string) => /[ACGT]\[[ACGT/-]+\][ACGT]/i.test(text);
  switch (format) {
    case "empty":
      return;
    case "vcf":
      if (record) file.note("read as a VCF without its header, counting from 1");
      return readVcf(file, rows, gvcf, !isMask);
    case "bed":
      if (!chosen && /^(\S+\s+){3}[-+]\s+\S+$/.test(record.trim())) {
        const advice = isMask ? "give it its header" : "use --coordinates 1-based";
        file.warn(`read as BED, counting from 0, but its columns are an interval_list's; if it is one, ${advice}`);
      }
      return readBed(file, rows, isMask, chosen, isMask ? undefined : ranks);
    case "bim":
      file.note("read as a PLINK file, counting from 1");
      return readBim(file, rows, record);
    case "gff":
      return (await import("./gff.js")).readGff(file, rows, isMask, feature);
    case "intervals":
      file.note("read as an interval_list, counting from 1");
      return readIntervalList(file, rows);
    case "regions":
      return readRegions(file, rows, chosen);
    case "json":
      return readDesignTargets(file, rows, chosen);
    case "table":
      if (await (await import("./target-table.js")).readTargetTable(file, rows, isMask, chosen, contigs)) return;
  }
  if (bracketed(file.opening)) file.fail("this holds bracket sequences, not positions; give it as --flanks");
  if (/SEQUENCE_TEMPLATE/i.test(file.opening)) file.fail("this holds templates, not positions; give it as --flanks");
  if (format === "fasta") file.fail("this is FASTA, not a list of positions; are the arguments swapped?");
  if (/^rs\d+\s*$|^rs\d+\s+[ACGT]+\s/im.test(file.opening)) {
    file.fail("this names variants by rs number but gives no positions; look those up, as in BioMart, and add them");
  }
  file.fail(
    "this is not VCF, BED, GFF3, GTF, an interval_list, .bim or typed regions, and no row names a contig and a position column, such as " +
      `"chrom" and "pos", or "chrom", "start" and "end"${record ? `. It begins ${quote(record)}` : ""}`,
  );
}

/** Whether an item of a list is a contig's name alone, which stands for all of it. */
function isBareName(item: unknown): item is string {
  return typeof item === "string" && /^[^\s:]+$/.test(item.trim());
}

function addWholeContig(rows: TargetBuilder, name: string, contigs: readonly Contig[], alias: Settings["alias"]): void {
  const names = contigs.map((contig) => contig.name);
  const contig = contigs[matchContigs([name], names, alias)[0]];
  if (!contig) {
    const kinds = "no file that could be opened, no region such as chr20:100-200, and no one contig of the reference";
    rows.fail(`${quote(name)} is ${kinds}, which has ${listNames(names)}`);
  }
  rows.add(rows.contigIndex(contig.name), 0, contig.length);
  rows.name(contig.name);
}

/** A list's files, and the ranges of other items between them. */
function partsOf(items: readonly unknown[]): (AnyFile | [from: number, to: number])[] {
  const parts: ReturnType<typeof partsOf> = [];
  for (let at = 0; at < items.length; at++) {
    const [item, last] = [items[at], parts.at(-1)];
    if (isFile(item)) parts.push(item);
    else if (Array.isArray(last)) last[1]++;
    else parts.push([at, at + 1]);
  }
  return parts.length > 0 ? parts : [[0, 0]];
}

/** Refuses --feature or --coordinates 0-based where no input can take it. The list counts as typed regions. */
function checkChoices(inputs: readonly { file?: TextFile; sniffed?: Sniffed }[], choices: Choices, role: string): void {
  const formats = inputs.map(({ sniffed }) => sniffed?.format ?? "regions");
  const refuse = (problem: string): never => {
    throw new PrimercoverError("UNSUPPORTED", problem, { file: inputs[0].file?.name });
  };
  if (choices.coordinates === "0-based" && formats.every((format) => FROM_ONE[format])) {
    refuse(`--coordinates 0-based does not apply to ${FROM_ONE[formats[0]]} file, which counts from 1`);
  }
  const hasFeatures = formats.includes("gff") || formats.every((format) => format === "empty");
  if (choices.feature && role === "targets" && !hasFeatures) refuse(NO_FEATURES);
}

/**
 * Reads targets in any supported form: a file, or a list of files, objects, typed regions and contigs' names.
 * `role` names the input in messages. The role "mask" may be empty and has a higher limit, and the settings, which speak
 * of the targets, do not apply to it. `contigs` is called only for an input that leaves a contig's name or length unsaid.
 */
export async function readTargets(
  input: TargetsInput<AnyFile>,
  role: string,
  settings: Choices,
  job: Job,
  contigs?: () => Promise<readonly Contig[]>,
): Promise<TargetTable> {
  const isMask = role === "mask";
  const choices = isMask ? {} : settings;
  const limit = isMask ? LIMITS.maskSpans : LIMITS.targets;
  const items = isFile(input) ? [input] : requireList(input, role);
  const inputs: { file?: TextFile; sniffed?: Sniffed; range?: [number, number] }[] = [];
  for (const part of partsOf(items)) {
    if (Array.isArray(part)) inputs.push({ range: part });
    else {
      const file = await TextFile.open(
        toSource(part, items.length > 1 ? `${role}[${items.indexOf(part)}]` : role),
        job,
      );
      inputs.push({ file, sniffed: await sniff(file) });
    }
  }
  checkChoices(inputs, choices, role);
  const known = items.some(isBareName) ? await contigs?.() : undefined;
  const addItem = (rows: TargetBuilder, item: unknown): void => {
    const chosen = choices.coordinates;
    if (known && isBareName(item)) addWholeContig(rows, item.trim(), known, choices.alias);
    else if (typeof item === "string") rows.addRegion(item.trim(), chosen ?? "1-based");
    else if (chosen !== "1-based") addTarget(rows, item);
    else rows.fail("{ start, end } is always 0-based, so --coordinates 1-based cannot apply");
  };

  const tables: TargetTable[] = [];
  for (const { file, sniffed, range } of inputs) {
    const rows: TargetBuilder = new TargetBuilder(file?.name ?? role, limit, (file?.size ?? 0) / SHORT_RECORD_BYTES);
    if (file && sniffed) await readFile(file, sniffed, rows, isMask, choices, contigs);
    else await eachItem(items, role, job, (item) => addItem(rows, item), range);
    rows.line = 0;
    if (rows.count === 0 && isMask) job.warnings.push(`${file?.name ?? role}: the mask is empty`);
    else if (rows.count === 0 && inputs.length > 1) file?.warn("the file has no records");
    else if (rows.count === 0) rows.fail(`there are no targets: the ${file ? "file has no records" : "list is empty"}`);
    tables.push(rows.finish());
  }
  const table = tables.length === 1 ? tables[0] : (await import("./join-targets.js")).joinTargets(tables, limit);
  if (table.count > 0 || isMask) return table;
  throw new PrimercoverError("INVALID_INPUT", "there are no targets: the files have no records", { file: table.file });
}
