// The two BED files: one line a covered target, and the ARTIC v3 scheme with two lines an amplicon.
import type { DesignResult } from "../model/result.js";
import { contigField, word } from "./fields.js";

/** BED6 with the target as the thick part, which genome browsers draw. */
export function* ampliconBed({ targets }: DesignResult): Iterable<string> {
  for (const target of targets) {
    if (target.status !== "covered") continue;
    const { start, end } = target.amplicon;
    // On a circle, a target just past the origin lies in the second lap of its amplicon.
    const thick = target.start < start ? `${start}\t${start}` : `${target.start}\t${target.end}`;
    yield `${contigField(target.contig)}\t${start}\t${end}\t${word(target.name)}\t0\t+\t${thick}`;
  }
}

/** Eight hex digits that differ between designs (FNV-1a), since ARTIC names should not repeat in a freezer. */
function schemeId({ primers }: DesignResult): string {
  let hash = 0x811c9dc5;
  for (const { sequence, oligo = sequence } of primers) {
    for (let at = 0; at < oligo.length; at++) hash = Math.imul(hash ^ oligo.charCodeAt(at), 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}

/** Amplicons are numbered along each contig, and one that holds several targets is written once for each pool. */
export function* articBed(result: DesignResult): Iterable<string> {
  const primers = new Map(result.primers.map((primer) => [primer.name, primer]));
  const covered = result.targets.filter((target) => target.status === "covered");
  const contigs = new Map([...new Set(covered.map(({ contig }) => contig))].map((contig, at) => [contig, at + 1]));
  const order = (a: (typeof covered)[0], b: (typeof covered)[0]): number =>
    (contigs.get(a.contig) ?? 0) - (contigs.get(b.contig) ?? 0) ||
    a.amplicon.start - b.amplicon.start ||
    a.amplicon.end - b.amplicon.end ||
    (a.pool ?? 1) - (b.pool ?? 1);
  const id = schemeId(result);
  yield "# artic-bed-version v3.0";
  let number = 0;
  for (const [at, target] of covered.sort(order).entries()) {
    const { contig, amplicon, pool = 1 } = target;
    if (at > 0 && order(covered[at - 1], target) === 0) continue;
    number = covered[at - 1]?.contig === contig ? number + 1 : 1;
    for (const side of ["left", "right"] as const) {
      const { name, sequence, oligo = sequence } = primers.get(amplicon[side]) as DesignResult["primers"][0];
      const start = side === "left" ? amplicon.start : amplicon.end - sequence.length;
      const label = `${id}-${contigs.get(contig)}_${number}_${side.toUpperCase()}_1`;
      const place = `${contigField(contig)}\t${start}\t${start + sequence.length}`;
      yield `${place}\t${label}\t${pool}\t${side === "left" ? "+" : "-"}\t${oligo}\tid=${name.replace(/[^\w.-]/g, "_")}`;
    }
  }
}
