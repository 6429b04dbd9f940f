// The tables of assembly/dimers/screen.ts: for each term of a duplex, a signed byte that is at least its gain (-ΔG).
//
// Stacks, single mismatches and ends are only rounded up. Every other loop is bounded by a half for each of its two closing
// pairs, less a fixed cost, less a decay for each unpaired base.
import { context, type DuplexTerms, energyOf, INERT, KCAL, LONGEST_LOOP } from "../../thermo/duplex-terms.js";

/** A byte spans gains from this far below nothing to this far above a dimer's. Any values give a true bound. */
const BELOW = 5 * KCAL;
const ABOVE = 0.5 * KCAL;
/** What a long bulge costs for each further base. */
const SLOPE = 0.107 * KCAL;

export interface Bounds {
  /** 256 bytes for each 8 × base + next base of the single oligo: six tables by lane code for each direction. */
  tables: Int8Array;
  /** Gain in one step of a byte, the byte of a dimer's gain, and the decay in steps. */
  unit: number;
  enough: number;
  decay: number;
  /** The most that a duplex gains by its first pair, and by any loop beyond the mismatch that opens it and the decay. */
  fresh: number;
  jump: number;
}

const gainOf = (term: number): number => -energyOf(term);

export function boundsOf(terms: DuplexTerms, limit: number): Bounds {
  const { stack, single, mismatch, end, closing, loop, salt } = terms;
  const needed = energyOf(terms.initiation) - limit;
  const unit = Math.ceil((BELOW + needed + ABOVE) / 254);
  const zero = Math.floor(BELOW / unit) - 128;
  const decay = Math.floor(SLOPE / unit);
  const cost = (one: number, other: number): number => energyOf(loop[32 * one + other]) - decay * unit * (one + other);
  let [internal, bulge] = [Infinity, Infinity];
  for (let size = 2; size <= LONGEST_LOOP; size++) {
    internal = Math.min(internal, cost(size >> 1, size - (size >> 1)));
    bulge = Math.min(bulge, cost(0, size));
  }

  const half = (x: number, p: number, q: number): number => {
    const stacks = [p, 3 - q].map((next) =>
      next >= 0 && next < INERT ? gainOf(stack[context(x, next, 3 - next)]) : 0,
    );
    return Math.max(
      gainOf(mismatch[context(x, p, q)]),
      gainOf(closing[x]) + (internal - bulge) / 2,
      (Math.max(...stacks) + internal - cost(0, 1)) / 2,
    );
  };
  const byte = (gain: number, from: number = 0): number => Math.max(-128, Math.min(127, from + Math.ceil(gain / unit)));
  // Lanes read an inert base as A, so a bound beside an A must hold for both.
  const orInert = (base: number, gain: (base: number) => number): number =>
    base === 0 ? Math.max(gain(0), gain(INERT)) : gain(base);

  const tables = new Int8Array(256 * 8 * (INERT + 1));
  for (let x = 0; x <= INERT; x++) {
    for (let p = 0; p <= INERT; p++) {
      for (let code = 0; code < 16; code++) {
        const [y, q] = [code >> 2, code & 3];
        const [first, second] = [x + y === 3, p + q === 3];
        const ahead = first ? orInert(q, (base) => half(x, p, base)) : -Infinity;
        const behind = second ? orInert(y, (base) => half(q, base, x)) : -Infinity;
        const endAhead = first ? orInert(q, (base) => gainOf(end[context(x, p, base)])) : -Infinity;
        const endBehind = second ? orInert(y, (base) => gainOf(end[context(q, base, x)])) : -Infinity;
        let step = -Infinity;
        if (first && second) step = gainOf(stack[context(x, p, q)]) - salt;
        else if (first || second) step = gainOf(single[first ? context(x, p, q) : context(q, y, x)]) - salt / 2;
        const laneEnd = second ? gainOf(end[context(q, INERT, x)]) : -Infinity;
        const ownEnd = first ? orInert(q, (base) => gainOf(end[context(x, INERT, base)])) : -Infinity;
        const forward = [
          byte(step),
          byte(behind - internal - salt),
          byte(ahead),
          byte(endAhead),
          byte(laneEnd, zero),
          decay,
        ];
        const backward = [
          byte(step),
          byte(ahead - internal - salt),
          byte(behind),
          byte(endBehind),
          byte(ownEnd, zero),
          decay,
        ];
        for (const [table, value] of [...forward, ...backward].entries()) {
          tables[256 * (8 * x + p) + 16 * table + code] = value;
        }
      }
    }
  }
  const most = (table: Float64Array): number => gainOf(Math.min(...table));
  const jump = Math.max(most(mismatch) - internal, most(stack) - cost(0, 1), -bulge) + Math.max(0, -salt);
  return { tables, unit, enough: zero + Math.floor(needed / unit), decay, fresh: most(end), jump };
}
