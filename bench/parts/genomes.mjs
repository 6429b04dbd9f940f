import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { count, table, time } from "../lib/format.mjs";
import { dataFile, toolFile } from "../lib/inputs.mjs";
import { QUICK, turns } from "../lib/options.mjs";
import { design, inTurns, primercover, resultOf, SCRATCH, scratchFile } from "../lib/processes.mjs";

const VIRUSES = { hav: [1500, 16], hev: [1500, 16], bodv: [550, 4] };
const GENOMES = QUICK ? 100 : 10_000;
const CHANGES = 30;
const OUT = join(SCRATCH, "scheme");

const virusFile = (name) => dataFile(`viruses/${name}`);

/** By `recovered.mjs` where it is there, and otherwise by `check`, which also counts the dimers. */
function judged(primers, genomes) {
  const { summary } = inTurns({ check: primercover("check", { genomes, primers }) }, 1).check;
  const { variation, primers: oligos } = resultOf("check");
  const tool = toolFile("recovered.mjs");
  const said = tool && execFileSync(process.execPath, [tool, primers, genomes]).toString();
  return {
    read: said ? Number(/([\d.]+)% is read/.exec(said)[1]) : summary.recovered,
    amplicons: variation.amplicons.length,
    plain: oligos.reduce((sum, { degeneracy = 1 }) => sum + degeneracy, 0),
    dimers: summary.extensibleDimers,
    tm: summary.tmRange,
  };
}

function tile(virus) {
  const [longest, degeneracy] = VIRUSES[virus];
  const alignment = virusFile(`${virus}.aligned.fa.gz`);
  const flags = `--tile --tm 60 -L ${longest} --degeneracy ${degeneracy} --out ${OUT}`;
  const sides = inTurns({ design: design({ alignment }, flags) }, turns(1));
  return {
    ...sides,
    ours: judged(join(OUT, "primer.bed"), alignment),
    theirs: judged(virusFile(`${virus}.varvamp.bed`), alignment),
  };
}

function checkMany() {
  const text = gunzipSync(readFileSync(virusFile("sars-cov-2.samples.fa.gz"))).toString();
  const samples = text
    .split(/^>.*/m)
    .slice(1)
    .map((record) => record.replace(/\s/g, ""));
  const genomes = scratchFile("genomes.fa", "");
  let state = 1;
  const draw = (below) => {
    state = (state * 48271) % 2147483647;
    return state % below;
  };
  for (let at = 0; at < GENOMES; at++) {
    const bases = Buffer.from(samples[at % samples.length]);
    for (let change = 0; change < CHANGES; change++) bases[draw(bases.length)] = "ACGT".charCodeAt(draw(4));
    appendFileSync(genomes, `>genome_${at}\n${bases}\n`);
  }
  return inTurns({ check: primercover("check", { genomes, primers: virusFile("sars-cov-2.artic-v3.bed") }) }, turns(1));
}

export const jobs = {
  ...Object.fromEntries(Object.keys(VIRUSES).map((virus) => [virus, () => tile(virus)])),
  many: checkMany,
};

const cells = ({ read, amplicons, plain, dimers, tm }) => [
  `${read.toFixed(1)}%`,
  amplicons,
  plain,
  dimers,
  tm.map(Math.round).join("–"),
];

export const section = ({ many, ...viruses }) => [
  "Alignments of 309 hepatitis A, 376 hepatitis E and 55 Borna virus genomes are tiled with `--tm 60`: the first two with " +
    "`-L 1500 --degeneracy 16`, and the third with `-L 550 --degeneracy 4`. A base is read where both primers of an amplicon " +
    "match exactly, by `recovered.mjs`. Dimers and Tm are by `check`. varVAMP's published schemes obey other rules, and have been run in labs.",
  table(
    ["Virus", "Scheme", "Read", "Amplicons", "Plain sequences", "Dimers", "Tm, °C", "Time"],
    Object.entries(viruses).flatMap(([virus, { design, ours, theirs }]) => [
      [virus, "primercover", ...cells(ours), time(design)],
      ["", "varVAMP", ...cells(theirs), ""],
    ]),
  ),
  many &&
    `\`check --genomes\` judges ARTIC V3 in ${count(GENOMES)} SARS-CoV-2 genomes, each a sequenced one with ${CHANGES} bases redrawn, ` +
      `in ${time(many.check)} and ${count(many.check.megabytes)} MB.`,
];
