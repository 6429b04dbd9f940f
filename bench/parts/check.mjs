import { count, ratio, table, time } from "../lib/format.mjs";
import { genome, human } from "../lib/inputs.mjs";
import { turns } from "../lib/options.mjs";
import { design, inTurns, once, primercover, resultOf, scratchFile } from "../lib/processes.mjs";
import { besideIpcress } from "../peers/ipcress.mjs";

const MISMATCHES = [0, 1, 2];

function inGenome() {
  once(design(human("panel-100"), "--tm 60 --min-amplicon 100 -L 300"));
  const fasta = resultOf("ours").primers.map(({ name, sequence }) => `>${name}\n${sequence}\n`);
  const files = { reference: genome(), primers: scratchFile("primers.fa", fasta.join("")) };
  const commands = {
    read: ["dd", `if=${files.reference}`, "of=/dev/null", "bs=1M"],
    ...Object.fromEntries(MISMATCHES.map((most) => [most, primercover("check", files, `--mismatches ${most}`)])),
  };
  return inTurns(commands, turns(1));
}

export const jobs = { "Beside ipcress": besideIpcress, "In the genome": inGenome };

export const section = ({ "Beside ipcress": race, "In the genome": whole }) => [
  race &&
    `For all pairs of ${race.ours.summary.primerCount} 12-mers on chromosome 20 as plain FASTA, \`check\` and ` +
      `exonerate's ipcress list the same ${count(race.ours.summary.products)} products. ipcress takes ` +
      `${time(race.ipcress)} and \`check\` ${time(race.ours)}, which is ${ratio(race.ipcress, race.ours)} as fast. ` +
      `Starting Node takes ${time(race.node)} of that.`,
  whole &&
    `The ${whole[0].summary.primerCount} primers of a 60 °C design for panel-100, in the human-sized stand-in genome. ` +
      `Merely reading that file with \`dd\` takes ${time(whole.read)}.`,
  whole &&
    table(
      ["`--mismatches`", "Products", "Time", "Over reading", "MB"],
      MISMATCHES.map((most) => {
        const side = whole[most];
        return [most, side.summary.products, time(side), ratio(side, whole.read), side.megabytes];
      }),
    ),
];
