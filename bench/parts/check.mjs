import { count, ratio, time } from "../lib/format.mjs";
import { plainChromosome } from "../lib/inputs.mjs";
import { QUICK } from "../lib/options.mjs";
import { once, primercover, scratchFile } from "../lib/processes.mjs";
import { randomTargets } from "../lib/random-targets.mjs";
import { besideIpcress } from "../peers/ipcress.mjs";

function crowdedTube() {
  const many = QUICK ? 20 : 20_000;
  const bases = randomTargets(Math.ceil(many / 100)).reference.r1;
  const records = Array.from({ length: many }, (_, at) => `>p${at}\n${bases.slice(20 * at, 20 * at + 20)}\n`);
  return once(
    primercover("check", { reference: plainChromosome(), primers: scratchFile("many.fa", records.join("")) }),
  );
}

export const jobs = { "Beside ipcress": besideIpcress, "A crowded tube": crowdedTube };

export const section = ({ "Beside ipcress": race, "A crowded tube": tube }) => [
  race &&
    `For all pairs of ${race.ours.summary.primerCount} 12-mers on chromosome 20 as plain FASTA, \`check\` and ` +
      `exonerate's ipcress list the same ${count(race.ours.summary.products)} products. ipcress takes ` +
      `${time(race.ipcress)} and \`check\` ${time(race.ours)}, which is ${ratio(race.ipcress, race.ours)} as fast. ` +
      `Starting Node takes ${time(race.node)} of that.`,
  tube &&
    `For ${count(tube.summary.primerCount)} random 20-mers in one tube, on that chromosome, \`check\` takes ${time(tube)} ` +
      `and counts ${count(tube.summary.extensibleDimers) || "no number of"} dimers.`,
];
