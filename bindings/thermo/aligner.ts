// The most stable duplex of two plain oligos in which the first's 3' base is paired, so that it can be extended.
//
// This is the thermodynamic alignment of SantaLucia and Hicks (2004), with mismatches, bulges, internal loops and
// dangling ends. To agree with Primer3's `ntthal -a END1`, the structure is chosen in 1 M sodium and corrected for salt
// afterwards, and a stack is weighed against a fresh start by Tm, not by ΔG. assembly/dimers/align.ts is its twin.
//
// Row i is base i of the first oligo, and column j is base j of the second from its 3' end, both from 1. A quarter of
// the cells are pairs. Each is tried with the few earlier ones that are strong enough to pay for a loop.
import {
  context,
  type DuplexTerms,
  duplexTerms,
  energyOf,
  INERT,
  LONGEST_LOOP,
  meltsAbove,
  pairsOf,
} from "./duplex-terms.js";
import type { Conditions } from "./nearest-neighbour.js";

/** By character code. */
export const BASE_CODES: Uint8Array = new Uint8Array(128).fill(INERT);
for (const [base, letter] of [..."ACGT"].entries()) BASE_CODES[letter.charCodeAt(0)] = base;

/** Free energies are in the units of duplex-terms.ts. It is reusable, so that scoring allocates nothing. */
export class Aligner {
  readonly terms: DuplexTerms;
  private readonly rows: Uint8Array;
  private readonly columns: Uint8Array;
  /** By base, its first column, and by column, the next with that base; 0 for none. */
  private readonly firstOf: Int32Array = new Int32Array(INERT + 1);
  private readonly nextOf: Int32Array;
  /** A cell is `i << shift | j`. */
  private readonly shift: number;
  /** By cell: the best duplex that ends there, and its previous pair or 0. */
  private readonly best: Float64Array;
  private readonly previous: Int32Array;
  /** The cells from which a loop may pay, and their duplexes with their half of an internal loop. */
  private readonly strong: Int32Array;
  private readonly opened: Float64Array;
  private last: number = 0;

  constructor(conditions: Conditions, longest: number) {
    this.terms = duplexTerms(conditions);
    this.rows = new Uint8Array(longest + 2).fill(INERT);
    this.columns = new Uint8Array(longest + 2).fill(INERT);
    this.nextOf = new Int32Array(longest + 1);
    this.shift = 32 - Math.clz32(longest);
    const cells = (longest + 1) << this.shift;
    this.best = new Float64Array(cells);
    this.previous = new Int32Array(cells);
    this.strong = new Int32Array(cells);
    this.opened = new Float64Array(cells);
  }

  /** 0 where no such duplex is stable. Characters other than A, C, G and T pair with nothing. */
  extensible(a: string, b: string): number {
    const { rows, columns, firstOf, nextOf, best, shift } = this;
    const { end, initiation, salt } = this.terms;
    const [n, m] = [a.length, b.length];
    for (let i = 1; i <= n; i++) rows[i] = BASE_CODES[a.charCodeAt(i - 1)];
    for (let base = 0; base < INERT; base++) firstOf[base] = 0;
    for (let j = m; j >= 1; j--) {
      columns[j] = BASE_CODES[b.charCodeAt(m - j)];
      nextOf[j] = firstOf[columns[j]];
      firstOf[columns[j]] = j;
    }
    rows[n + 1] = columns[m + 1] = INERT;
    this.fill(n);
    let least = Infinity;
    this.last = 0;
    for (let j = 1; j <= m; j++) {
      if (rows[n] + columns[j] !== 3) continue;
      const whole = best[(n << shift) | j] + end[context(rows[n], INERT, columns[j + 1])] + initiation;
      if (whole >= least) continue;
      least = whole;
      this.last = (n << shift) | j;
    }
    return this.last && Math.min(0, energyOf(least) + salt * (pairsOf(least) - 1));
  }

  /** The pairs of the last duplex scored, as places in its oligos from their 5' ends. `m` is the second's length. */
  pairs(m: number): [i: number, j: number][] {
    const pairs: [number, number][] = [];
    for (let cell = this.last; cell; cell = this.previous[cell]) {
      pairs.push([(cell >> this.shift) - 1, m - (cell % (1 << this.shift))]);
    }
    return pairs.reverse();
  }

  private fill(n: number): void {
    const { rows, columns, firstOf, nextOf, best, previous, strong, opened, shift } = this;
    const { stack, single, mismatch, end, closing, loop, initiation, dilution, worthBulge, worthLoop } = this.terms;
    const row = 1 << shift;
    for (let i = 1, oldest = 0, count = 0; i <= n; i++) {
      const x = rows[i];
      const earlier = count;
      while (oldest < earlier && i - (strong[oldest] >> shift) > LONGEST_LOOP + 1) oldest++;
      const y = 3 - x;
      for (let j = x === INERT ? 0 : firstOf[y]; j !== 0; j = nextOf[j]) {
        const cell = i * row + j;
        const behind = context(y, columns[j - 1], rows[i - 1]);
        const ahead = context(x, rows[i + 1], columns[j + 1]);
        let least = end[behind];
        let from = 0;
        if (stack[behind] < Infinity) {
          const stacked = best[cell - row - 1] + stack[behind];
          const rest = end[ahead] + initiation;
          if (meltsAbove(stacked + rest, least + rest, dilution)) {
            least = stacked;
            from = cell - row - 1;
          }
        }
        // Bulges of one base, and single mismatches, depend on the pairs at both their ends. A cell that is no pair
        // holds a stale value, but the term that is added to it is then infinite.
        if (i > 1 && j > 1) {
          const corner = cell - 2 * row - 2;
          const bulgeAcross = best[corner + row] + loop[1] + stack[context(y, columns[j - 2], rows[i - 1])];
          const bulgeDown = best[corner + 1] + loop[1] + stack[context(y, columns[j - 1], rows[i - 2])];
          const halves = single[context(rows[i - 2] & 3, rows[i - 1], columns[j - 1])] + single[behind] + 1;
          const mismatched = best[corner] + halves;
          if (bulgeAcross < least) {
            least = bulgeAcross;
            from = corner + row;
          }
          if (bulgeDown < least) {
            least = bulgeDown;
            from = corner + 1;
          }
          if (mismatched < least && rows[i - 2] + columns[j - 2] === 3) {
            least = mismatched;
            from = corner;
          }
        }
        for (let at = oldest; at < earlier; at++) {
          const before = strong[at];
          const up = i - 1 - (before >> shift);
          const left = j - 1 - (before & (row - 1));
          if (left < 0 || up + left < 2 || left > LONGEST_LOOP) continue;
          const sides =
            up * left ? opened[at] + mismatch[behind] : best[before] + closing[rows[i - 1 - up]] + closing[x];
          const joined = sides + loop[32 * up + left];
          if (joined >= least) continue;
          least = joined;
          from = before;
        }
        best[cell] = least;
        previous[cell] = from;
        strong[count] = cell;
        opened[count] = least + mismatch[ahead];
        if (least + closing[x] < worthBulge || opened[count] < worthLoop) count++;
      }
    }
  }
}
