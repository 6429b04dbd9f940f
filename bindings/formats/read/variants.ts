// The bases that known variants change, for keeping primer sites off them.
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { type AnyFile, toSource } from "../../model/source.js";
import type { TargetTable } from "../../model/targets.js";
import { plural } from "../../model/text.js";
import { TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import { sniff } from "./sniff.js";
import { TargetBuilder } from "./target-builder.js";
import { ANY_OTHER, VcfRecord } from "./vcf.js";

type Span = [start: number, end: number];

/** What one ALT allele changes: substituted and deleted bases, or both neighbours of an insertion. `end` is its own. */
function changedSpan(record: VcfRecord, alt: string, end?: number): Span | undefined {
  const { ref, position } = record;
  const start = position - 1;
  if (alt === "." || alt === "*" || alt === ref || ANY_OTHER.test(alt)) return undefined;
  if (alt.startsWith("<")) {
    // POS is the base before the event.
    const last = end ?? record.last();
    return alt.startsWith("<INS") || last === position ? [start, Math.max(last, position + 1)] : [position, last];
  }
  if (position === 0) return undefined;
  if (/^[[\].]/.test(alt)) return [start - 1, start + 1];
  if (/[[\].]$/.test(alt)) return [start + ref.length - 1, start + ref.length + 1];

  // Trimming the end first leaves an indel in a repeat at its leftmost place.
  let [refEnd, altEnd, shared] = [ref.length, alt.length, 0];
  const floor = ref[0] === alt[0] ? 1 : 0;
  while (refEnd > floor && altEnd > floor && ref[refEnd - 1] === alt[altEnd - 1])
    [refEnd, altEnd] = [refEnd - 1, altEnd - 1];
  while (shared < refEnd && shared < altEnd && ref[shared] === alt[shared]) shared++;
  return shared === refEnd ? [start + shared - 1, start + shared + 1] : [start + shared, start + refEnd];
}

function numbers(list: string | undefined): number[] | undefined {
  return list?.split(",", 10_000).map((text) => (text === "" ? Number.NaN : Number(text)));
}

/** The frequency of each ALT allele; NaN where it is not given. */
function frequencies(record: VcfRecord, alleles: number): number[] {
  const stated = numbers(record.info("AF")) ?? [];
  if (stated.length >= alleles && stated.every((rate) => rate >= 0)) return stated;
  const counts = numbers(record.info("AC")) ?? [];
  const total = Number(record.info("AN"));
  // dbSNP lists REF first, and in FREQ has one list for each study, of which the highest counts.
  const studies = (record.info("FREQ") ?? record.info("CAF"))?.split("|", 1000) ?? [];
  const highest: number[] = [];
  for (const study of studies) {
    for (const [index, value] of (numbers(study) ?? []).slice(1).entries()) {
      if (value >= (highest[index] ?? 0)) highest[index] = value;
    }
  }
  return Array.from({ length: alleles }, (_, at) => {
    const rates = [stated[at], total > 0 ? counts[at] / total : Number.NaN, highest[at]];
    return rates.find((rate) => rate >= 0) ?? Number.NaN;
  });
}

/** With several alleles END is that of the longest, so each has its own by SVLEN, and an insertion has none. */
function ownEnds(record: VcfRecord, alts: readonly string[]): (number | undefined)[] {
  if (!record.symbolic || alts.length < 2) return [];
  return record.svEnds().map((end, at) => (alts[at].startsWith("<INS") ? record.position : end));
}

/**
 * The spans that no site may touch. `wanted` keeps those that matter, so that a file of any size can be read, and
 * `checkRef` is shown the REF allele of each record that does.
 */
export async function readVariants(
  input: AnyFile,
  minAlleleFrequency: number,
  job: Job,
  wanted?: (contig: string, start: number, end: number) => boolean,
  checkRef?: (contig: string, start: number, ref: string, line: number) => void,
): Promise<TargetTable> {
  const file = await TextFile.open(toSource(input, "avoidVariants"), job);
  const { format } = await sniff(file);
  if (format === "empty") file.fail("the file is empty");
  if (format !== "vcf") file.fail("--avoid-variants takes a VCF; for other lists of places, use --mask");
  const rows = new TargetBuilder(file.name, LIMITS.maskSpans);
  let unrated = 0;
  await VcfRecord.each(new Cursor(file, rows), (record) => {
    const { contig, position } = record;
    const name = rows.contigName(contig);
    if (wanted?.(name, Math.max(0, position - 2), record.last() + 1) === false) return;
    if (position > 0) checkRef?.(name, position - 1, record.ref, rows.line);
    const alts = record.alts();
    const ends = ownEnds(record, alts);
    const rates = minAlleleFrequency > 0 ? frequencies(record, alts.length) : undefined;
    let previous: Span | undefined;
    let rated = true;
    for (const [index, alt] of alts.entries()) {
      const span = changedSpan(record, alt, ends[index]);
      if (!span || (rates && rates[index] < minAlleleFrequency)) continue;
      const start = Math.max(0, span[0]);
      if (wanted?.(name, start, span[1]) === false) continue;
      rated &&= !rates || rates[index] >= 0;
      if (span[0] !== previous?.[0] || span[1] !== previous[1]) rows.add(contig, start, span[1]);
      previous = span;
    }
    if (!rated) unrated++;
  });
  if (unrated > 0) file.warn(`${plural(unrated, "variant")} with no allele frequency in INFO counted as common`);
  return rows.finish();
}
