import { code, jobsOf, percent } from "../lib/format.mjs";
import { tiled } from "../lib/tiling.mjs";
import { designTable } from "../lib/verdicts.mjs";

const FLAGS = "--tile --tm 62 --max-pool-size 100";

export const jobs = jobsOf(["-L 2000", "-L 400"], code, (length) => tiled("1-4411532", `${FLAGS} ${length}`));

export const section = (results) => [
  `All 4.4 Mb of tuberculosis, with \`${FLAGS}\`. The share of bases that lie between primers is counted from \`check\`.`,
  designTable(results, { Pools: ({ pools }) => pools, Bases: ({ share }) => percent(share, 2) }),
];
