// What the default filters add to a whole run of G-POT. Usage: node bench/filters.mjs [targets] [rounds]
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { duration, HARDWARE, recordTable, rounded, times, writeSection } from "./lib/doc-section.mjs";
import { dataFile } from "./lib/public-data.mjs";
import { randomTargetFiles } from "./lib/random-targets.mjs";
import { designCommand, scratchFolder, sideBySide } from "./lib/side-by-side.mjs";

const [count = 100_000, rounds = 5] = process.argv.slice(2).map(Number);
const folder = scratchFolder();
const random = randomTargetFiles(folder, count);
const human = { reference: dataFile("human/chr20.fa.gz"), targets: join(folder, "spaced.bed") };
const places = Array.from({ length: count }, (_, at) => 100_000 + Math.floor((62_500_000 * at) / count));
writeFileSync(human.targets, places.map((place) => `20\t${place}\t${place + 1}\n`).join(""));

const JOBS = [
  [`${rounded(count)} on random DNA`, random, 10],
  [`${rounded(count)} on random DNA`, random, 12],
  [`${rounded(count)} along chromosome 20`, human, 12],
  ["100 along chromosome 20", { ...human, targets: dataFile("human/panel-100.bed") }, 12],
];

const rows = JOBS.map(([name, input, k]) => {
  const command = designCommand(input, "--algorithm", "g-pot", "-k", k);
  const [off, on] = sideBySide([[...command, "--no-filters"], command], rounds).map(({ seconds }) => 1000 * seconds);
  return { Targets: name, k, "`--no-filters`": duration(off), Default: duration(on), Ratio: times(on / off, 2) };
});
writeSection("filters.md", "cost", [`Medians of ${rounds} runs, on ${HARDWARE}:`, recordTable(rows)]);
