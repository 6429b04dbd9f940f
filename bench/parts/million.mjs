import { release } from "../lib/commits.mjs";
import { jobsOf, jobTable, ratio, time } from "../lib/format.mjs";
import { random } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, gPot, inTurns } from "../lib/processes.mjs";
import { comparison } from "./defaults.mjs";

const DEFAULTS = "1,000,000 random, defaults";

export const jobs = {
  [DEFAULTS]: () => {
    const input = random(1_000_000);
    return inTurns({ before: design(input, "", release()), after: design(input) }, turns(1));
  },
  ...jobsOf(
    [16, 20],
    (k) => `k = ${k}`,
    (k) => inTurns({ tenth: gPot(random(100_000), k), whole: gPot(random(1_000_000), k) }, turns(1)),
  ),
};

export const section = ({ [DEFAULTS]: defaults, ...greedy }) => [
  "A million random targets have a reference of 2 Gb. The default settings are set beside the release, and G-POT " +
    "with long primers and no filters beside a tenth of the targets.",
  defaults && comparison({ [DEFAULTS]: defaults }, "Release", "Now"),
  jobTable(["G-POT", "Primers", "Time", "Over 100,000 targets", "MB"], greedy, ({ tenth, whole }) => [
    ...[whole.summary.primerCount, time(whole), ratio(whole, tenth), whole.megabytes],
  ]),
];
