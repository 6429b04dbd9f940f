// Picard's interval_list: a SAM header, then contig, start, end, strand and name, counted from 1 with the end included.
import type { TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import type { TargetBuilder } from "./target-builder.js";

export function isSamHeader(text: string): boolean {
  return /^@(?:HD|SQ|RG|PG|CO)\s/.test(text);
}

export async function readIntervalList(file: TextFile, rows: TargetBuilder): Promise<void> {
  const cursor = new Cursor(file, rows);
  await cursor.eachRecord(() => {
    // GATK's tables of intervals have a row of headings too.
    if (cursor.opensWith("@") || cursor.opensWith("CONTIG\t")) return;
    const contig = cursor.contig();
    const first = cursor.position("start");
    const last = cursor.position("end");
    if (first === 0) rows.fail("an interval_list counts from 1, so there is no position 0");
    // Picard writes an interval of no bases as one that ends just before its start.
    if (last === first - 1) rows.add(contig, last, last);
    else rows.addWritten(contig, first, last, "1-based");
    if (cursor.cell() && /^[-+.]$/.test(cursor.text()) && cursor.cell()) rows.name(cursor.text());
  });
}
