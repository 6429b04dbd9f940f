import { PrimercoverError } from "../../model/errors.js";
import type { Target, TargetsInput } from "../../model/input.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import type { Settings } from "../../model/settings.js";
import { type AnyFile, isFile, toSource } from "../../model/source.js";
import type { TargetTable } from "../../model/targets.js";
import { eachItem, requireList } from "../io/list.js";
import { quote, TextFile } from "../io/text-file.js";
import { readBed } from "./bed.js";
import { readBim } from "./bim.js";
import { isSamHeader, readIntervalList } from "./interval-list.js";
import { LAST_POSITION } from "./position.js";
import { type Format, sniff, splitRegionLine } from "./sniff.js";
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
}

/** The formats that always count from 1. */
const FROM_ONE: Partial<Record<Format, string>> = {
  vcf: "a VCF",
  bim: "a PLINK",
  gff: "a GFF3 or GTF",
  intervals: "an interval_list",
};
const NO_FEATURES = "--feature applies only to targets in GFF3 or GTF";

type Choices = Pick<Settings, "coordinates" | "feature">;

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

async function readFile(file: TextFile, rows: TargetBuilder, isMask: boolean, choices: Choices): Promise<void> {
  const { coordinates: chosen, feature } = choices;
  const { format, record, gvcf } = await sniff(file);
  if (chosen === "0-based" && FROM_ONE[format]) {
    const problem = `--coordinates 0-based does not apply to ${FROM_ONE[format]} file, which counts from 1`;
    file.fail(problem, undefined, "UNSUPPORTED");
  }
  if (feature && format !== "gff" && format !== "empty") file.fail(NO_FEATURES, undefined, "UNSUPPORTED");
  const bracketed = (text: string) => /[ACGT]\[[ACGT/-]+\][ACGT]/i.test(text);
  switch (format) {
    case "empty":
      return;
    case "vcf":
      if (record) file.note("read as a VCF without its header, counting from 1");
      return readVcf(file, rows, gvcf);
    case "bed":
      if (!chosen && /^(\S+\s+){3}[-+]\s+\S+$/.test(record.trim())) {
        const advice = isMask ? "give it its header" : "use --coordinates 1-based";
        file.warn(`read as BED, counting from 0, but its columns are an interval_list's; if it is one, ${advice}`);
      }
      return readBed(file, rows, isMask, chosen);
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
      if (await (await import("./target-table.js")).readTargetTable(file, rows, chosen)) return;
  }
  if (bracketed(file.opening)) file.fail("this holds bracket sequences, not positions; give it as --flanks");
  if (format === "fasta") file.fail("this is FASTA, not a list of positions; are the arguments swapped?");
  if (/^rs\d+\s*$|^rs\d+\s+[ACGT]+\s/im.test(file.opening)) {
    file.fail("this names variants by rs number but gives no positions; look those up, as in BioMart, and add them");
  }
  file.fail(
    "this is not VCF, BED, GFF3, GTF, an interval_list, .bim or typed regions, and no row names a contig and a position column, such as " +
      `"chrom" and "pos", or "chrom", "start" and "end"${record ? `. It begins ${quote(record)}` : ""}`,
  );
}

/**
 * Reads targets in any supported form. `role` names the input in messages. The role "mask" may be empty and has a
 * higher limit, and the settings, which speak of the targets, do not apply to it.
 */
export async function readTargets(
  input: TargetsInput<AnyFile>,
  role: string,
  settings: Choices,
  job: Job,
): Promise<TargetTable> {
  const isMask = role === "mask";
  const chosen = isMask ? undefined : settings.coordinates;
  const file = isFile(input) ? await TextFile.open(toSource(input, role), job) : undefined;
  const limit = isMask ? LIMITS.maskSpans : LIMITS.targets;
  const rows: TargetBuilder = new TargetBuilder(file?.name ?? role, limit, (file?.size ?? 0) / SHORT_RECORD_BYTES);
  if (file) await readFile(file, rows, isMask, isMask ? {} : settings);
  else {
    if (settings.feature && role === "targets") throw new PrimercoverError("UNSUPPORTED", NO_FEATURES);
    await eachItem(requireList(input, role), role, job, (item) => {
      if (typeof item === "string") return rows.addRegion(item.trim(), chosen ?? "1-based");
      if (chosen === "1-based") rows.fail("{ start, end } is always 0-based, so --coordinates 1-based cannot apply");
      addTarget(rows, item);
    });
  }
  rows.line = 0;
  if (rows.count === 0 && isMask) job.warnings.push(`${file?.name ?? role}: the mask is empty`);
  else if (rows.count === 0) rows.fail(`there are no targets: the ${file ? "file has no records" : "list is empty"}`);
  return rows.finish();
}
