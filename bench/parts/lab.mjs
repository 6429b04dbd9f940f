// The rule for sites and the dimer score, beside what two laboratories saw.
import { readFileSync } from "node:fs";
import { check, dimerEnergy } from "../../dist/node.js";
import { jobTable, percent } from "../lib/format.mjs";
import { dataFile, rowsOf } from "../lib/inputs.mjs";
import { QUICK } from "../lib/options.mjs";
import { randomWords } from "../lib/random-targets.mjs";

const RULES = {
  "--anchor 15": { anchor: 15 },
  "--tm-drop 5": { tmDrop: 5 },
  "--tm-drop 10": { tmDrop: 10 },
  "--tm-drop 15": { tmDrop: 15 },
};
const UNLISTED = QUICK ? 100 : 3000;
const LIMITS = [-5, -6, -7, -8];

const tableOf = (name) => rowsOf(dataFile(`lab/${name}`)).slice(1);
const howMany = (values, test) => values.filter(test).length;

/** Each reaction had one primer of the table and a perfect one downstream. A template's last bases stand in for that one. */
async function gels(options) {
  const reactions = tableOf("priming.tsv");
  const reference = dataFile("lab/priming-templates.fa");
  const records = readFileSync(reference, "utf8").split(">").slice(1);
  const ends = new Set(records.map((record) => record.replace(/\s/g, "").slice(-25)));
  const partners = [...ends].map((end) => [...end].reverse().map((base) => "TGCA"["ACGT".indexOf(base)]));
  const tested = new Set(reactions.map(([, , sequence]) => sequence));
  const primers = [...tested, ...partners.map((bases) => bases.join(""))];
  const result = await check({ reference, primers }, { ...options, listProducts: true });
  const sequenceOf = new Map(result.primers.map(({ name, sequence }) => [name, sequence]));
  const called = new Set(
    result.products
      .filter(({ right }) => !tested.has(sequenceOf.get(right)))
      .map(({ left, contig }) => `${sequenceOf.get(left)} ${contig}`),
  );
  const isCalled = ([, template, sequence]) => called.has(`${sequence} ${template}`);
  const [bands, blanks] = ["1", "0"].map((seen) => reactions.filter((row) => row[4] === seen));
  return {
    bands: bands.length,
    found: howMany(bands, isCalled),
    blanks: blanks.length,
    wrong: howMany(blanks, isCalled),
  };
}

/** The listed pairs of a forward and a reverse primer, and seeded others of the first library. */
function artefacts(withTails) {
  const primers = tableOf("dimer-primers.tsv");
  const oligos = new Map(primers.map(([name, tail, binding]) => [name, (withTails ? tail : "") + binding]));
  const isForward = (name) => name.endsWith(".F");
  const crossed = tableOf("dimer-reads.tsv").filter(([, , a, b]) => isForward(a) !== isForward(b));
  const listed = new Set(crossed.map(([, , a, b]) => (isForward(a) ? `${a} ${b}` : `${b} ${a}`)));
  const present = primers.filter((row) => row[3] === "1").map(([name]) => name);
  const sides = [present.filter(isForward), present.filter((name) => !isForward(name))];
  const [unlisted, next] = [new Set(), randomWords(1)];
  while (unlisted.size < UNLISTED) {
    const pair = sides.map((names) => names[(next() >>> 0) % names.length]).join(" ");
    if (!listed.has(pair)) unlisted.add(pair);
  }
  const energyOf = (pair) => dimerEnergy(...pair.split(" ").map((name) => oligos.get(name)));
  const [seen, unseen] = [listed, unlisted].map((pairs) => [...pairs].map(energyOf));
  const wins = seen.flatMap((own) => unseen.map((other) => (1 + Math.sign(other - own)) / 2));
  return {
    listed: seen.length,
    auc: wins.reduce((sum, win) => sum + win) / wins.length,
    caught: LIMITS.map((limit) => howMany(seen, (energy) => energy <= limit)),
    flagged: LIMITS.map((limit) => howMany(unseen, (energy) => energy <= limit) / unseen.length),
  };
}

export const jobs = {
  ...Object.fromEntries(Object.entries(RULES).map(([flags, options]) => [`\`${flags}\``, () => gels(options)])),
  "With tails": () => artefacts(true),
  "Without tails": () => artefacts(false),
};

export function section(results) {
  const having = (field) => Object.fromEntries(Object.entries(results).filter(([, result]) => field in result));
  return [
    "Neither set of primers is ours. [Methods](methods.md) says what these data do and do not show. First, `check` on the " +
      "gels of openPrimeR (Döring et al.): 20 primers, each against 47 antibody genes.",
    jobTable(["Rule", "Bands found", "Calls with no band"], having("bands"), (own) => [
      ...[`${own.found} of ${own.bands}`, `${own.wrong} of ${own.blanks}`],
    ]),
    "Second, `dimerEnergy` on a GT-seq panel for albacore (Oregon State University): the forward-by-reverse pairs among its " +
      `most read artefacts, and ${UNLISTED.toLocaleString("en-US")} unlisted pairs. AUC is the chance that a listed pair ` +
      "scores stronger than an unlisted one. Each limit, in kcal/mol, has the listed pairs and the share of unlisted ones that reach it.",
    jobTable(["Oligos", "Listed", "AUC", ...LIMITS.map((limit) => `−${-limit}`)], having("auc"), (own) => [
      ...[own.listed, own.auc.toFixed(2)],
      ...own.caught.map((caught, at) => `${caught}; ${percent(own.flagged[at], 1)}`),
    ]),
  ];
}
