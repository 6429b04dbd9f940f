import { auditedDesign, costTable, judged, qualityTable } from "../lib/audit.mjs";
import { count, ratio, time } from "../lib/format.mjs";
import { genome, human, tuberculosis } from "../lib/inputs.mjs";
import { QUICK, turns } from "../lib/options.mjs";
import { design, inTurns, primercover } from "../lib/processes.mjs";
import { primer3Command, primer3Primers } from "../peers/primer3.mjs";

const ORDINARY = "--tm 60 --min-amplicon 100 -L 300";
const POOLED = `--max-pool-size ${QUICK ? 4 : 100}`;
const BARCODE = `--tm 62 --min-amplicon 100 -L 400 ${POOLED}`;
/** How `--tm` counts products. */
const SAME_RULES = "-L 300 --anchor 15 --off-target-length 1000";
const RACE = "panel-1000 on chromosome 20, beside Primer3";

const inGenome = (panel) => ({ ...human(panel), reference: genome() });

async function auditedPairs(panel, pools) {
  const primers = primer3Primers("primer3", pools);
  const { check } = inTurns({ check: primercover("check", { ...inGenome(panel), primers }, SAME_RULES) }, 1);
  return { check, ...(await judged(pools === 1)) };
}

export const jobs = {
  "panel-100": () => auditedDesign(inGenome("panel-100"), ORDINARY),
  "panel-100, Primer3": () => {
    inTurns({ primer3: primer3Command(human("panel-100").targets) }, 1);
    return auditedPairs("panel-100", 1);
  },
  "panel-1000": () => auditedDesign(inGenome("panel-1000"), `${ORDINARY} ${POOLED}`),
  [RACE]: async () => {
    const input = human("panel-1000");
    const commands = { primer3: primer3Command(input.targets), ours: design(input, `${ORDINARY} ${POOLED}`) };
    return { ...inTurns(commands, turns(1)), pairs: await auditedPairs("panel-1000", QUICK ? 3 : 10) };
  },
  Tuberculosis: () => auditedDesign({ ...tuberculosis(), background: genome() }, BARCODE),
};

export function section({ [RACE]: race, Tuberculosis, ...panels }) {
  const sets = { ...panels, ...(race && { "panel-1000, Primer3": race.pairs }), ...(Tuberculosis && { Tuberculosis }) };
  return [
    `The panels are designed in the human-sized stand-in genome with \`${ORDINARY}\`, and panel-1000 also with ` +
      `\`${POOLED}\`. Tuberculosis has \`${BARCODE}\`, and that genome as \`--background\`.`,
    "Tm is oligotm's. Coverage and products are `check`'s: a primer primes where its last 15 bases match, and " +
      "off-target products have up to 1,000 bases. Dimers are the pairs in a pool that `ntthal -a END1` puts at " +
      "−6 kcal/mol or below in either order; where that cell is empty, ntthal was not run. The columns Verdict and " +
      "Ours are what primercover itself reports.",
    qualityTable(sets),
    Tuberculosis &&
      `Of the tuberculosis set's off-target products, ${count(Tuberculosis.check.summary.backgroundProducts)} are in the background.`,
    "Primer3's sets are the first pair that `primer3_core` gives for each SNP, with its defaults and products of 100 to " +
      "300 bases. For panel-1000 they are dealt in turn into ten pools. **Primer3 was given no repeat library**, never " +
      "saw the genome, and picks each pair alone. A careful user would mask repeats and screen the pairs afterwards, so " +
      "these rows show what that screening has to remove.",
    costTable(sets),
    race &&
      `Against chromosome 20 alone, the whole design of panel-1000 takes ${time(race.ours)}. \`primer3_core\`, on one ` +
        `core, takes ${time(race.primer3)} to pick its pairs: ${ratio(race.primer3, race.ours)} as long.`,
  ];
}
