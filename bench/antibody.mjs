// `cover` on the leaders of the human IGH V genes, beside two published primer sets. One naive scan scores every set,
// ours included. Rewrites the tables of docs/cover.md. Usage: node bench/antibody.mjs
import { readFileSync } from "node:fs";
import { cover } from "../dist/node.js";
import { duration, HARDWARE, markdownTable, writeSection } from "./lib/doc-section.mjs";
import { dataFile } from "./lib/public-data.mjs";

const LEADERS = dataFile("antibody/Homo_sapiens_IGH_functional_leader.fasta");
const PUBLISHED = {
  "Scheid et al. 2011": dataFile("antibody/primers_IGHV_Scheid2011.fasta"),
  "openPrimeR, Kreer et al. 2020": dataFile("antibody/primers_IGHV_openPrimeR2017.fasta"),
};
const LENGTHS = { primerLength: 18, maxPrimerLength: 22 };
const EXACT_END = 3;
const MISMATCHES = [0, 1, 2];
const DESIGNS = [
  { algorithm: "greedy" },
  {},
  { algorithm: "exact" },
  { minTm: 55, maxTm: 65 },
  { mismatches: 1 },
  { mismatches: 2 },
  { degeneracy: 4 },
  { degeneracy: 16 },
];
/** The IUPAC codes that stand for each base. */
const CODES = { A: "ARWMDHVN", C: "CYSMBHVN", G: "GRSKBDVN", T: "TYWKBDHN" };

function sequencesOf(path) {
  const records = readFileSync(path, "utf8").split(/^>.*$/m).slice(1);
  return records.map((record) => record.replace(/\s/g, "").toUpperCase());
}

function binds(primer, template, mismatches) {
  for (let start = 0; start + primer.length <= template.length; start++) {
    const missed = [...primer].flatMap((code, at) => (CODES[template[start + at]]?.includes(code) ? [] : [at]));
    if (missed.length <= mismatches && missed.every((at) => at < primer.length - EXACT_END)) return true;
  }
  return false;
}

const leaders = sequencesOf(LEADERS);
const covered = (primers, mismatches) =>
  leaders.filter((leader) => primers.some((primer) => binds(primer, leader, mismatches))).length;

function scores(primers) {
  const lengths = primers.map(({ length }) => length);
  const range = new Set([Math.min(...lengths), Math.max(...lengths)]);
  return [primers.length, [...range].join("–"), ...MISMATCHES.map((mismatches) => covered(primers, mismatches))];
}

const rows = Object.entries(PUBLISHED).map(([name, path]) => [name, ...scores(sequencesOf(path)), "", ""]);
for (const options of DESIGNS) {
  const began = performance.now();
  const { primers, summary } = await cover({ templates: LEADERS }, { ...LENGTHS, ...options });
  const time = duration(performance.now() - began);
  const sequences = primers.map(({ sequence }) => sequence);
  const flags = Object.entries(options).map(
    ([name, value]) => ` --${name.replace(/[A-Z]/, "-$&").toLowerCase()} ${value}`,
  );
  const found = covered(sequences, options.mismatches ?? 0);
  if (found !== summary.covered || (found < leaders.length && !options.minTm)) {
    throw new Error(
      `cover${flags.join("")} claims ${summary.covered} of ${leaders.length} leaders, and covers ${found}`,
    );
  }
  rows.push([`\`cover${flags.join("")}\``, ...scores(sequences), summary.lowerBound ?? "", time]);
}
const header = ["Set", "Primers", "Bases", "Covered exactly", "With 1 mismatch", "With 2", "Lower bound", "Time"];
writeSection("cover.md", "antibody", [
  markdownTable([header, ...rows]),
  `Times are of the library's call, on ${HARDWARE}.`,
]);
