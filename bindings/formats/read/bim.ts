import type { TextFile } from "../io/text-file.js";
import { Cursor } from "./cursor.js";
import { looksNumeric } from "./position.js";
import type { TargetBuilder } from "./target-builder.js";

const CHROMOSOME = /^(?:chr\w+|\d+[A-Z]?|X|Y|XY|MT?|PAR[12])$/i;

/** PLINK lets the centimorgans be left out. Only the look of its contig then tells the line from name, contig, position. */
function lacksMorgans([contig, name, position, ...alleles]: readonly string[]): boolean {
  const named = /^rs\d+$/.test(name) || (CHROMOSOME.test(contig) && !CHROMOSOME.test(name) && !looksNumeric(name));
  const fits =
    alleles.length === 0 ||
    (alleles.length === 2 && alleles.every((allele) => /^(?:[ACGTN]+|[0ID.*-])$/i.test(allele)));
  return named && fits && /^-?\d+$/.test(position);
}

/** Whether a line's words are contig, name, centimorgans and position, and for .bim rather than .map two alleles. */
export function isBimLine(words: readonly string[]): boolean {
  if (words.length === 3 || words.length === 5) return lacksMorgans(words);
  if (words.length !== 4 && words.length !== 6) return false;
  const [, name, morgans, position, ...alleles] = words;
  if (!/^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(morgans) || !/^-?\d[\d.,]*(e\+?\d+)?$/i.test(position)) return false;
  if (!/^[+-]?\d[\d,.]*(e\+?\d+)?$/i.test(name)) return true;
  // With a number for a name, only a third column that cannot be the end of a BED row tells the two apart.
  return Number(morgans) < Number(name) && alleles.some((allele) => /^[ACGT]+$/i.test(allele));
}

/** PLINK does not say which allele is the reference's, so a variant spans as many bases as its longer allele. */
export async function readBim(file: TextFile, rows: TargetBuilder, firstLine: string): Promise<void> {
  const hasMorgans = firstLine.split(/\s+/, 7).length % 2 === 0;
  rows.facts.plink = true;
  const cursor = new Cursor(file, rows);
  const allele = () => (cursor.word() && /^[ACGTN]+$/i.test(cursor.text()) ? cursor.text().toUpperCase() : "");
  await cursor.eachRecord(() => {
    const contig = cursor.contig();
    cursor.word();
    const name = cursor.text();
    if (hasMorgans) cursor.word();
    const afterMorgans = cursor.to;
    const dropped = cursor.word() && /^-\d+$/.test(cursor.text());
    cursor.to = afterMorgans;
    const position = dropped ? 0 : cursor.position("position");
    const afterPosition = cursor.to;
    if (!hasMorgans && cursor.word() && /^[1-9]/.test(cursor.text())) {
      rows.fail("this row has centimorgans and a position, and the first only a position");
    }
    cursor.to = afterPosition;
    if (position === 0) {
      rows.add(contig, 0, 0);
      rows.setAside("PLINK has no position for it");
    } else {
      const [one, other] = [allele(), allele()];
      rows.add(contig, position - 1, position - 1 + Math.max(1, one.length, other.length));
      if (one && other) rows.alt(`${one},${other}`);
    }
    rows.name(name);
  });
}
