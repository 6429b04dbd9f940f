import type { TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import type { TargetBuilder } from "./target-builder.js";

/** Whether a line's words are contig, name, centimorgans and position, and for .bim rather than .map two alleles. */
export function isBimLine(words: readonly string[]): boolean {
  if (words.length !== 4 && words.length !== 6) return false;
  const [, name, morgans, position, ...alleles] = words;
  if (!/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(morgans) || !/^-?\d[\d.,]*(e\+?\d+)?$/i.test(position)) return false;
  if (!/^[+-]?\d[\d,.]*(e\+?\d+)?$/i.test(name)) return true;
  // With a number for a name, only a third column that cannot be the end of a BED row tells the two apart.
  return Number(morgans) < Number(name) && alleles.some((allele) => /^[ACGT]+$/i.test(allele));
}

/** PLINK does not say which allele is the reference's, so a variant spans as many bases as its longer allele. */
export async function readBim(file: TextFile, rows: TargetBuilder): Promise<void> {
  const cursor = new Cursor(file, rows);
  const alleleLength = () => (cursor.word() && /^[ACGTN]+$/i.test(cursor.text()) ? cursor.to - cursor.from : 1);
  await cursor.eachRecord(() => {
    const contig = cursor.contig();
    cursor.word();
    const name = cursor.text();
    cursor.word();
    const afterMorgans = cursor.to;
    const dropped = cursor.word() && /^-\d+$/.test(cursor.text());
    cursor.to = afterMorgans;
    const position = dropped ? 0 : cursor.position("position");
    if (position === 0) {
      rows.add(contig, 0, 0);
      rows.setAside("PLINK has no position for it");
    } else rows.add(contig, position - 1, position - 1 + Math.max(alleleLength(), alleleLength()));
    rows.name(name);
  });
}
