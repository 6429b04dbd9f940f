import { release } from "../lib/commits.mjs";
import { jobTable, percent, time } from "../lib/format.mjs";
import { human, random } from "../lib/inputs.mjs";
import { QUICK } from "../lib/options.mjs";
import { design, gPot, inTurns } from "../lib/processes.mjs";

function measure(input, more = "") {
  const flags = `--no-filters ${more}`;
  return inTurns({ greedy: gPot(input, 12), release: design(input, flags, release()), auto: design(input, flags) }, 1);
}

export const jobs = {
  "panel-1000, `--time-limit 10`": () => measure(human("panel-1000"), `--time-limit ${QUICK ? 0.1 : 10}`),
  "100,000 random": () => measure(random(100_000)),
};

export const section = (results) => [
  "`auto` with no filters, and the lower bound that it proves.",
  jobTable(
    ["Targets", "G-POT", "Release", "Its bound", "`auto`", "Its bound", "Bound over count", "Time"],
    results,
    ({ greedy, release, auto }) => [
      greedy.summary.primerCount,
      ...[release, auto].flatMap(({ summary }) => [summary.primerCount, summary.lowerBound]),
      ...[percent(auto.summary.lowerBound / auto.summary.primerCount, 1), time(auto)],
    ],
  ),
];
