// The two BED files, in chunks: one line a covered target, and the ARTIC v3 scheme with two lines an amplicon.
import type { CoveredTarget, DesignResult } from "../../model/result.js";
import { ByteText } from "./byte-text.js";
import { contigField, word } from "./fields.js";

/** BED6 with the target as the thick part, which genome browsers draw. */
export function* ampliconBed({ targets }: DesignResult): Iterable<string> {
  const out = new ByteText();
  let contig: string | undefined;
  let field = "";
  for (const target of targets) {
    if (target.status !== "covered") continue;
    if (target.contig !== contig) [contig, field] = [target.contig, contigField(target.contig)];
    const { start, end } = target.amplicon;
    out.text(field).tab().number(start).tab().number(end).tab().text(word(target.name)).text("\t0\t+\t");
    // On a circle, a target just past the origin lies in the second lap of its amplicon.
    if (target.start < start) out.number(start).tab().number(start).newline();
    else out.number(target.start).tab().number(target.end).newline();
    if (out.full) yield out.take();
  }
  yield out.take();
}

/** Eight hex digits that differ between designs (FNV-1a), since ARTIC names should not repeat in a freezer. */
function schemeId({ primers }: DesignResult): string {
  let hash = 0x811c9dc5;
  for (const { sequence, oligo = sequence } of primers) {
    for (let at = 0; at < oligo.length; at++) hash = Math.imul(hash ^ oligo.charCodeAt(at), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function byPlace(a: CoveredTarget, b: CoveredTarget): number {
  return a.amplicon.start - b.amplicon.start || a.amplicon.end - b.amplicon.end || (a.pool ?? 1) - (b.pool ?? 1);
}

/** For each contig, one target for each distinct amplicon and pool, in order of position. */
function* distinctAmplicons({ targets }: DesignResult): Iterable<[string, CoveredTarget[]]> {
  const byContig = new Map<string, CoveredTarget[]>();
  for (const target of targets) {
    if (target.status === "covered" && !byContig.get(target.contig)?.push(target))
      byContig.set(target.contig, [target]);
  }
  for (const [contig, list] of byContig) {
    yield [contig, list.sort(byPlace).filter((target, at) => at === 0 || byPlace(list[at - 1], target) !== 0)];
  }
}

export function* articBed(result: DesignResult): Iterable<string> {
  const k = result.primers[0]?.sequence.length;
  const lastColumns = new Map<string, string>();
  for (const { name, sequence, oligo = sequence } of result.primers) {
    lastColumns.set(name, [oligo, name.replace(/[^\w.-]/g, "_")].join("\tid="));
  }
  const id = schemeId(result);
  const out = new ByteText().text("# artic-bed-version v3.0\n");
  let contigNumber = 0;
  for (const [contig, targets] of distinctAmplicons(result)) {
    const [field, prefix] = [contigField(contig), `\t${id}-${++contigNumber}_`];
    let number = 0;
    for (const { amplicon, pool = 1 } of targets) {
      const { start, end, left, right } = amplicon;
      number++;
      const leftEnd = start + k;
      const rightStart = end - k;
      out.text(field).tab().number(start).tab().number(leftEnd);
      out.text(prefix).number(number).text("_LEFT_1\t").number(pool).text("\t+\t");
      out.text(lastColumns.get(left) as string).newline();
      out.text(field).tab().number(rightStart).tab().number(end);
      out.text(prefix).number(number).text("_RIGHT_1\t").number(pool).text("\t-\t");
      out.text(lastColumns.get(right) as string).newline();
      if (out.full) yield out.take();
    }
  }
  yield out.take();
}
