// The primer lists: FASTA, the full table, and the two sheets for a vendor.
import type { DesignResult, Primer } from "../../model/result.js";
import { row, word } from "./fields.js";

interface PrimerList {
  primers: readonly Pick<Primer, "name" | "sequence" | "oligo" | "kept">[];
}

const PLATE_ROWS = "ABCDEFGH";
const WELLS = 96;

export function* primerFasta({ primers }: PrimerList): Iterable<string> {
  for (const { name, sequence } of primers) yield `>${word(name)}\n${sequence}`;
}

export function* primerTable({ primers }: DesignResult): Iterable<string> {
  yield "name\tsequence\ttargets\tgc\ttm\thairpin\tself_dimer\tdegeneracy\toligo\tkept\tpools";
  for (const { name, sequence, targets, gc, tm, hairpin, selfDimer, degeneracy, oligo, kept, pools } of primers) {
    const order = [degeneracy ?? 1, oligo ?? sequence, kept ? "yes" : "no", pools?.join(" ") ?? 1];
    yield row([name, sequence, targets, gc, tm, hairpin, selfDimer, ...order], "\t");
  }
}

/** Each oligo that is not owned yet, once, however many targets and pools use it. */
function toOrder(primers: PrimerList["primers"]): { name: string; oligo: string }[] {
  const names = new Map<string, string>();
  for (const { name, sequence, oligo = sequence, kept } of primers) {
    if (!kept && !names.has(oligo)) names.set(oligo, name);
  }
  return Array.from(names, ([oligo, name]) => ({ name, oligo }));
}

export function* orderSheet({ primers }: PrimerList): Iterable<string> {
  yield "Name,Sequence,Scale,Purification";
  for (const { name, oligo } of toOrder(primers)) yield row([name, oligo, "25nm", "STD"], ",");
}

/** Fills 96-well plates down each column in turn, as an eight-channel pipette reads them. */
export function* plateSheet({ primers }: PrimerList): Iterable<string> {
  yield "Plate,Well Position,Name,Sequence";
  for (const [at, { name, oligo }] of toOrder(primers).entries()) {
    const column = Math.floor((at % WELLS) / PLATE_ROWS.length) + 1;
    yield row([Math.floor(at / WELLS) + 1, `${PLATE_ROWS[at % PLATE_ROWS.length]}${column}`, name, oligo], ",");
  }
}
