import { count, jobsOf, ratio } from "../lib/format.mjs";
import { genome, spreadEvenly } from "../lib/inputs.mjs";
import { inPools, ORDINARY } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";
import { designTable } from "../lib/verdicts.mjs";

const FLAGS = `${ORDINARY} ${inPools(100)}`;

export const jobs = jobsOf(
  [10_000, 100_000],
  (targets) => `${count(targets)} targets`,
  (targets) => inTurns({ design: design(spreadEvenly(targets, genome()), FLAGS) }, turns(1)),
);

export function section(results) {
  const [few, many] = Object.values(results);
  return [
    `Evenly spaced places in the human-sized stand-in genome, with \`${FLAGS}\`. The counts are each design's own.`,
    designTable(results),
    many && `Ten times the targets take ${ratio(many.design, few.design)} as long.`,
  ];
}
