// The records of a FASTA file as genomes of their own: one at a time, with or without the gaps of an alignment.
import type { Reference } from "../genome/reference.js";
import { IDLE_SINK, type Sink } from "../genome/sink.js";
import type { Kernel } from "../kernel/runtime/kernel.js";
import { IUPAC } from "../model/dna.js";
import type { Contig } from "../model/loci.js";

export const GAP: number = 45;
/** The set of all four bases, which stands for missing data. */
export const ANY: number = 15;

/** By character code, the set of bases that a letter stands for. A gap has none, and the X of a masked base has all. */
export const SET_OF: Uint8Array = new Uint8Array(128);
for (const [set, code] of [...IUPAC, "X"].entries()) {
  SET_OF[code.charCodeAt(0)] = SET_OF[code.toLowerCase().charCodeAt(0)] = Math.min(set, ANY);
}

/** Every letter has bit 6 set and a gap has not, so four bytes are tested at once. */
function hasGap(letters: Uint8Array): boolean {
  const whole = letters.byteOffset % 4 === 0 ? letters.length >> 2 : 0;
  const words = new Int32Array(letters.buffer, whole && letters.byteOffset, whole);
  let common = 0x40404040;
  for (let at = 0; at < whole; at++) common &= words[at];
  return common !== 0x40404040 || letters.includes(GAP, 4 * whole);
}

/** Moves the letters that are no gaps to the front, and returns their number. */
function closeGaps(letters: Uint8Array): number {
  if (!hasGap(letters)) return letters.length;
  let count = 0;
  for (let at = 0; at < letters.length; at++) if (letters[at] !== GAP) letters[count++] = letters[at];
  return count;
}

/** A reference with its gaps left out. It is always read whole, as no index knows its positions. */
export class Ungapped implements Reference {
  readonly name: string;
  /** Whether a pass has met a gap. */
  hadGaps: boolean = false;

  constructor(private readonly source: Reference) {
    this.name = source.name;
  }

  async contigs(kernel: Kernel): Promise<Contig[]> {
    const contigs: Contig[] = [];
    await eachRecord(kernel, this, (name, { length }) => void contigs.push({ name, length }));
    return contigs;
  }

  scan(kernel: Kernel, sink: Sink): Promise<void> {
    let length = 0;
    return this.source.scan(kernel, {
      demand: Infinity,
      stage: sink.stage,
      start: () => sink.start(),
      open(name) {
        length = 0;
        sink.open(name);
      },
      wanted: (all) => [[0, all]],
      letters: (lettersPtr, _, count) => {
        const kept = closeGaps(kernel.u8(lettersPtr, count));
        this.hadGaps ||= kept < count;
        length += kept;
        return kept > 0 ? sink.letters(lettersPtr, length - kept, kept) : undefined;
      },
      close: () => sink.close(length),
    });
  }
}

/** Gives `visit` each record's letters, which it may change but not keep. Memory follows the longest record. */
export function eachRecord(
  kernel: Kernel,
  reference: Reference,
  visit: (name: string, letters: Uint8Array, index: number) => void,
): Promise<void> {
  let [name, index, held] = ["", 0, new Uint8Array()];
  return reference.scan(kernel, {
    ...IDLE_SINK,
    demand: Infinity,
    stage: "checking",
    open(next) {
      name = next;
    },
    wanted: (length) => [[0, length]],
    letters(lettersPtr, position, count) {
      if (position + count > held.length) {
        const larger = new Uint8Array(2 * position + count);
        larger.set(held);
        held = larger;
      }
      held.set(kernel.u8(lettersPtr, count), position);
    },
    close: (length) => visit(name, held.subarray(0, length), index++),
  });
}
