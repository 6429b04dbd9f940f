// What the default filters add to a whole run of G-POT. Usage: node bench/filters.mjs [targets] [rounds]
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomTargetFiles } from "./lib/random-targets.mjs";
import { dataFile, MACHINE, PRIMERCOVER, scratchFolder, sideBySide } from "./lib/side-by-side.mjs";

const [count = 100_000, rounds = 3] = process.argv.slice(2).map(Number);
const folder = scratchFolder();
const random = randomTargetFiles(folder, count);
const human = { reference: dataFile("human/chr20.fa.gz"), targets: join(folder, "spaced.bed") };
const places = Array.from({ length: count }, (_, at) => 100_000 + Math.floor((62_500_000 * at) / count));
writeFileSync(human.targets, places.map((place) => `20\t${place}\t${place + 1}\n`).join(""));

const JOBS = [
  [`${count} on random DNA`, random, 10],
  [`${count} on random DNA`, random, 12],
  [`${count} along chromosome 20`, human, 12],
  ["panel-100", { ...human, targets: dataFile("human/panel-100.bed") }, 12],
];

const rows = JOBS.map(([name, { reference, targets }, k]) => {
  const design = [...PRIMERCOVER, "design", "--reference", reference, "--targets", targets, "-k", k];
  const command = [...design, "--algorithm", "g-pot", "--quiet"];
  const [off, on] = sideBySide([[...command, "--no-filters"], command], rounds).map(({ seconds }) => seconds);
  return {
    targets: name,
    k,
    "--no-filters, s": +off.toFixed(2),
    "default, s": +on.toFixed(2),
    ratio: +(on / off).toFixed(2),
  };
});
console.log(MACHINE);
console.table(rows);
