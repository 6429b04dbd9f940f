// Holds a set of primers against programs that did not choose it: `check`, oligotm and ntthal.
import { extensibleDimers, tmRange } from "../peers/judges.mjs";
import { count, jobTable, ratio, time } from "./format.mjs";
import { turns } from "./options.mjs";
import { design, inTurns, outputPath, primercover, resultOf } from "./processes.mjs";

/** `check` of the last design, whose file carries its targets, pools and settings. */
export function checkOfDesign({ reference, background }, flags) {
  return primercover("check", { reference, ...(background && { background }), primers: outputPath("design") }, flags);
}

/** How many targets the side `check` found in exactly one product. */
export const coveredOnce = () => resultOf("check").targets.filter(({ products }) => products === 1).length;

/** Judges the primers that the side `check` read. ntthal is slow, so it can be left out. */
export async function judged(withNtthal) {
  const { primers, pools } = resultOf("check");
  const sequenceOf = new Map(primers.map(({ name, sequence }) => [name, sequence]));
  const tubes = (pools ?? [{ primers: [...sequenceOf.keys()] }]).map((pool) => pool.primers);
  return {
    pools: tubes.length,
    coveredOnce: coveredOnce(),
    tm: tmRange([...sequenceOf.values()]),
    dimers: withNtthal ? await extensibleDimers(tubes.map((names) => names.map((name) => sequenceOf.get(name)))) : null,
  };
}

export async function auditedDesign(input, flags) {
  const sides = inTurns({ design: design(input, flags), check: checkOfDesign(input) }, turns(1));
  return { ...sides, ...(await judged(true)) };
}

/** A set that we did not design has no verdict, so its own count of dimers is `check`'s. */
export function qualityTable(results) {
  const header = ["Set", "Primers", "Pools", "Covered", "By one product", "Tm, °C"];
  const counts = ["Off target: `check`", "Verdict", "Dimers: ntthal", "Ours"];
  return jobTable([...header, ...counts], results, ({ design, check: { summary }, ...own }) => [
    ...[summary.primerCount, own.pools, `${count(summary.covered)} of ${count(summary.covered + summary.uncovered)}`],
    ...[own.coveredOnce, own.tm.map((tm) => tm.toFixed(1)).join("–"), summary.offTarget, design?.summary.offTarget],
    ...[own.dimers, (design?.summary ?? summary).extensibleDimers],
  ]);
}

export function costTable(results) {
  const ours = Object.fromEntries(Object.entries(results).filter(([, result]) => result.design));
  return jobTable(["Set", "`design`", "MB", "`check` of it", "`design` over `check`"], ours, ({ design, check }) => [
    ...[time(design), design.megabytes, time(check), ratio(design, check)],
  ]);
}
