import { PrimercoverError } from "../../model/errors.js";
import type { Settings } from "../../model/settings.js";
import { GIVEN_UP } from "../generated/pcr.js";
import type { Kernel } from "../runtime/kernel.js";

export type BindingRules = Pick<Settings, "mismatches" | "exactEnd" | "anchor">;

/** Upper-case IUPAC codes, 5' to 3'; or plain primers as the words of `wordOf`, which are quicker to set up. */
export type PrimerList = readonly string[] | { words: BigUint64Array; lengths: Uint8Array | number };

/** Primers in kernel memory. assembly/pcr/primer-set.ts gives the layout. */
export class PrimerSet {
  readonly ptr: number;
  readonly count: number;
  readonly shortest: number = 255;
  readonly longest: number = 0;
  /** The most bases that must match. */
  readonly anchor: number;
  readonly mismatches: number;
  readonly lengthOf: (primer: number) => number;
  private readonly flagsPtr: number;

  constructor(
    private readonly kernel: Kernel,
    primers: PrimerList,
    { mismatches, exactEnd, anchor = Infinity }: BindingRules,
  ) {
    this.count = ("words" in primers ? primers.words : primers).length;
    const first = new Uint32Array(this.count + 1);
    this.lengthOf = lengthReader(primers);
    for (let primer = 0; primer < this.count; primer++) {
      const length = this.lengthOf(primer);
      first[primer + 1] = first[primer] + length;
      this.shortest = Math.min(this.shortest, length);
      this.longest = Math.max(this.longest, length);
    }
    this.anchor = Math.min(anchor, this.longest);
    const bases = first[this.count];
    const columnsPtr = kernel.reserve(bases);
    const firstPtr = kernel.put(first);
    const flagsPtr = kernel.alloc(this.count);
    [this.flagsPtr, this.mismatches] = [flagsPtr, mismatches];
    this.ptr = kernel.struct("PrimerSet", {
      columnsPtr,
      firstPtr,
      flagsPtr,
      anchor: this.anchor,
      mismatches,
      exactEnd,
    });
    if ("words" in primers) {
      const mark = kernel.mark();
      kernel.exports.wordsToColumns(this.ptr, kernel.put(primers.words), this.count);
      kernel.release(mark);
    } else {
      const letters = primers.join("");
      // A letter that matches no base would give other seeds than there is room for.
      if (/[^ACGTRYSWKMBDHVN]/.test(letters)) throw new PrimercoverError("INTERNAL", "a primer is not IUPAC codes");
      kernel.u8(columnsPtr, bases).set(new TextEncoder().encode(letters));
      kernel.exports.lettersToColumns(columnsPtr, bases);
    }
  }

  /** A view, which is not to be kept. */
  get flags(): Uint8Array {
    return this.kernel.u8(this.flagsPtr, this.count);
  }

  /** A search finds no more sites of this primer. */
  giveUp(primer: number): void {
    this.flags[primer] |= GIVEN_UP;
  }
}

function lengthReader(primers: PrimerList): (primer: number) => number {
  if (!("words" in primers)) return (primer) => primers[primer].length;
  const { lengths } = primers;
  return typeof lengths === "number" ? () => lengths : (primer) => lengths[primer];
}
