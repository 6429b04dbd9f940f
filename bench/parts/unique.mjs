import { checkOfDesign, coveredOnce } from "../lib/audit.mjs";
import { count, percent, time } from "../lib/format.mjs";
import { human } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns } from "../lib/processes.mjs";
import { tiled } from "../lib/tiling.mjs";
import { designTable } from "../lib/verdicts.mjs";

const LOCUS = "--unique locus";
const TILE = "--tile --tm 62 --min-amplicon 250 -L 400 --pools 2";
const AROUND_RPOB = "746501-776500";
const TILED = "30 kb around rpoB";

function checked(input, flags = "") {
  const sides = inTurns({ design: design(input, `${LOCUS} ${flags}`), check: checkOfDesign(input) }, turns(1));
  return { ...sides, coveredOnce: coveredOnce() };
}

export const jobs = {
  "panel-100, `--avoid-dimers`": () => checked(human("panel-100"), "--avoid-dimers"),
  "panel-1000": () => checked(human("panel-1000")),
  [TILED]: () => tiled(AROUND_RPOB, TILE),
};

export const section = ({ [TILED]: tiles, ...sets }) => [
  `Designs with \`${LOCUS}\` on chromosome 20. \`check\` counts the targets that lie in exactly one product.`,
  designTable(sets, { "In one product": (result) => result.coveredOnce }),
  tiles &&
    `\`${TILE}\` on ${TILED} of tuberculosis (${AROUND_RPOB}) gives ${tiles.amplicons} amplicons in ` +
      `${time(tiles.design)}. By \`check\`, ${percent(tiles.share, 2)} of the bases lie between the primers of one, ` +
      `and there are ${count(tiles.check.summary.offTarget)} off-target products.`,
];
