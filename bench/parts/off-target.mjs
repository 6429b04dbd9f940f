import { auditedDesign, costTable, qualityTable } from "../lib/audit.mjs";
import { code, jobsOf, ratio, table, time } from "../lib/format.mjs";
import { genome, human } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns, resultOf } from "../lib/processes.mjs";

const CASES = [
  ["panel-100", ""],
  ["panel-100", "--max-off-target 30"],
  ["panel-100", "--max-off-target 0"],
  ["panel-1000", "--max-pool-size 100 --max-off-target 300"],
];

const inGenome = (panel) => ({ ...human(panel), reference: genome() });

export const jobs = {
  ...jobsOf(
    CASES,
    ([panel, flags]) => `${panel}, ${code(flags) || "defaults"}`,
    ([panel, flags]) => auditedDesign(inGenome(panel), flags),
  ),
  "trade-off": () => {
    const input = inGenome("panel-100");
    const commands = {
      all: design(input, "--trade-off"),
      plain: design(input),
      limited: design(input, "--max-off-target 30"),
    };
    return { ...inTurns(commands, turns(1)), points: resultOf("all").tradeOff };
  },
};

function tradeOff({ all, plain, limited, points }) {
  return [
    `\`--trade-off\` gives these designs for panel-100 in ${time(all)}. That is ${ratio(all, plain)} the time of one ` +
      `default design, and ${ratio(all, limited)} that of one with \`--max-off-target 30\`.`,
    table(
      ["`--max-off-target`", "Primers", "Covered", "Off target", "Dimers"],
      points.map((own) => [
        own.maxOffTarget ?? "none",
        own.primerCount,
        own.covered,
        own.offTarget,
        own.extensibleDimers,
      ]),
    ),
  ];
}

export function section({ "trade-off": traded, ...sets }) {
  return [
    "What fewer off-target products cost in 12-mers, in the human-sized stand-in genome. The columns are those of the " +
      "section above, but here the whole primer must match.",
    qualityTable(sets),
    costTable(sets),
    ...(traded ? tradeOff(traded) : []),
  ];
}
