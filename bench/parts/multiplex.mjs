import { audit, offTargetWithin } from "../lib/audit.mjs";
import { count, coverage, jobTable, time } from "../lib/format.mjs";
import { human, plainChromosome, spreadEvenly, tuberculosis } from "../lib/inputs.mjs";
import { inPools, ORDINARY, TM } from "../lib/matched.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns, resultOf } from "../lib/processes.mjs";
import { designTable } from "../lib/verdicts.mjs";
import { primer3Command, primer3Design } from "../peers/primer3.mjs";

const panel = (name) => ({ ...human(name), reference: plainChromosome() });

async function audited(input, flags = "") {
  const sides = inTurns({ picking: design(input, `${ORDINARY} ${flags}`) }, turns(1));
  return { ...sides, ...(await audit(resultOf("picking"), input.reference, TM)) };
}

/** Some evenly spaced places lie in repeats, where no pair is clean. */
const hard = (flags) => async () => {
  const input = spreadEvenly(1000);
  const sides = inTurns({ design: design(input, `${ORDINARY} ${inPools(100)} ${flags}`) }, turns(1));
  return { ...sides, within: await offTargetWithin(resultOf("design"), input.reference) };
};

const [ALL, CLEAN] = ["1,000 evenly spaced, ten pools", "The same with `--drop-flagged`"];

export const jobs = {
  "panel-100": () => audited(panel("panel-100")),
  "panel-100, by Primer3": async () => {
    const { reference, targets } = panel("panel-100");
    const sides = inTurns({ picking: primer3Command(targets) }, turns(1));
    return { ...sides, ...(await audit(primer3Design("picking", targets), reference, TM)) };
  },
  "panel-1000, ten pools": () => audited(panel("panel-1000"), inPools(100)),
  "Every fifth tuberculosis SNP": () => audited(tuberculosis(5)),
  [ALL]: hard(""),
  [CLEAN]: hard("--drop-flagged"),
};

export const section = ({ [ALL]: all, [CLEAN]: clean, ...results }) => [
  `Designs with \`${ORDINARY}\`, on real DNA: chromosome 20, or H37Rv. The columns from Tm on come from programs that ` +
    "share no code with primercover.",
  jobTable(
    ["Set", "Time", "Covered", "Primers", "Tm, °C", "Off target within 10 °C", "15 °C", "Dimers", "Refused by Primer3"],
    results,
    ({ picking, primers, tm, within, dimers, refused }) => [
      ...[
        time(picking),
        picking.summary && coverage(picking.summary),
        primers,
        tm.map((own) => own.toFixed(1)).join("–"),
      ],
      ...[within?.[10] ?? "no judge", within?.[15] ?? "no judge", dimers, refused],
    ],
  ),
  "Tm is oligotm's. Off-target products, of up to 1,000 bases, are counted by `judge.mjs`, a slow, plain search for " +
    "sites with mismatches, by how far their weaker site melts below a perfect one. Dimers are the pairs in a pool that " +
    "`ntthal -a END1` puts at −6 kcal/mol or below. Refusals are by Primer3's `check_primers` with its default limits.",
  "Primer3's set is its first pair for each SNP, with its defaults. **It was given no repeat library**, never saw the " +
    "genome, and picks each pair alone, so that row shows what a careful user's screening has to remove.",
  "Some evenly spaced places of chromosome 20 lie in repeats, where no pair is clean. The counts here are the design's " +
    "own, but for the last.",
  designTable(
    { ...(all && { [ALL]: all }), ...(clean && { [CLEAN]: clean }) },
    { "Off target, by the judge": ({ within }) => count(within?.[10]) },
  ),
];
