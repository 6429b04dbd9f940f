import { checkOfDesign } from "../lib/audit.mjs";
import { time } from "../lib/format.mjs";
import { genome, human } from "../lib/inputs.mjs";
import { inPools, ORDINARY } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";
import { designTable } from "../lib/verdicts.mjs";

const measure = (panel, flags) => () => {
  const input = { ...human(panel), reference: genome() };
  return inTurns({ design: design(input, flags), check: checkOfDesign(input) }, turns(1));
};

export const jobs = {
  "panel-100, `--tm`": measure("panel-100", ORDINARY),
  "panel-1000, `--tm`, ten pools": measure("panel-1000", `${ORDINARY} ${inPools(100)}`),
  "panel-100, 12-mers": measure("panel-100", ""),
  "panel-100, 12-mers, `--max-off-target 0`": measure("panel-100", "--max-off-target 0"),
};

export const section = (results) => [
  `Designs in the human-sized stand-in genome; \`--tm\` stands for \`${ORDINARY}\`. The counts are each design's own. ` +
    "The stand-in shows what a genome's size costs, but its repeats are too alike to test specificity.",
  designTable(results, { "`check` of it": ({ check }) => time(check) }),
];
