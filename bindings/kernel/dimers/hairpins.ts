// The hairpins of many primers, on all threads. They equal those that a result gives.
import { duplexTerms } from "../../thermo/duplex-terms.js";
import { hairpinTerms } from "../../thermo/hairpin-terms.js";
import { membersOf } from "../../thermo/members.js";
import type { Conditions } from "../../thermo/nearest-neighbour.js";
import { longestOf } from "../../thermo/oligo.js";
import { SIZE_OF } from "../generated/interface.js";
import type { Kernel } from "../runtime/kernel.js";
import { putTerms } from "./terms.js";

/** Plain sequences that the kernel is given at once, which bounds the memory that they take. */
const BATCH = 2 ** 16;

/** By primer. A degenerate one has the lowest energy and the highest Tm of its members. */
export interface Hairpins {
  /** ΔG at 37 °C in kcal/mol, to a hundredth, and at most 0. */
  energy: Float32Array;
  /** °C, to a tenth, or 0 where there is no hairpin. */
  tm: Float32Array;
}

/**
 * Allocates a `Folding` for each thread, for stretches of `longest` bases in which a pair spans at most `span`.
 * Returns a list of pointers to them that ends in 0.
 */
export function putFoldings(kernel: Kernel, conditions: Conditions, longest: number, span: number): number {
  const terms = duplexTerms(conditions);
  const termsPtr = putTerms(kernel, terms, hairpinTerms(terms));
  const pairs = longest * span;
  const foldings = Array.from({ length: kernel.threads }, () =>
    kernel.struct("Folding", {
      termsPtr,
      salt: terms.salt,
      basesPtr: kernel.reserve(longest + 2),
      upToPtr: kernel.reserve(8 * (longest + 2)),
      pairsPtr: kernel.reserve(pairs * SIZE_OF.ClosingPair),
      hairpinsPtr: kernel.reserve(4 * pairs * SIZE_OF.StableHairpin),
    }),
  );
  return kernel.put(Uint32Array.of(...foldings, 0));
}

export function hairpinsOf(kernel: Kernel, primers: readonly string[], conditions: Conditions): Promise<Hairpins> {
  const [energy, tm] = [new Float32Array(primers.length), new Float32Array(primers.length)];
  const longest = longestOf(primers);
  return kernel.scoped(async () => {
    const foldingsPtr = putFoldings(kernel, conditions, longest, longest);
    for (let next = 0; next < primers.length; ) {
      const members: string[] = [];
      const owners: number[] = [];
      for (; next < primers.length && members.length < BATCH; next++) {
        for (const member of membersOf(primers[next])) {
          members.push(member);
          owners.push(next);
        }
      }
      const count = members.length;
      const starts = new Uint32Array(count + 1);
      for (let at = 0; at < count; at++) starts[at + 1] = starts[at] + members[at].length;
      const mark = kernel.mark();
      const lettersPtr = kernel.put(new TextEncoder().encode(members.join("")));
      const [energiesPtr, meltingPtr] = [kernel.reserve(4 * count), kernel.reserve(4 * count)];
      const cost = (starts[count] / count) ** 3 / 4;
      await kernel.each("foldOligos", [foldingsPtr, lettersPtr, kernel.put(starts), energiesPtr, meltingPtr], {
        count,
        cost,
      });
      const [energies, melting] = [kernel.f32(energiesPtr, count), kernel.f32(meltingPtr, count)];
      for (let at = 0; at < count; at++) {
        energy[owners[at]] = Math.min(energy[owners[at]], energies[at]);
        tm[owners[at]] = Math.max(tm[owners[at]], melting[at]);
      }
      kernel.release(mark);
    }
    return { energy, tm };
  });
}
