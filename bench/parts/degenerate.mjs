import { code, jobsOf, jobTable, time } from "../lib/format.mjs";
import { human } from "../lib/inputs.mjs";
import { design, inTurns } from "../lib/processes.mjs";

const ALGORITHMS = ["auto", "g-pot", "mips"];
const CASES = ["--degeneracy 4", "--degeneracy 256", "--mismatches 1"];

export const jobs = jobsOf(CASES, code, (flags) => {
  const able = ALGORITHMS.filter((algorithm) => algorithm !== "mips" || !flags.includes("--mismatches"));
  const command = (algorithm) => design(human("panel-100"), `--no-filters --strict --algorithm ${algorithm} ${flags}`);
  return inTurns(Object.fromEntries(able.map((algorithm) => [algorithm, command(algorithm)])), 1);
});

export const section = (results) => [
  "panel-100 with no filters; the counts for plain primers are in the paper's Table 1 above. A cell has the primers, " +
    "then the time.",
  jobTable(["Options", ...ALGORITHMS.map(code)], results, (sides) =>
    Object.values(sides).map((side) => `**${side.summary.primerCount}**, ${time(side)}`),
  ),
];
