import { offTargetWithin } from "../lib/audit.mjs";
import { count, time } from "../lib/format.mjs";
import { candidates, rowsOf } from "../lib/inputs.mjs";
import { GT_SEQ } from "../lib/matched.mjs";
import { QUICK, turns } from "../lib/options.mjs";
import { design, inTurns, resultOf } from "../lib/processes.mjs";

const PLACES = QUICK ? 4 : 300;
const TOP = 50;

async function measure() {
  const input = candidates();
  const sides = inTurns({ design: design(input, `${GT_SEQ} --read-length 75 --max-targets ${PLACES}`) }, turns(1));
  const result = resultOf("design");
  const covered = new Set(result.targets.filter(({ status }) => status === "covered").map(({ name }) => name));
  const [, ...rows] = rowsOf(input.targets);
  const best = rows.toSorted((a, b) => b[3] - a[3]).slice(0, TOP);
  const energies = result.dimers.map(({ deltaG }) => deltaG);
  return {
    ...sides,
    offered: rows.length,
    top: best.filter(([name]) => covered.has(name)).length,
    within: await offTargetWithin(result, input.reference),
    strongest: energies.length > 0 ? Math.min(...energies) : undefined,
  };
}

export const jobs = { "A GT-seq panel": measure };

export const section = ({ "A GT-seq panel": { design, offered, top, within, strongest } }) => [
  `The candidates are ${offered} evenly spaced common SNPs of dense.vcf.gz, with priorities drawn at random. The design has ` +
    `\`--tm 60 --min-amplicon 80 -L 150 --read-length 75 --max-targets ${PLACES}\` and Nextera tails, in one tube, and stays ` +
    "off variants of frequency 0.01 or more.",
  `It takes ${time(design)} and covers ${design.summary.covered}, with ${top} of the ${TOP} highest priorities. ` +
    (within ? `\`judge.mjs\` finds ${count(within[10])} off-target products within 10 °C. ` : "") +
    `By its own count it has ${count(design.summary.extensibleDimers)} dimers` +
    (strongest ? `, the strongest at ${strongest.toFixed(1)} kcal/mol.` : "."),
];
