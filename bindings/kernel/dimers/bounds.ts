// The tables of assembly/dimers/screen.ts: for each term of a duplex, a signed byte that is at least its gain (-ΔG).
//
// Stacks, single mismatches and ends are only rounded up. Every other loop is bounded by a half for each of its two closing
// pairs, less a fixed cost, less a decay for each unpaired base. Each fixed cost is the greatest that holds for every loop
// of its kind, so the slopes below decide only how tight the bounds are.
import { context, type DuplexTerms, energyOf, INERT, KCAL, LONGEST_LOOP } from "../../thermo/duplex-terms.js";
import { FLAT_HALVES, HALVES, STEP_BYTES } from "../generated/dimers.js";

/** A byte spans gains from this far below nothing to this far above a dimer's. */
const BELOW = 4 * KCAL;
const ABOVE = 1.2 * KCAL;
/** What a long bulge costs for each further base, and an internal loop for a base on both sides, and on one. */
const SLOPE = 0.107 * KCAL;
const DIAGONAL_SLOPE = 0.2 * KCAL;
const SIDEWAYS_SLOPE = 0.4 * KCAL;
/** This much of a loop's cost is charged as it opens, so that no bonus within it can saturate a byte. */
const ADVANCE = 1.5 * KCAL;

export interface Bounds {
  /** For each 8 × base + next base of the one member, and each way, 16 bytes by lane code for each table. */
  tables: Int8Array;
  /** The gain in one step of a byte, and the bytes of no gain and of a dimer's. */
  unit: number;
  zero: number;
  enough: number;
  /** The most that a duplex gains by its first pair, and by any loop beyond the mismatch that opens it and the decay. */
  fresh: number;
  jump: number;
  decay: number;
}

/** One of the two cells of a step: the most that it gains by a term of its context, or -Infinity if it is no pair. */
type Cell = (gain: (x: number, p: number, q: number) => number) => number;

const gainOf = (term: number): number => -energyOf(term);

/** Lanes read an inert base as A, so a bound beside a lane's A must hold for both. */
const readings = (base: number): number[] => (base === 0 ? [0, INERT] : [base]);

/** Of the units from `least` to a tenth more, the one to whose multiples these gains are rounded up least. */
function unitFor(gains: readonly number[], least: number): number {
  const excess = (unit: number): number => gains.reduce((sum, gain) => sum + unit * Math.ceil(gain / unit) - gain, 0);
  let best = least;
  for (let unit = least; unit < 1.1 * least; unit++) if (excess(unit) < excess(best)) best = unit;
  return best;
}

