// How states compare: first by the targets that they leave uncovered, then by a sum of costs, in primers.
import { Totals } from "./lane";
import { Panel } from "./panel";

/** A product past the limit on off-target products, and an overlap. No saving in primers makes up for either. */
export const EXCESS_COST: f32 = 5000;
export const OVERLAP_COST: f32 = 2000;
/** Costs that only break ties: a primer in one more pool, and a product within the limit. */
export const COPY_COST: f32 = 1.0 / 64;
export const PRODUCT_COST: f32 = 1.0 / 256;

export function excessOf(panel: Panel, totals: Totals): f64 {
  return max<f64>(0, totals.offTarget - f64(panel.maxOffTarget));
}

export function clashesOf(panel: Panel, totals: Totals): f64 {
  const dimers = panel.dimerCost >= 1 ? panel.dimerCost * totals.dimers : 0;
  return EXCESS_COST * excessOf(panel, totals) + OVERLAP_COST * totals.overlaps + dimers;
}

/** How far the clashes are past what may be paid for coverage. */
export function surplusOf(panel: Panel, totals: Totals): f64 {
  return max<f64>(0, clashesOf(panel, totals) - panel.mostClashes);
}

/** The part of the energy that was asked for. */
function scoreOf(panel: Panel, totals: Totals): f64 {
  return clashesOf(panel, totals) + panel.primerCost * totals.primers;
}

export function energyOf(panel: Panel, totals: Totals): f64 {
  const dimers = panel.dimerCost < 1 ? panel.dimerCost * totals.dimers : 0;
  return scoreOf(panel, totals) + dimers + COPY_COST * totals.copies + PRODUCT_COST * totals.offTarget + totals.price;
}

/** Negative where `a` is the better. */
export function compareTotals(panel: Panel, a: Totals, b: Totals): f64 {
  const overrun = max<f64>(a.primers, panel.maxPrimers) - max<f64>(b.primers, panel.maxPrimers);
  if (overrun !== 0) return overrun;
  const surplus = surplusOf(panel, a) - surplusOf(panel, b);
  if (surplus !== 0) return surplus;
  if (a.uncovered !== b.uncovered) return a.uncovered - b.uncovered;
  const score = scoreOf(panel, a) - scoreOf(panel, b);
  return score !== 0 ? score : energyOf(panel, a) - energyOf(panel, b);
}
