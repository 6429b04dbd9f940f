// Aligned genomes, as a consensus and, for each way of differing from it at each base, the set of genomes that do.
// A set has one bit for each genome. The file is read twice, and no row is held.
import type { Reference } from "../genome/reference.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { listNames } from "../model/contig-names.js";
import { PrimercoverError } from "../model/errors.js";
import { formatCount, plural } from "../model/text.js";
import { placesAlong, sharedWords } from "./anchors.js";
import { eachRecord, GAP, SET_OF } from "./records.js";

/** What a genome has at a base of the consensus: A, C, G and T are 0 to 3. `INSERTED` bases follow that base. */
export const [DELETED, UNKNOWN, INSERTED]: readonly number[] = [4, 5, 6];
const KINDS = 7;
/** The genomes that primers are weighed on: at most so many, and so many bits for one set at every base. */
const MOST = { genomes: 2048, bits: 2 ** 28 };
/** Unrelated rows agree at about a quarter of their bases, and the most unlike strains of a virus at over half. */
const LEAST_AGREEMENT = 0.42;
/** A row is out of step where it disagrees so over this many bases. Real variable regions are shorter. */
const ASTRAY_BASES = 400;

const KIND_OF = Uint8Array.from(SET_OF, (set, code) => {
  const base = [1, 2, 4, 8].indexOf(set);
  return base >= 0 ? base : code === GAP ? DELETED : UNKNOWN;
});

/** Turns a row's letters into kinds. Gaps before its first base and after its last are missing data. */
function toKinds(row: Uint8Array): Uint8Array {
  for (let at = 0; at < row.length; at++) row[at] = KIND_OF[row[at]];
  for (let at = 0; row[at] >= DELETED; at++) row[at] = UNKNOWN;
  for (let at = row.length - 1; row[at] >= DELETED; at--) row[at] = UNKNOWN;
  return row;
}

function unaligned(file: string, sign: string): PrimercoverError {
  const path = /^[\w./][\w./+-]*$/.test(file) ? file : "genomes.fa";
  const input = path.endsWith(".gz") ? `<(gunzip -c ${path})` : path;
  const advice = `Align them first, for example with: mafft --auto --adjustdirection ${input} > aligned.fa`;
  return new PrimercoverError("INVALID_INPUT", `these genomes are not aligned: ${sign}. ${advice}`, { file });
}

export interface Columns {
  /** For each base of the consensus, its column or -1, and its kind: a base or `UNKNOWN`. */
  column: number[];
  consensus: Uint8Array;
  genomes: number;
}

/** A column is part of the consensus unless more genomes have a gap there than a base. */
export async function readColumns(kernel: Kernel, source: Reference): Promise<Columns> {
  let [counts, first, genomes] = [new Uint32Array(), { name: "", length: 0 }, 0];
  await eachRecord(kernel, source, (name, row) => {
    if (genomes++ === 0) [counts, first] = [new Uint32Array(6 * row.length), { name, length: row.length }];
    if (row.length !== first.length) {
      throw unaligned(
        source.name,
        `"${first.name}" has ${plural(first.length, "column")}, and "${name}" has ${formatCount(row.length)}`,
      );
    }
    toKinds(row);
    for (let at = 0; at < row.length; at++) counts[6 * at + row[at]]++;
  });
  const [column, consensus]: number[][] = [[], []];
  let [pairs, agreeing, all, kept] = [0, 0, 0, 0];
  for (let at = 0; at < first.length; at++) {
    let [bases, most] = [0, 0];
    for (let base = 0; base < 4; base++) {
      const count = counts[6 * at + base];
      bases += count;
      agreeing += count * (count - 1);
      if (count > counts[6 * at + most]) most = base;
    }
    pairs += bases * (bases - 1);
    all += bases;
    if (bases < counts[6 * at + DELETED] || (bases === 0 && column.length === 0)) continue;
    kept += bases;
    column.push(at);
    consensus.push(bases > 0 ? most : UNKNOWN);
  }
  if (2 * kept < all) {
    const problem =
      "most of its bases lie where most genomes have a gap. If a dot stands for the first row's base, write the bases out";
    throw new PrimercoverError("INVALID_INPUT", problem, { file: source.name });
  }
  if (agreeing < LEAST_AGREEMENT * pairs)
    throw unaligned(source.name, `two of them agree at only ${Math.round((100 * agreeing) / pairs)}% of their bases`);
  column.length = consensus.length = consensus.findLastIndex((kind) => kind !== UNKNOWN) + 1;
  if (column.length === 0) throw new PrimercoverError("INVALID_INPUT", "it has no A, C, G or T", { file: source.name });
  return { column, consensus: Uint8Array.from(consensus), genomes };
}

