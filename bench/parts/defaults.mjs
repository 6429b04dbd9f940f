import { jobsOf, jobTable, percent, time } from "../lib/format.mjs";
import { human, random } from "../lib/inputs.mjs";
import { design, inTurns, once } from "../lib/processes.mjs";

export const INPUTS = {
  "panel-100": () => human("panel-100"),
  "panel-1000": () => human("panel-1000"),
  "dense.vcf.gz": () => human("dense.vcf.gz"),
  "10,000 random": () => random(10_000),
  "100,000 random": () => random(100_000),
};

export const jobs = jobsOf(Object.keys(INPUTS), String, (name) => {
  const input = INPUTS[name]();
  const greedy = once(design(input, "--algorithm g-pot --no-count-products"));
  return { ...inTurns({ auto: design(input) }), greedy: greedy.summary.primerCount };
});

export const section = (results) => [
  "`design` with no options, which includes the verdict's count of off-target products. G-POT has the same candidates.",
  jobTable(
    ["Targets", "Primers", "G-POT's", "Lower bound", "Bound over count", "Time", "MB"],
    results,
    ({ auto, greedy }) => {
      const { primerCount, lowerBound } = auto.summary;
      return [primerCount, greedy, lowerBound, percent(lowerBound / primerCount), time(auto), auto.megabytes];
    },
  ),
];
