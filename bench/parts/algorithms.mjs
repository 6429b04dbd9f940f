import { checkOfDesign, coveredOnce } from "../lib/audit.mjs";
import { code, jobsOf, jobTable, time } from "../lib/format.mjs";
import { human } from "../lib/inputs.mjs";
import { design, inTurns } from "../lib/processes.mjs";

const RIVALS = ["lp-rounding", "pair-greedy", "densest-subgraph"];
const CASES = [
  ...["auto", "exact --time-limit 5", "g-pot", "g-var", "g-fix", "mips", ...RIVALS, "auto --no-filters"],
  ...["auto", "lp-rounding"].map((algorithm) => `${algorithm} --unique locus`),
  "auto --unique genome",
];

export const jobs = jobsOf(CASES, code, (flags) => {
  const input = human("panel-100");
  const sides = inTurns({ design: design(input, `--algorithm ${flags}`), check: checkOfDesign(input) }, 1);
  return { ...sides, coveredOnce: coveredOnce() };
});

export const section = (results) => [
  "panel-100 with the default filters, but for one row. The last three counts are `check`'s, on chromosome 20 alone.",
  jobTable(
    ["`--algorithm`", "Primers", "Lower bound", "Time", "MB", "Covered", "By one product", "Off target"],
    results,
    ({ design, check, coveredOnce }) => [
      ...[design.summary.primerCount, design.summary.lowerBound, time(design), design.megabytes],
      ...[check.summary.covered, coveredOnce, check.summary.offTarget],
    ],
  ),
];