export const spell = (kinds: Uint8Array): string =>
  new TextDecoder().decode(kinds.map((kind) => "ACGTNN".charCodeAt(kind)));

/** The same columns, with a like sequence in the place of their consensus. */
export function laidOn(columns: Columns, sequence: string): Columns {
  const anchors = sharedWords(sequence, spell(columns.consensus));
  const column = placesAlong(anchors, sequence.length, columns.column.length).map((at) => columns.column[at] ?? -1);
  const consensus = Uint8Array.from(sequence, (letter) => KIND_OF[letter.charCodeAt(0)]);
  return { ...columns, column, consensus };
}

export class Alignment {
  readonly consensus: Uint8Array;
  /** The genomes that the sets hold, and the 32-bit words that a set takes. */
  readonly genomes: number;
  readonly width: number;
  /** All sets, the empty one first. */
  bits: Int32Array;
  private filled: number;
  private readonly starts: Int32Array;

  private constructor({ consensus, genomes }: Columns) {
    this.consensus = consensus;
    this.genomes = Math.min(genomes, MOST.genomes, Math.max(32, Math.floor(MOST.bits / consensus.length)));
    this.width = this.filled = Math.ceil(this.genomes / 32);
    this.bits = new Int32Array(1024 * this.width);
    this.starts = new Int32Array(KINDS * consensus.length);
  }

  static async read(kernel: Kernel, source: Reference, columns: Columns): Promise<Alignment> {
    const alignment = new Alignment(columns);
    const astray: string[] = [];
    let taken = 0;
    await eachRecord(kernel, source, (name, row, index) => {
      if (index * alignment.genomes < taken * columns.genomes) return;
      if (!alignment.add(taken++, toKinds(row), columns.column)) astray.push(name);
    });
    const sign = `${listNames(astray)} ${astray.length === 1 ? "is" : "are"} unlike the others over ${ASTRAY_BASES} bases or more`;
    if (2 * astray.length > taken) throw unaligned(source.name, sign);
    const { warnings, notes } = kernel.job;
    if (astray.length > 0) warnings.push(`In ${source.name}, ${sign}: reversed, badly aligned or of another kind.`);
    if (taken < columns.genomes) {
      notes.push(
        `Primers were chosen on ${formatCount(taken)} of the ${formatCount(columns.genomes)} genomes, evenly spread through the file, and judged on all.`,
      );
    }
    return alignment;
  }

  /** Where in `bits` the set starts of the genomes that differ so from the consensus, or 0 where none does. */
  setAt(position: number, kind: number): number {
    return this.starts[KINDS * position + kind];
  }

  /** Returns whether the row keeps in step with the consensus. */
  private add(genome: number, row: Uint8Array, column: readonly number[]): boolean {
    let [seen, agreeing, inStep] = [0, 0, true];
    for (let position = 0; position < column.length; position++) {
      const kind = column[position] < 0 ? UNKNOWN : row[column[position]];
      if (kind !== this.consensus[position]) this.mark(genome, position, kind);
      else if (kind < DELETED) agreeing++;
      for (let at = column[position] + 1; at > 0 && at < column[position + 1]; at++) {
        if (row[at] < DELETED) this.mark(genome, position, INSERTED);
      }
      if (kind >= DELETED || ++seen < ASTRAY_BASES) continue;
      inStep &&= agreeing >= LEAST_AGREEMENT * seen;
      seen = agreeing = 0;
    }
    return inStep;
  }

  private mark(genome: number, position: number, kind: number): void {
    const slot = KINDS * position + kind;
    if (this.starts[slot] === 0) {
      if (this.filled === this.bits.length) {
        const larger = new Int32Array(2 * this.filled);
        larger.set(this.bits);
        this.bits = larger;
      }
      this.starts[slot] = this.filled;
      this.filled += this.width;
    }
    this.bits[this.starts[slot] + (genome >> 5)] |= 1 << (genome & 31);
  }
}
