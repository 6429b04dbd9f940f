import { count, jobsOf, ratio } from "../lib/format.mjs";
import { spreadEvenly } from "../lib/inputs.mjs";
import { inPools } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";
import { designTable } from "../lib/verdicts.mjs";

const FLAGS = `--unique locus ${inPools(1000)}`;

export const jobs = jobsOf(
  [20_000, 100_000],
  (targets) => `${count(targets)} targets`,
  (targets) => inTurns({ design: design(spreadEvenly(targets), FLAGS) }, turns(1)),
);

export function section(results) {
  const [few, many] = Object.values(results);
  return [
    `Evenly spaced places on chromosome 20, with \`${FLAGS}\`. The counts are each design's own.`,
    designTable(results),
    many && `Five times the targets take ${ratio(many.design, few.design)} as long.`,
  ];
}
