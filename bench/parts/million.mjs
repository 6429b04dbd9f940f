import { code, jobsOf, jobTable, ratio, time } from "../lib/format.mjs";
import { random } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";

export const jobs = jobsOf(
  ["", "--algorithm g-pot --no-filters -k 20"],
  (flags) => code(flags) || "Defaults",
  (flags) => inTurns({ tenth: design(random(100_000), flags), whole: design(random(1_000_000), flags) }, turns(1)),
);

export const section = (results) => [
  "A million random targets, whose reference has 2 Gb.",
  jobTable(["Options", "Primers", "Time", "Over 100,000 targets", "MB"], results, ({ tenth, whole }) => [
    ...[whole.summary.primerCount, time(whole), ratio(whole, tenth), whole.megabytes],
  ]),
];
