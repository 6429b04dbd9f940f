// The terms that a hairpin needs beyond a duplex's, in the same form. The kernel is given copies.
import { expand } from "../model/dna.js";
import { DANGLING_3, DANGLING_5 } from "./duplex-parameters.js";
import { context, type DuplexTerms, INERT, termOf } from "./duplex-terms.js";
import { HAIRPIN_LOOPS, SPECIAL_LOOPS, UNFORMED_LOOPS, UNPAIRED_MATCHES } from "./hairpin-parameters.js";

export const SHORTEST_LOOP = 3;

export interface HairpinTerms {
  /** By context: a dangling p, a dangling q, and both as a mismatch, whether or not they could pair. */
  dangling3: Float64Array;
  dangling5: Float64Array;
  foot: Float64Array;
  /** By the bases in a loop, up to 30. It counts the closing pair. */
  turn: Float64Array;
  /** By a 1 and then two bits for each base, from the first of the closing pair to the last of a loop of 3 or 4. */
  special: Float64Array;
}

export function hairpinTerms({ mismatch }: DuplexTerms): HairpinTerms {
  const [dangling3, dangling5, foot] = [new Float64Array(256), new Float64Array(256), mismatch.slice()];
  for (let x = 0; x < INERT; x++) {
    for (let base = 0; base < INERT; base++) {
      foot[context(x, base, 3 - base)] = termOf(UNPAIRED_MATCHES[x][base]);
      for (let other = 0; other <= INERT; other++) {
        dangling3[context(x, base, other)] = termOf(DANGLING_3[x][base]);
        dangling5[context(x, other, base)] = termOf(DANGLING_5[x][base]);
      }
    }
  }
  const turn = new Float64Array(32);
  for (const [at, entropy] of HAIRPIN_LOOPS.entries()) turn[SHORTEST_LOOP + at] = termOf([0, -entropy], 1);
  const special = new Float64Array(2048);
  const enter = (loops: string, term: number): void => {
    for (const loop of expand(loops.slice(0, -1))) {
      special[[...loop].reduce((code, base) => 4 * code + "ACGT".indexOf(base), 1)] = term;
    }
  };
  for (const [loops, enthalpy] of Object.entries(SPECIAL_LOOPS)) enter(loops, termOf([enthalpy, 0]));
  for (const loops of UNFORMED_LOOPS) enter(loops, Infinity);
  return { dangling3, dangling5, foot, turn, special };
}
