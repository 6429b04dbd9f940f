// The hairpin of a plain oligo that melts highest. assembly/dimers/fold.ts is its twin.
//
// This is the folding of SantaLucia and Hicks (2004), with mismatches, bulges, internal loops, special loops and
// dangling ends, but no branches. To agree with Primer3's `ntthal -a HAIRPIN`, the structure is chosen in 1 M sodium
// and corrected for salt afterwards. What a pair encloses is chosen by Tm, and then weighed against a bare loop by ΔG.
//
// Each two bases that can pair are tried with every such pair that they enclose: some 200 trials for 20 bases.
import { BASE_CODES } from "./aligner.js";
import {
  context,
  type DuplexTerms,
  energyOf,
  enthalpyOf,
  INERT,
  kcalOf,
  LONGEST_LOOP,
  pairsOf,
} from "./duplex-terms.js";
import { type HairpinTerms, hairpinTerms, SHORTEST_LOOP } from "./hairpin-terms.js";
import { KELVIN, ZERO_CELSIUS } from "./nearest-neighbour.js";

/** Tm in kelvin as a multiple of 37 °C: ΔH / (ΔH - ΔG). */
function warmthOf(term: number, salt: number = 0): number {
  const enthalpy = 100 * enthalpyOf(term);
  return enthalpy / (enthalpy - energyOf(term) - salt);
}

/** It is reusable, so that folding allocates nothing. */
export class Folder {
  /** Of the last oligo folded: ΔG at 37 °C in kcal/mol, at most 0, and Tm in °C, at least 0. */
  energy: number = 0;
  tm: number = 0;
  private readonly own: HairpinTerms;
  /** From 1, with an inert base at each end. */
  private readonly bases: Uint8Array;
  /** The pairs so far, by rising j: their two places, and the best structure that each closes. */
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;
  private readonly closed: Float64Array;
  /** By place, the best hairpins that end at or before it, or 0. */
  private readonly upTo: Float64Array;

  constructor(
    private readonly terms: DuplexTerms,
    longest: number,
  ) {
    this.own = hairpinTerms(terms);
    this.bases = new Uint8Array(longest + 2).fill(INERT);
    const pairs = (longest * longest) >> 2;
    this.firsts = new Int32Array(pairs);
    this.lasts = new Int32Array(pairs);
    this.closed = new Float64Array(pairs);
    this.upTo = new Float64Array(longest + 1);
  }

  /** Characters other than A, C, G and T pair with nothing. */
  fold(oligo: string): void {
    const { bases, firsts, lasts, closed, upTo } = this;
    const n = oligo.length;
    for (let at = 1; at <= n; at++) {
      bases[at] = BASE_CODES[oligo.charCodeAt(at - 1)];
      upTo[at] = 0;
    }
    bases[n + 1] = INERT;
    for (let j = SHORTEST_LOOP + 2, count = 0; j <= n; j++) {
      const earlier = count;
      for (let i = j - SHORTEST_LOOP - 1; i >= 1; i--) {
        if (bases[i] + bases[j] !== 3) continue;
        const term = Math.min(this.enclosed(i, j, earlier), this.loop(i, j));
        if (term === Infinity) continue;
        firsts[count] = i;
        lasts[count] = j;
        closed[count++] = term;
        this.offerEndings(i, j, term, n);
      }
    }
    const best = upTo[n];
    const salt = this.terms.salt * (pairsOf(best) - 1);
    this.energy = best && kcalOf(Math.min(0, energyOf(best) + salt));
    this.tm = best && Math.max(0, KELVIN * warmthOf(best, salt) - ZERO_CELSIUS);
  }

  /** The bare loop that i and j close. */
  private loop(i: number, j: number): number {
    const { bases } = this;
    const { turn, foot, special } = this.own;
    const size = j - i - 1;
    const end =
      size > SHORTEST_LOOP ? foot[context(bases[i], bases[i + 1], bases[j - 1])] : this.terms.closing[bases[i]];
    let code = size > SHORTEST_LOOP + 1 ? 0 : 1;
    for (let at = i; at < j && code > 0; at++) code = bases[at] === INERT ? 0 : 4 * code + bases[at];
    return turn[Math.min(size, LONGEST_LOOP)] + end + special[code];
  }

  /** The structure that melts highest among those in which i and j enclose one of the first `count` pairs. */
  private enclosed(i: number, j: number, count: number): number {
    const { bases, firsts, lasts, closed } = this;
    const { stack, single, mismatch, closing, loop } = this.terms;
    const x = bases[i];
    const ahead = context(x, bases[i + 1], bases[j - 1]);
    let best = Infinity;
    let most = 0;
    for (let at = count - 1; at >= 0 && lasts[at] > Math.max(i + SHORTEST_LOOP + 1, j - LONGEST_LOOP - 2); at--) {
      const first = firsts[at];
      const last = lasts[at];
      const up = first - i - 1;
      const down = j - last - 1;
      if (up < 0 || up + down > LONGEST_LOOP) continue;
      const behind = context(bases[last], bases[last + 1], bases[first - 1]);
      let term = closed[at];
      if (up + down <= 1) term += stack[context(x, bases[first], bases[last])] + (up + down ? loop[1] : 0);
      else if (up * down === 1) term += single[ahead] + single[behind] + 1;
      else if (up * down === 0) term += loop[up + down] + closing[x] + closing[bases[first]];
      else term += loop[32 * up + down] + mismatch[ahead] + mismatch[behind];
      const warmth = warmthOf(term);
      if (!(warmth > most)) continue;
      most = warmth;
      best = term;
    }
    return best;
  }

  /** Tries a structure as a whole hairpin: bare, with either neighbour dangling, and with both. */
  private offerEndings(i: number, j: number, inside: number, n: number): void {
    const { dangling3, dangling5, foot } = this.own;
    const { bases } = this;
    const outside = context(bases[j], bases[j + 1], bases[i - 1]);
    // Primer3 charges no salt for a pair that holds the oligo's last base.
    const bare = inside + this.terms.closing[bases[i]] - (j === n ? 1 : 0);
    this.offer(i, j, bare, n);
    if (i > 1) this.offer(i - 1, j, bare + dangling5[outside], n);
    if (j < n) this.offer(i, j + 1, bare + dangling3[outside], n);
    if (i > 1 && j < n) this.offer(i - 1, j + 1, bare + foot[outside], n);
  }

  /** A hairpin that is stable at 37 °C counts together with the best that lie before it. */
  private offer(from: number, to: number, hairpin: number, n: number): void {
    // A term that is not negative has no negative ΔG, and most end here.
    if (hairpin >= 0 || energyOf(hairpin) >= 0 || 100 * enthalpyOf(hairpin) >= energyOf(hairpin)) return;
    const { upTo } = this;
    const both = upTo[from - 1] + hairpin;
    const warmth = warmthOf(both);
    for (let at = to; at <= n && (upTo[at] === 0 || warmth > warmthOf(upTo[at])); at++) upTo[at] = both;
  }
}
