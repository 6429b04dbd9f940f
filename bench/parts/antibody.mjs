import { readFileSync } from "node:fs";
import { code, jobsOf, jobTable, time } from "../lib/format.mjs";
import { dataFile } from "../lib/inputs.mjs";
import { QUICK } from "../lib/options.mjs";
import { once, primercover, resultOf } from "../lib/processes.mjs";

const LEADERS = "antibody/Homo_sapiens_IGH_functional_leader.fasta";
const PUBLISHED = {
  "Scheid et al. 2011": "antibody/primers_IGHV_Scheid2011.fasta",
  "openPrimeR, Kreer et al. 2020": "antibody/primers_IGHV_openPrimeR2017.fasta",
};
const LENGTHS = "-k 18 --max-primer-length 22";
const DESIGNS = [
  "",
  "--algorithm greedy",
  "--min-tm 55 --max-tm 65",
  "--mismatches 1",
  "--mismatches 2",
  "--degeneracy 4",
];
const EXACT_END = 3;
/** The IUPAC codes that stand for each base. */
const CODES = { A: "ARWMDHVN", C: "CYSMBHVN", G: "GRSKBDVN", T: "TYWKBDHN" };

function sequencesOf(name) {
  const records = readFileSync(dataFile(name), "utf8").split(/^>.*$/m).slice(1);
  return records.map((record) => record.replace(/\s/g, "").toUpperCase());
}

function binds(primer, template, mismatches) {
  for (let start = 0; start + primer.length <= template.length; start++) {
    let missed = 0;
    for (let at = 0; at < primer.length; at++) {
      if (!CODES[template[start + at]]?.includes(primer[at])) missed += at < primer.length - EXACT_END ? 1 : Infinity;
    }
    if (missed <= mismatches) return true;
  }
  return false;
}

function scored(primers) {
  const leaders = sequencesOf(LEADERS);
  const covered = (most) => leaders.filter((leader) => primers.some((primer) => binds(primer, leader, most))).length;
  return { lengths: primers.map(({ length }) => length), covered: [0, 1, 2].map(covered) };
}

function designed(flags) {
  const ours = once(primercover("cover", { templates: dataFile(LEADERS) }, `${LENGTHS} ${flags}`));
  const { primers, settings } = resultOf("ours");
  const scores = scored(primers.map(({ sequence }) => sequence));
  const found = scores.covered[settings.mismatches];
  if (found !== ours.summary.covered) throw new Error(`cover claims ${ours.summary.covered} and covers ${found}`);
  return { ours, ...scores };
}

export const jobs = {
  ...jobsOf(Object.keys(PUBLISHED), String, (name) => scored(sequencesOf(PUBLISHED[name]))),
  ...jobsOf(DESIGNS.slice(QUICK ? -2 : 0), (flags) => code(`cover ${flags}`.trim()), designed),
};

export const section = (results) => [
  `\`cover ${LENGTHS}\` on the leaders of 155 human IGH V genes, beside two published sets. One naive scan scores every ` +
    "set, and allows no mismatch in the last three bases. The published sets were made for the bench, under constraints " +
    "that this count ignores.",
  jobTable(
    ["Set", "Primers", "Bases", "Covered exactly", "With 1 mismatch", "With 2", "Lower bound", "Time"],
    results,
    ({ lengths, covered, ours }) => [
      ...[lengths.length, [...new Set([Math.min(...lengths), Math.max(...lengths)])].join("–"), ...covered],
      ...(ours ? [ours.summary.lowerBound, time(ours)] : []),
    ],
  ),
];