/** `needed` is the gain of a dimer. */
export function boundsOf(terms: DuplexTerms, needed: number): Bounds {
  const { stack, single, mismatch, end, closing, loop, salt } = terms;
  const stackOf = (x: number, p: number): number =>
    x < INERT && p >= 0 && p < INERT ? gainOf(stack[context(x, p, 3 - p)]) : -Infinity;
  const steps = Array.from({ length: 16 }, (_, step) => stackOf(step >> 2, step & 3) - salt);
  const unit = unitFor([...steps, ...Array(8).fill(-SLOPE)], Math.ceil((BELOW + needed + ABOVE) / 254));
  const zero = Math.floor(BELOW / unit) - 128;
  const byte = (gain: number, from: number = 0): number => Math.max(-128, Math.min(127, from + Math.ceil(gain / unit)));
  const [decay, diagonal, sideways, advance] = [SLOPE, DIAGONAL_SLOPE, SIDEWAYS_SLOPE, ADVANCE].map(
    (cost) => unit * Math.floor(cost / unit),
  );

  // The fixed costs: of any internal loop in the coarse screen, of those of up to 2 × 2 bases and of the rest, and of bulges.
  let [internal, small, large, bulge] = [Infinity, Infinity, Infinity, Infinity];
  for (let one = 0; one <= LONGEST_LOOP / 2; one++) {
    for (let other = Math.max(2, one); one + other <= LONGEST_LOOP; other++) {
      const cost = energyOf(loop[32 * one + other]);
      if (one === 0) bulge = Math.min(bulge, cost - decay * other);
      else internal = Math.min(internal, cost - decay * (one + other));
      if (one > 0 && other === 2) small = Math.min(small, cost);
      else if (one > 0) large = Math.min(large, cost - diagonal * (one - 1) - sideways * (other - one));
    }
  }
  const ofOne = energyOf(loop[1]) - decay;
  const by = (table: Float64Array) => (x: number, p: number, q: number) => gainOf(table[context(x, p, q)]);
  const half = (x: number, p: number, q: number): number =>
    Math.max(
      by(mismatch)(x, p, q),
      gainOf(closing[x]) + (internal - bulge) / 2,
      (Math.max(0, stackOf(x, p), stackOf(x, 3 - q)) + internal - ofOne) / 2,
    );

  const stepTables = (step: number, anchor: number, across: number, from: Cell, to: Cell): number[] => [
    ...[byte(step), byte(anchor, zero), decay / unit],
    ...[byte(from(by(end))), byte(from(by(mismatch)) - advance), byte(to(by(mismatch)) + advance - large - salt)],
    ...[byte(large - small), diagonal / unit, sideways / unit],
    ...[byte(from(() => -advance)), byte(to(() => advance - bulge - decay - salt)), byte(across + bulge - ofOne)],
    ...[byte(from(half)), byte(to(half) - internal - salt), Math.max(0, byte(from(by(end))) - byte(from(half)))],
    ...[byte(from(half)), byte(to(half) - internal - salt), byte(from(by(end)))],
  ];

  const tables = new Int8Array(2 * STEP_BYTES * 8 * (INERT + 1));
  for (let x = 0; x <= INERT; x++) {
    for (let p = 0; p <= INERT; p++) {
      for (let code = 0; code < 16; code++) {
        const [y, q] = [code >> 2, code & 3];
        const [first, second] = [x + y === 3, p + q === 3];
        const earlier: Cell = (gain) => (first ? Math.max(...readings(q).map((base) => gain(x, p, base))) : -Infinity);
        const later: Cell = (gain) => (second ? Math.max(...readings(y).map((base) => gain(q, base, x))) : -Infinity);
        let step = -Infinity;
        if (first && second) step = stackOf(x, p) - salt;
        else if (first || second) step = (first ? by(single)(x, p, q) : by(single)(q, y, x)) - salt / 2;
        // An anchor is read from the step that leads into its row, where one of the bases before it is inert.
        const laneEnd = second ? by(end)(q, INERT, x) : -Infinity;
        const ways = [
          stepTables(step, laneEnd, stackOf(x, p), earlier, later),
          stepTables(step, earlier(by(end)), stackOf(x, p), later, earlier),
        ];
        for (const [way, values] of ways.entries()) {
          const start = STEP_BYTES * (16 * x + 2 * p + way);
          for (const [table, value] of values.entries()) tables[start + 16 * table + code] = value;
        }
      }
    }
  }
  const flatten = (at: number, less: number = 0): number => {
    const greatest = Math.max(...tables.subarray(at, at + 16)) - less;
    tables.fill(less === 0 ? greatest : Math.max(0, greatest), at, at + 16);
    return greatest;
  };
  for (let start = 0; start < tables.length; start += STEP_BYTES) {
    flatten(start + HALVES + 32);
    flatten(start + FLAT_HALVES + 16);
    flatten(start + FLAT_HALVES + 32, flatten(start + FLAT_HALVES));
  }
  const most = (table: Float64Array): number => gainOf(Math.min(...table));
  const jump = Math.max(most(mismatch) - internal, most(stack) - ofOne, -bulge) + Math.max(0, -salt);
  return { tables, unit, zero, enough: zero + Math.floor(needed / unit), fresh: most(end), jump, decay };
}
