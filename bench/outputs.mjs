// How long each result file takes to make, and the primers to describe, for a made-up design. Nothing is written to disk.
// Usage: node bench/outputs.mjs [targets]
import { HARDWARE } from "./lib/doc-section.mjs";
import { randomWords } from "./lib/random-targets.mjs";
import { fromSource } from "./lib/source.mjs";

const { outputFiles, describePrimers } = await fromSource("formats/write/outputs", "thermo/describe");

const count = Number(process.argv[2] ?? 1_000_000);
const next = randomWords(1);
const rows = [];

function timed(step, work) {
  const start = performance.now();
  const value = work();
  rows.push({ step, ms: Math.round(performance.now() - start) });
  return value;
}

const randomPrimer = () => Array.from({ length: 12 }, () => "ACGT"[next() & 3]).join("");
const sequences = Array.from({ length: Math.min(count, 50_000) }, randomPrimer);
const conditions = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };
const primers = timed(`scores of ${sequences.length} primers`, () => describePrimers(sequences, conditions)).map(
  (scores, at) => ({ name: `P${at + 1}`, sequence: sequences[at], targets: 40, ...scores }),
);
const contigs = Array.from({ length: 24 }, (_, at) => `chr${at + 1}`);
const targets = Array.from({ length: count }, (_, at) => {
  const [contig, start] = [contigs[Math.floor((24 * at) / count)], 1000 + 600 * at];
  const [left, right] = [next(), next()].map((word) => primers[word % primers.length].name);
  const amplicon = { start: start - 12 - (next() % 900), end: start + 13 + (next() % 60), left, right };
  return { name: `rs${at}`, contig, start, end: start + 1, status: "covered", amplicon };
});

for (const { name, chunks } of outputFiles({ primers, targets })) {
  const bytes = timed(name, () => {
    let size = 0;
    for (const chunk of chunks()) size += Buffer.from(chunk).length;
    return size;
  });
  rows.at(-1).MB = +(bytes / 1e6).toFixed(1);
}
console.log(`${HARDWARE}. ${count} targets.`);
console.table(rows);
