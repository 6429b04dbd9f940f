// How states compare: first by the targets that they leave out or uncovered, then by a sum of costs, in primers.
import { Multiplex } from "./problem";

/**
 * The clashes, worst first: a product past the limit on off-target products, a pair that mixes two loci, an overlap, a
 * fault of one primer or target, and a dimer at the limit. No saving in primers makes up for any of them.
 */
export const EXCESS_COST: f32 = 20_000;
export const MIXING_COST: f32 = 20_000;
export const OVERLAP_COST: f32 = 8000;
export const FLAW_COST: f32 = 4000;
export const DIMER_COST: f32 = 1000;
/** The most times FLAW_COST that a hairpin costs, however high it melts. */
export const WORST_HAIRPIN: f32 = 4;
/** Costs that only break ties: a primer in one more pool, a product within the limit, and one too weak to count. */
export const COPY_COST: f32 = 1.0 / 64;
export const PRODUCT_COST: f32 = 1.0 / 256;
export const WEAK_COST: f32 = 0.5;
/** Dimers are summed as whole numbers, in which one at the limit weighs this much. */
export const DIMER_UNIT: f32 = 16;

@unmanaged
export class Totals {
  /** A standing target counts many times, so that none is ever traded for others. */
  uncovered: f64;
  leftOut: f64;
  offTarget: f64;
  weak: f64;
  mixing: f64;
  overlaps: f64;
  /** The sum of their weights. */
  dimers: f64;
  /** New primers, each once. */
  primers: f64;
  copies: f64;
  /** These three are sums over the new primers. */
  price: f64;
  penalties: f64;
  flaws: f64;
}

export function excessOf(problem: Multiplex, totals: Totals): f64 {
  return max<f64>(0, totals.offTarget - f64(problem.maxOffTarget));
}

function dimersOf(problem: Multiplex, totals: Totals): f64 {
  return (problem.dimerCost / DIMER_UNIT) * totals.dimers;
}

export function clashesOf(problem: Multiplex, totals: Totals): f64 {
  const pairs = EXCESS_COST * excessOf(problem, totals) + MIXING_COST * totals.mixing;
  return pairs + OVERLAP_COST * totals.overlaps + totals.flaws + (problem.dimersClash ? dimersOf(problem, totals) : 0);
}

/** How far the clashes are past what may be paid for coverage. */
export function surplusOf(problem: Multiplex, totals: Totals): f64 {
  return max<f64>(0, clashesOf(problem, totals) - problem.mostClashes);
}

/** The part of the energy that was asked for. */
function scoreOf(problem: Multiplex, totals: Totals): f64 {
  return clashesOf(problem, totals) + problem.primerCost * totals.primers + totals.penalties;
}

export function energyOf(problem: Multiplex, totals: Totals): f64 {
  const ties = COPY_COST * totals.copies + PRODUCT_COST * totals.offTarget + WEAK_COST * totals.weak + totals.price;
  return scoreOf(problem, totals) + ties + (problem.dimersClash ? 0 : dimersOf(problem, totals));
}

/** Negative where `a` is the better. */
export function compareTotals(problem: Multiplex, a: Totals, b: Totals): f64 {
  const overrun = max<f64>(a.primers, problem.maxPrimers) - max<f64>(b.primers, problem.maxPrimers);
  if (overrun !== 0) return overrun;
  const surplus = surplusOf(problem, a) - surplusOf(problem, b);
  if (surplus !== 0) return surplus;
  const missing = a.uncovered + a.leftOut - b.uncovered - b.leftOut;
  if (missing !== 0) return missing;
  const score = scoreOf(problem, a) - scoreOf(problem, b);
  return score !== 0 ? score : energyOf(problem, a) - energyOf(problem, b);
}
