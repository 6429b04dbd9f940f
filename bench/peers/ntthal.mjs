// How primercover's dimer and hairpin scores relate to those of Primer3's ntthal, on seeded random oligos.
import { execFileSync } from "node:child_process";
import { recordTable, writeSection } from "../lib/doc-section.mjs";
import { randomWords } from "../lib/random-targets.mjs";
import { fromSource } from "../lib/source.mjs";

const CONDITIONS = { sodium: 50, magnesium: 1.5, dntp: 0.6, primerConcentration: 50 };
const FLAGS = ["-mv", "50", "-dv", "1.5", "-n", "0.6", "-d", "50"];
const COUNT = 4000;
const STRONG = { dimer: -6, hairpin: -2 };

const { Scorer } = await fromSource("thermo/scorer");
const scorer = new Scorer(CONDITIONS, 32);

const next = randomWords(1);
const randomOligo = (length) => Array.from({ length }, () => "ACGT"[next() & 3]).join("");
const reverseComplement = (oligo) => [...oligo].reduce((tail, base) => "TGCA"["ACGT".indexOf(base)] + tail, "");

/** Strong dimers are rare among random pairs, so half of the pairs share a planted stretch of 4 to 10 bases. */
function randomPair(length, planted) {
  const [a, b] = [randomOligo(length), randomOligo(length)];
  const size = planted ? 4 + (next() % 7) : 0;
  const [from, to] = [next() % (length - size + 1), next() % (length - size + 1)];
  return [a, b.slice(0, to) + reverseComplement(a.slice(from, from + size)) + b.slice(to + size)];
}

/** ntthal prints nothing where it finds no structure, so a known structure follows each case as a separator. */
function ntthal(mode, cases) {
  const marker = `${"GC".repeat(8)}AAAA${"GC".repeat(8)}`;
  const separator = mode === "ANY" ? `${"G".repeat(16)},${"C".repeat(16)}` : marker;
  const energies = (lines) => {
    const options = { input: `${lines.join("\n")}\n`, encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 };
    const printed = execFileSync("ntthal", [...FLAGS, "-a", mode, "-i"], options);
    return Array.from(printed.matchAll(/dG = (\S+)/g), ([, calories]) => calories / 1000);
  };
  const [mark] = energies([separator]);
  const results = [0];
  for (const energy of energies(cases.flatMap((line) => [line, separator]))) {
    if (energy === mark) results.push(0);
    else results[results.length - 1] = Math.min(0, energy);
  }
  if (results.length !== cases.length + 1) throw new Error("ntthal's answers do not line up with its questions");
  return results.slice(0, -1);
}

function compare(kind, length, ours, theirs) {
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const [x, y] = [ours, theirs].map((values) => values.map((value) => value - mean(values)));
  const product = (a, b) => mean(a.map((value, at) => value * b[at]));
  const differences = ours.map((value, at) => value - theirs[at]);
  const strong = (values) => values.filter((value) => value <= STRONG[kind]).length;
  const both = strong(ours.map((value, at) => Math.max(value, theirs[at])));
  return {
    Score: `${kind}, ${length} bases`,
    "Pearson r": +(product(x, y) / Math.sqrt(product(x, x) * product(y, y))).toFixed(2),
    "Mean of ours less ntthal's": +mean(differences).toFixed(2),
    "Within 1 kcal/mol, %": Math.round(100 * mean(differences.map((value) => +(Math.abs(value) <= 1)))),
    "Strong at": STRONG[kind],
    "Strong by ntthal": strong(theirs),
    "By us": strong(ours),
    "By both": both,
  };
}

const rows = [];
for (const length of [12, 20, 30]) {
  const pairs = Array.from({ length: COUNT }, (_, at) => randomPair(length, at % 2));
  const dimers = pairs.map(([a, b]) => scorer.dimer(scorer.read(a), scorer.read(b)) / 100);
  rows.push(compare("dimer", length, dimers, ntthal("ANY", pairs.map(String))));
  const oligos = pairs.map(([a]) => a);
  const hairpins = oligos.map((oligo) => scorer.hairpin(scorer.read(oligo)) / 100);
  rows.push(compare("hairpin", length, hairpins, ntthal("HAIRPIN", oligos)));
}
writeSection("lab.md", "ntthal", [recordTable(rows)]);
